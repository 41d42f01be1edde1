use std::time::Duration;

/// What a [`Worker`](crate::Worker) takes on, and how.
#[derive(Clone, Debug)]
#[must_use]
pub struct Plan {
    pub(crate) lanes: Vec<Lane>,
    pub(crate) lease: Duration,
    pub(crate) keep: Duration,
    pub(crate) grace: Duration,
    pub(crate) unhurried: Option<Duration>,
}

/// Kinds of row that share a limit on how many are performed at once.
#[derive(Clone, Debug)]
#[must_use]
pub struct Lane {
    pub(crate) kinds: Vec<&'static str>,
    pub(crate) concurrency: usize,
    pub(crate) most_ahead: usize,
}

impl Plan {
    /// No lanes yet. `lease` is how long the rows of a worker that has died stay with it.
    pub fn new(lease: Duration) -> Self {
        Self {
            lanes: Vec::new(),
            lease,
            keep: Duration::MAX,
            grace: Duration::ZERO,
            unhurried: None,
        }
    }

    /// Adds a lane, unless it could do nothing.
    pub fn lane(mut self, lane: Lane) -> Self {
        if lane.concurrency > 0 {
            self.lanes.push(lane);
        }
        self
    }

    /// How long rows stay once they are done. By default, for ever.
    pub fn keep(self, keep: Duration) -> Self {
        Self { keep, ..self }
    }

    /// How long a stopping worker waits for the rows that it has started. By default, not at all.
    pub fn grace(self, grace: Duration) -> Self {
        Self { grace, ..self }
    }

    /// Looks this seldom for what other processes have queued, and spares the connection that would
    /// listen for it.
    pub fn unhurried(self, poll: Duration) -> Self {
        Self {
            unhurried: Some(poll),
            ..self
        }
    }
}

impl Lane {
    /// A lane that claims a row only when it can start it.
    pub fn new(kinds: impl IntoIterator<Item = &'static str>, concurrency: usize) -> Self {
        Self {
            kinds: kinds.into_iter().collect(),
            concurrency,
            most_ahead: 0,
        }
    }

    /// Lets it claim up to this many rows ahead, while it gets through them quickly.
    pub fn ahead(self, most_ahead: usize) -> Self {
        Self { most_ahead, ..self }
    }
}
