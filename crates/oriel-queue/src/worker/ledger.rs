//! What a worker holds, and how much more it has room for.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use crate::{Lane, Plan, Ticket, Work};

/// A lane claims ahead about as many rows as it has just finished in this time. Slow work is thus
/// never hoarded, and quick work shares the cost of a commit.
const PACE_WINDOW: Duration = Duration::from_millis(100);
/// A row that was claimed ahead and has not started by then goes back, for any worker to take.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

pub(super) struct Ledger<W: Work> {
    lanes: Vec<Progress<W::Item>>,
    /// Every row that is claimed and not yet settled.
    held: BTreeSet<i64>,
    outcomes: Vec<(Ticket, W::Outcome)>,
    unwanted: Vec<i64>,
    longest_wait: Duration,
    is_closed: bool,
}

struct Progress<T> {
    lane: Lane,
    waiting: BTreeMap<(Reverse<i64>, Instant, i64), (Ticket, T)>,
    running: usize,
    pace: Pace,
}

/// How many rows were finished in this window and in the one before.
struct Pace {
    since: Instant,
    counts: [usize; 2],
}

impl<W: Work> Ledger<W> {
    pub(super) fn new(plan: &Plan) -> Self {
        let progress = |lane: &Lane| Progress {
            lane: lane.clone(),
            waiting: BTreeMap::new(),
            running: 0,
            pace: Pace {
                since: Instant::now(),
                counts: [0; 2],
            },
        };
        Self {
            lanes: plan.lanes.iter().map(progress).collect(),
            held: BTreeSet::new(),
            outcomes: Vec::new(),
            unwanted: Vec::new(),
            longest_wait: LONGEST_WAIT.min(plan.lease / 2),
            is_closed: false,
        }
    }

    /// How many rows of this priority are worth claiming. Rows of a lower one take up no room.
    pub(super) fn room(&mut self, lane: usize, priority: i64) -> usize {
        let progress = &mut self.lanes[lane];
        let ahead = progress.pace.recent().min(progress.lane.most_ahead);
        let waiting = progress.waiting.keys();
        let waiting = waiting.take_while(|key| key.0 <= Reverse(priority)).count();
        match self.is_closed || waiting > ahead / 2 {
            true => 0,
            false => (progress.lane.concurrency + ahead).saturating_sub(progress.running + waiting),
        }
    }

    pub(super) fn add(&mut self, lane: usize, priority: i64, rows: Vec<(Ticket, W::Item)>) {
        let now = Instant::now();
        for (ticket, item) in rows {
            // After a stall, a lease may have run out on a row that is still being performed.
            if self.held.insert(ticket.id) {
                let place = (Reverse(priority), now, ticket.id);
                self.lanes[lane].waiting.insert(place, (ticket, item));
            }
        }
    }

    /// The next row to perform, and its lane.
    pub(super) fn start(&mut self) -> Option<(usize, Ticket, W::Item)> {
        for (lane, progress) in self.lanes.iter_mut().enumerate() {
            while progress.running < progress.lane.concurrency
                && let Some(((_, claimed, id), (ticket, item))) = progress.waiting.pop_first()
            {
                if self.is_closed || claimed.elapsed() > self.longest_wait {
                    self.unwanted.push(id);
                } else {
                    progress.running += 1;
                    return Some((lane, ticket, item));
                }
            }
        }
        None
    }

    pub(super) fn finish(&mut self, lane: usize, ticket: Ticket, outcome: W::Outcome) {
        let progress = &mut self.lanes[lane];
        progress.running -= 1;
        progress.pace.count();
        self.outcomes.push((ticket, outcome));
    }

    /// Moves out what the database must be told: outcomes, and rows to hand back.
    pub(super) fn drain(
        &mut self,
        outcomes: &mut Vec<(Ticket, W::Outcome)>,
        unwanted: &mut Vec<i64>,
    ) {
        outcomes.append(&mut self.outcomes);
        unwanted.append(&mut self.unwanted);
        for progress in &mut self.lanes {
            let stale = progress.waiting.extract_if(.., |(_, claimed, _), _| {
                self.is_closed || claimed.elapsed() > self.longest_wait
            });
            unwanted.extend(stale.map(|((_, _, id), _)| id));
        }
    }

    /// How soon a waiting row could be stale, if any waits.
    pub(super) fn patience(&self) -> Option<Duration> {
        let waits = self.lanes.iter().any(|lane| !lane.waiting.is_empty());
        (waits || !self.unwanted.is_empty()).then_some(self.longest_wait)
    }

    pub(super) fn forget(&mut self, ids: impl IntoIterator<Item = i64>) {
        for id in ids {
            self.held.remove(&id);
        }
    }

    pub(super) fn held(&self) -> Vec<i64> {
        self.held.iter().copied().collect()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.held.is_empty()
    }

    /// From now on, nothing is claimed or started.
    pub(super) fn close(&mut self) {
        self.is_closed = true;
    }

    /// Whether it is closed, and all that was started has ended.
    pub(super) fn is_finished(&self) -> bool {
        self.is_closed && self.lanes.iter().all(|lane| lane.running == 0)
    }
}

impl Pace {
    fn count(&mut self) {
        self.recent();
        self.counts[1] += 1;
    }

    fn recent(&mut self) -> usize {
        let elapsed = self.since.elapsed();
        if elapsed >= PACE_WINDOW {
            let last = if elapsed < 2 * PACE_WINDOW {
                self.counts[1]
            } else {
                0
            };
            (self.since, self.counts) = (Instant::now(), [last, 0]);
        }
        self.counts[0].max(self.counts[1])
    }
}
