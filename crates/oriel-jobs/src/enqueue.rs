use std::time::{Duration, SystemTime};

use futures_util::future::BoxFuture;
use oriel_db::Db;
use oriel_dispatch::{Application, Context, Result};

use self::sealed::Origin;
use crate::draft::Draft;
use crate::{Job, JobQueue, table};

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
            draft.check(&jobs.state.kinds, jobs.state.settings.argument_bytes)?;
            let queue = jobs.queue();
            let queue = queue.through(self.transaction.unwrap_or(queue.db()));
            Ok(table::insert(queue, &draft).await?)
        })
    }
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
