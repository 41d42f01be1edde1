use std::time::{Duration, SystemTime};

use futures_util::future::BoxFuture;
use oriel_db::Db;
use oriel_dispatch::{Application, Context, Error, Result};
use oriel_queue::to_json;

use self::sealed::Origin;
use crate::job::Kind;
use crate::{Job, JobQueue, table};

/// PostgreSQL cannot index much more.
const LONGEST_KEY: usize = 1000;

/// Queueing jobs, from a request's [`Context`] or from an [`Application`].
pub trait JobExt: Origin {
    /// Queues a job, once awaited, as part of the transaction around this call if there is one.
    fn enqueue<J: Job>(&self, job: J) -> Enqueue<'_> {
        Enqueue {
            app: self.application(),
            transaction: None,
            draft: Draft::new(&job),
        }
    }

    /// Like [`enqueue`](Self::enqueue), in this transaction of the application's database, from
    /// whichever task.
    fn enqueue_in<'a, J: Job>(&'a self, transaction: &'a Db, job: J) -> Enqueue<'a> {
        Enqueue {
            transaction: Some(transaction),
            ..self.enqueue(job)
        }
    }
}

impl JobExt for Context {}

impl JobExt for Application {}

/// A job on its way into the queue. Awaiting it gives the job's [id](crate::JobContext::id), or
/// `None` if its [key](Self::key) is taken.
#[derive(Debug)]
#[must_use = "a job is queued only when this is awaited"]
pub struct Enqueue<'a> {
    app: &'a Application,
    transaction: Option<&'a Db>,
    draft: Result<Draft>,
}

/// The row to be.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    pub(crate) kind: Kind,
    pub(crate) arguments: String,
    pub(crate) key: Option<String>,
    pub(crate) priority: i8,
    pub(crate) wait: Duration,
}

impl Enqueue<'_> {
    /// Has it wait this long.
    pub fn after(self, wait: Duration) -> Self {
        self.with(|draft| draft.wait = wait)
    }

    /// Has it wait until this time, such as a `chrono::DateTime`.
    pub fn at(self, time: impl Into<SystemTime>) -> Self {
        let wait = time.into().duration_since(self.app.now());
        self.after(wait.unwrap_or_default())
    }

    /// Gives it another [priority](crate::JobOptions::priority) than its type's.
    pub fn priority(self, priority: i8) -> Self {
        self.with(|draft| draft.priority = priority)
    }

    /// Queues nothing if a job of the same type with this key is waiting or running.
    pub fn key(self, key: impl ToString) -> Self {
        self.with(|draft| draft.key = Some(key.to_string()))
    }

    fn with(mut self, change: impl FnOnce(&mut Draft)) -> Self {
        if let Ok(draft) = &mut self.draft {
            change(draft);
        }
        self
    }
}

impl<'a> IntoFuture for Enqueue<'a> {
    type Output = Result<Option<i64>>;
    type IntoFuture = BoxFuture<'a, Self::Output>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(async move {
            let (jobs, draft) = (JobQueue::of(self.app)?, self.draft?);
            draft.check(jobs)?;
            let queue = jobs.queue();
            let queue = queue.through(self.transaction.unwrap_or(queue.db()));
            Ok(table::insert(queue, &draft).await?)
        })
    }
}

impl Draft {
    pub(crate) fn new<J: Job>(job: &J) -> Result<Self> {
        Ok(Self {
            kind: Kind::of::<J>(),
            arguments: to_json(job).map_err(|why| refusal(J::NAME, why))?,
            key: None,
            priority: J::OPTIONS.priority,
            wait: Duration::ZERO,
        })
    }

    pub(crate) fn check(&self, jobs: JobQueue<'_>) -> Result {
        let (kind, size) = (&self.kind, self.arguments.len());
        let limit = jobs.state.settings.argument_bytes;
        let known = jobs.state.kind(kind.name);
        let fault = if known.is_none_or(|known| known.type_id != kind.type_id) {
            format!("add `.job::<{}>()` to the `Jobs` plugin", kind.type_name)
        } else if size > limit {
            format!("its arguments take {size} bytes, more than {limit} (`jobs.argument_bytes`)")
        } else if self.key.as_ref().is_some_and(|key| key.len() > LONGEST_KEY) {
            format!("its key is longer than {LONGEST_KEY} bytes")
        } else {
            return Ok(());
        };
        Err(refusal(kind.name, fault))
    }
}

fn refusal(name: &str, why: String) -> Error {
    Error::internal(format!("the job `{name}` cannot be queued: {why}"))
}

mod sealed {
    use super::{Application, Context};

    pub trait Origin {
        #[doc(hidden)]
        fn application(&self) -> &Application;
    }

    impl Origin for Context {
        fn application(&self) -> &Application {
            self.app()
        }
    }

    impl Origin for Application {
        fn application(&self) -> &Application {
            self
        }
    }
}
