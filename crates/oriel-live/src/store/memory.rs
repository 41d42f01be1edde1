//! The store of an application that has no database.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::{Entry, PAGE_LEN, Place, now, page_has_room};

const MOST_BYTES: usize = 16 << 20;

pub(crate) struct Memory(Mutex<Log>);

struct Log {
    /// Each with the time at which it came.
    entries: VecDeque<(Entry, i64)>,
    floor: Place,
    bytes: usize,
}

impl Memory {
    pub(crate) fn new() -> Self {
        Self(Mutex::new(Log {
            entries: VecDeque::new(),
            // Above an earlier process's places, so that its clients learn what they have missed.
            floor: now() * 1000,
            bytes: 0,
        }))
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn append(&self, mut entry: Entry) {
        let mut log = self.log();
        while log.bytes + weight(&entry) > MOST_BYTES && log.forget_one() {}
        entry.place = log.head() + 1;
        log.bytes += weight(&entry);
        log.entries.push_back((entry, now()));
    }

    pub(super) fn head(&self) -> Place {
        self.log().head()
    }

    pub(super) fn floor(&self) -> Place {
        self.log().floor
    }

    pub(super) fn page(&self, after: Place, topic: Option<&str>) -> Vec<Entry> {
        let (log, mut has_room) = (self.log(), page_has_room());
        let start = (log.entries).partition_point(|(entry, _)| entry.place <= after);
        (log.entries.range(start..).map(|(entry, _)| entry))
            .filter(|entry| topic.is_none_or(|topic| entry.topic == topic))
            .take(PAGE_LEN)
            .take_while(|entry| has_room(entry.data.len()))
            .cloned()
            .collect()
    }

    pub(super) fn forget_before(&self, cutoff: i64) {
        let mut log = self.log();
        while log.entries.front().is_some_and(|(_, time)| *time < cutoff) {
            log.forget_one();
        }
    }
}

impl Log {
    fn head(&self) -> Place {
        self.floor + self.entries.len() as Place
    }

    fn forget_one(&mut self) -> bool {
        let Some((entry, _)) = self.entries.pop_front() else {
            return false;
        };
        self.floor = entry.place;
        self.bytes -= weight(&entry);
        true
    }
}

fn weight(entry: &Entry) -> usize {
    size_of::<Entry>() + entry.topic.len() + entry.data.len()
}
