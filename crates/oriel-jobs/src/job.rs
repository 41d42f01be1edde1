use std::any::{TypeId, type_name};
use std::time::Duration;

use futures_util::future::LocalBoxFuture;
use oriel_dispatch::Result;
use oriel_queue::from_json;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::JobContext;

/// Work to do outside the request. Its fields are its arguments, and are stored as JSON.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a job",
    note = "derive `Serialize` and `Deserialize` for it, and implement `Job`"
)]
#[expect(
    async_fn_in_trait,
    reason = "a job runs on one thread, so need not be `Send`"
)]
pub trait Job: Serialize + DeserializeOwned + 'static {
    /// What it is stored under. Keep it when you rename the type, or its queued jobs wait for ever.
    const NAME: &'static str;

    /// Its queue, priority and limits.
    const OPTIONS: JobOptions = JobOptions::new();

    /// Does the work. After an error or a panic it is tried again later.
    ///
    /// It runs at least once. To have its writes happen exactly once, make them in
    /// [`JobContext::finish`].
    async fn run(self, job: &JobContext) -> Result;
}

/// How the jobs of one type are run.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct JobOptions {
    pub(crate) queue: &'static str,
    pub(crate) priority: i8,
    pub(crate) attempts: u32,
    pub(crate) retry_after: Duration,
    pub(crate) time_limit: Duration,
}

impl JobOptions {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            queue: "default",
            priority: 0,
            attempts: 20,
            retry_after: Duration::from_secs(5),
            time_limit: Duration::from_mins(10),
        }
    }

    /// The queue, whose jobs share a limit on how many run at once. Default: `default`.
    pub const fn queue(self, queue: &'static str) -> Self {
        Self { queue, ..self }
    }

    /// Within a queue, a higher priority goes first. Default: 0.
    pub const fn priority(self, priority: i8) -> Self {
        Self { priority, ..self }
    }

    /// How often a job is tried before it is set aside; at least once. Default: 20.
    pub const fn attempts(self, attempts: u32) -> Self {
        Self { attempts, ..self }
    }

    /// The wait after the first failure. It doubles with each one, up to an hour. Default: 5 s.
    pub const fn retry_after(self, retry_after: Duration) -> Self {
        Self {
            retry_after,
            ..self
        }
    }

    /// How long one attempt may take. Default: 10 minutes.
    pub const fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }
}

impl Default for JobOptions {
    fn default() -> Self {
        Self::new()
    }
}

type Begin = for<'a> fn(&str, &'a JobContext) -> Result<LocalBoxFuture<'a, Result>, String>;

/// A type of job, with the type erased.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kind {
    pub(crate) name: &'static str,
    pub(crate) options: JobOptions,
    pub(crate) type_id: TypeId,
    pub(crate) type_name: &'static str,
    /// Reads the arguments, and gives the work.
    pub(crate) begin: Begin,
}

impl Kind {
    pub(crate) fn of<J: Job>() -> Self {
        Self {
            name: J::NAME,
            options: J::OPTIONS,
            type_id: TypeId::of::<J>(),
            type_name: type_name::<J>(),
            begin: |arguments, context| Ok(Box::pin(from_json::<J>(arguments)?.run(context))),
        }
    }
}
