use std::ops::Deref;
use std::time::SystemTime;

use oriel_db::Db;
use oriel_dispatch::{Application, Error, Result};
use oriel_queue::Ticket;

use crate::{JobQueue, table};

/// A running job's own handle. It derefs to the [`Application`], and so reaches the database, mail,
/// views, URLs and state.
#[derive(Debug)]
pub struct JobContext {
    pub(crate) app: Application,
    pub(crate) ticket: Ticket,
}

impl JobContext {
    /// The job's number, which stays the same over its attempts.
    pub fn id(&self) -> i64 {
        self.ticket.id()
    }

    /// Which attempt this is, from 1.
    pub fn attempt(&self) -> u32 {
        self.ticket.attempts() + 1
    }

    /// When it was queued, by the application's clock, if asked as the attempt begins.
    #[doc(hidden)]
    pub fn queued_at(&self) -> SystemTime {
        self.app.now() - self.ticket.age()
    }

    /// Runs `body` in a transaction that also marks the job as done. Its writes, mail and further
    /// jobs therefore happen exactly once, whatever crashes. Make it the job's last step.
    pub async fn finish<T>(&self, body: impl AsyncFnOnce(&Db) -> Result<T>) -> Result<T> {
        let queue = JobQueue::of(&self.app)?.queue();
        let finish = async |tx: &Db| {
            let value = body(tx).await?;
            match table::complete(queue.through(tx), &self.ticket).await? {
                true => Ok(value),
                false => Err(Error::internal(
                    "the job is finished already, or this attempt is no longer the current one",
                )),
            }
        };
        queue.db().transaction(finish).await
    }
}

impl Deref for JobContext {
    type Target = Application;

    fn deref(&self) -> &Application {
        &self.app
    }
}
