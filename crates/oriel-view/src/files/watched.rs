use std::fmt;
use std::sync::{Arc, Mutex, PoisonError, RwLock};

use super::Files;
use crate::Result;

type Load<T> = dyn Fn(&[Files]) -> Result<T> + Send + Sync;

/// Something made from folders of files, and made again by [`refresh`](Self::refresh) when they
/// have changed.
pub struct Watched<T> {
    roots: Vec<Files>,
    load: Box<Load<T>>,
    stamp: Mutex<u64>,
    current: RwLock<Result<Arc<T>>>,
}

impl<T> Watched<T> {
    /// Loads now. A failure is kept for [`get`](Self::get) to return.
    pub fn new(
        roots: Vec<Files>,
        load: impl Fn(&[Files]) -> Result<T> + Send + Sync + 'static,
    ) -> Self {
        Self {
            stamp: Mutex::new(stamp(&roots)),
            current: RwLock::new(load(&roots).map(Arc::new)),
            load: Box::new(load),
            roots,
        }
    }

    /// The result of the latest load.
    pub fn get(&self) -> Result<Arc<T>> {
        self.current
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    /// Loads again if a file was added, removed or saved, and says whether it did.
    pub fn refresh(&self) -> bool {
        // Held throughout, so that a second caller waits for the new value.
        let mut known = self.stamp.lock().unwrap_or_else(PoisonError::into_inner);
        let now = stamp(&self.roots);
        if *known == now {
            return false;
        }
        let loaded = (self.load)(&self.roots).map(Arc::new);
        *self.current.write().unwrap_or_else(PoisonError::into_inner) = loaded;
        *known = now;
        true
    }
}

impl<T> fmt::Debug for Watched<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Watched").field(&self.roots).finish()
    }
}

fn stamp(roots: &[Files]) -> u64 {
    (roots.iter()).fold(0, |sum, root| sum.rotate_left(1) ^ root.stamp())
}
