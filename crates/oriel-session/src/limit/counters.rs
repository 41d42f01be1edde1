//! Counts for an application without a database.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::keys::Signature;

const CAPACITY: usize = 100_000;

/// A key's tries in its current period.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub(crate) hits: i64,
    pub(crate) expiry: i64,
}

#[derive(Default)]
pub(crate) struct Counters(Mutex<HashMap<Signature, Window>>);

impl Counters {
    /// Counts a hit in the key's window, or in a new one that ends at `expiry`.
    pub(crate) fn hit(&self, key: Signature, now: i64, expiry: i64) -> Window {
        let mut windows = self.lock();
        if windows.len() >= CAPACITY && !windows.contains_key(&key) {
            make_room(&mut windows, now);
        }
        let fresh = Window { hits: 0, expiry };
        let window = windows.entry(key).or_insert(fresh);
        if window.expiry <= now {
            *window = fresh;
        }
        window.hits += 1;
        *window
    }

    pub(crate) fn forget(&self, key: &Signature) {
        self.lock().remove(key);
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<Signature, Window>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Frees at least half. The busiest keys stay, so a flood of new keys does not lift a block.
fn make_room(windows: &mut HashMap<Signature, Window>, now: i64) {
    let mut live: Vec<_> = (windows.drain())
        .filter(|(_, window)| window.expiry > now)
        .collect();
    if live.len() > CAPACITY / 2 {
        live.select_nth_unstable_by_key(CAPACITY / 2, |(_, window)| Reverse(window.hits));
        live.truncate(CAPACITY / 2);
    }
    windows.extend(live);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(number: usize) -> Signature {
        let mut key = Signature::default();
        key[..size_of::<usize>()].copy_from_slice(&number.to_ne_bytes());
        key
    }

    #[test]
    fn a_flood_of_keys_is_bounded_and_lifts_no_block() {
        let counters = Counters::default();
        counters.hit(key(0), 0, 10);
        counters.hit(key(0), 0, 10);
        for number in 1..CAPACITY * 2 {
            counters.hit(key(number), 0, 10);
            assert!(counters.lock().len() <= CAPACITY);
        }
        assert_eq!(counters.hit(key(0), 0, 10).hits, 3);
    }
}
