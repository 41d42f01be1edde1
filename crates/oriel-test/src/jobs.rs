use oriel_jobs::{Job, JobQueue};

use crate::Client;
use crate::failure::OrFail;

/// Jobs. None runs until the test says so.
impl Client {
    /// The jobs of one type that are queued, due or not, oldest first.
    #[track_caller]
    pub fn enqueued<J: Job>(&self) -> Vec<J> {
        let jobs = JobQueue::of(self.application()).or_fail();
        self.run(jobs.queued()).or_fail()
    }

    /// Fires the schedules that are due and runs every job that is, those that they queue included.
    /// If one fails, so does the test.
    #[track_caller]
    pub fn run_jobs(&self) {
        let failures = self.try_run_jobs();
        assert!(failures.is_empty(), "{}", failures.join("\n"));
    }

    /// Like [`run_jobs`](Self::run_jobs), but returns a line for each attempt that failed.
    #[track_caller]
    pub fn try_run_jobs(&self) -> Vec<String> {
        let jobs = JobQueue::of(self.application()).or_fail();
        self.run(jobs.flush()).or_fail()
    }
}
