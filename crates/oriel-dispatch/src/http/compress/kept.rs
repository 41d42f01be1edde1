//! Bodies that are asked for again and again, compressed once and hard.

use std::sync::{Arc, PoisonError, RwLock};
use std::time::Instant;

use bytes::Bytes;
use foldhash::HashMap;
use tokio::sync::Semaphore;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::Coding;
use super::pack::{self, Effort};

/// The longest body that is kept.
pub(crate) const LONGEST_KEPT: usize = 4 << 20;
/// Of two, counting each body both plain and packed.
const GENERATION_BYTES: usize = 8 << 20;
const ENTRY_BYTES: usize = 128;
/// The rest after packing hard, in times the work. It so takes a tenth of one core at most.
const REST: u32 = 9;

/// A hash of the entity tag and the length. It only finds a candidate: the bytes decide.
type Key = (u64, Coding);

#[derive(Clone)]
pub(crate) struct KeptPacks {
    shelves: Arc<RwLock<Shelves>>,
    turn: Arc<Semaphore>,
}

/// When the recent ones are too many they become the older, and the older are forgotten.
#[derive(Default)]
struct Shelves {
    recent: HashMap<Key, Entry>,
    recent_bytes: usize,
    older: HashMap<Key, Entry>,
}

enum Entry {
    /// A page that differs for each visitor gets no further than this.
    SeenOnce,
    Packed {
        plain: Bytes,
        packed: Bytes,
    },
}

impl KeptPacks {
    pub(crate) fn new() -> Self {
        Self {
            shelves: Arc::default(),
            turn: Arc::new(Semaphore::new(1)),
        }
    }

    /// The packed form of a body with this tag, if it is ready. Asking twice has it made.
    pub(super) fn get(&self, tag: &[u8], body: &Bytes, coding: Coding) -> Option<Bytes> {
        if body.len() > LONGEST_KEPT {
            return None;
        }
        let key = (xxh3_64_with_seed(tag, body.len() as u64), coding);
        let shelves = self.shelves.read().unwrap_or_else(PoisonError::into_inner);
        match shelves.recent.get(&key) {
            Some(Entry::SeenOnce) => self.pack_later(key, body),
            Some(entry) => return entry.packed_form_of(body),
            None => {
                drop(shelves);
                let mut shelves = self.shelves.write().unwrap_or_else(PoisonError::into_inner);
                return shelves.bring_forward(key, body);
            }
        }
        None
    }

    fn pack_later(&self, key: Key, plain: &Bytes) {
        let Ok(turn) = Arc::clone(&self.turn).try_acquire_owned() else {
            return;
        };
        let (shelves, plain) = (Arc::clone(&self.shelves), plain.clone());
        tokio::spawn(async move {
            let started = Instant::now();
            if let Ok(packed) = pack::aside(key.1, Effort::Hard, plain.clone()).await {
                let mut shelves = shelves.write().unwrap_or_else(PoisonError::into_inner);
                shelves.put(key, Entry::Packed { plain, packed });
            }
            tokio::time::sleep(started.elapsed() * REST).await;
            drop(turn);
        });
    }
}

impl Shelves {
    fn bring_forward(&mut self, key: Key, body: &Bytes) -> Option<Bytes> {
        let entry = self.recent.remove(&key).or_else(|| self.older.remove(&key));
        let packed = entry.as_ref().and_then(|it| it.packed_form_of(body));
        let still_fits = entry.filter(|_| packed.is_some());
        self.put(key, still_fits.unwrap_or(Entry::SeenOnce));
        packed
    }

    fn put(&mut self, key: Key, entry: Entry) {
        let bytes = match &entry {
            Entry::SeenOnce => ENTRY_BYTES,
            Entry::Packed { plain, packed } => ENTRY_BYTES + plain.len() + packed.len(),
        };
        if self.recent_bytes + bytes > GENERATION_BYTES {
            self.older = std::mem::take(&mut self.recent);
            self.recent_bytes = 0;
        }
        self.recent_bytes += bytes;
        self.recent.insert(key, entry);
    }
}

impl Entry {
    fn packed_form_of(&self, body: &Bytes) -> Option<Bytes> {
        let Self::Packed { plain, packed } = self else {
            return None;
        };
        (std::ptr::eq(&**plain, &**body) || plain == body).then(|| packed.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_is_bounded_and_what_is_in_use_stays() {
        let (mut shelves, body) = (Shelves::default(), Bytes::from(vec![0; 1 << 20]));
        let entry = || Entry::Packed {
            plain: body.clone(),
            packed: Bytes::from("packed"),
        };
        shelves.put((0, Coding::Gzip), entry());
        for number in 1..100 {
            shelves.put((number, Coding::Gzip), entry());
            if !shelves.recent.contains_key(&(0, Coding::Gzip)) {
                assert!(shelves.bring_forward((0, Coding::Gzip), &body).is_some());
            }
            assert!(shelves.recent.len() + shelves.older.len() <= 16);
        }
        assert_eq!(shelves.bring_forward((1, Coding::Gzip), &body), None);
    }
}
