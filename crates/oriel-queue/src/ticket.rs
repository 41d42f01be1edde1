//! The right to settle a row, and the ways to do so.
//!
//! Each statement here passes over a row that another worker has taken over.

use std::sync::Arc;
use std::time::Duration;

use oriel_db::{Query, Result};

use crate::{Queue, millis};

/// One worker's claim on one row, for one attempt.
#[derive(Clone, Debug)]
pub struct Ticket {
    pub(crate) id: i64,
    pub(crate) attempts: u32,
    pub(crate) age: Duration,
    pub(crate) worker: Arc<str>,
}

impl Ticket {
    /// The row's key.
    pub fn id(&self) -> i64 {
        self.id
    }

    /// How many attempts were recorded before this one.
    pub fn attempts(&self) -> u32 {
        self.attempts
    }

    /// How long the row had been queued when it was claimed.
    pub fn age(&self) -> Duration {
        self.age
    }

    /// How long to leave a row that this program cannot read, for one that can: briefly while a
    /// deploy may be under way, and never more than a minute.
    pub fn wait_for_a_reader(&self) -> Duration {
        (self.age / 4).clamp(Duration::from_secs(1), Duration::from_secs(60))
    }
}

/// Assignments given to these methods each come after a comma, and their parameters start at `$5`.
impl<'a> Queue<'a> {
    /// A statement in which `{held}` is the condition that finds the ticket's row while the claim
    /// lasts. Further parameters start at `$4`.
    pub fn on(self, ticket: &Ticket, sql: &str) -> Query<'a> {
        let sql = sql.replace("{held}", "id = $1 AND worker = $2 AND attempts = $3");
        let query = self.query(&sql).bind(ticket.id);
        query.bind(&*ticket.worker).bind(ticket.attempts)
    }

    /// Records a failed attempt, with the next one after `wait`.
    pub fn retry(self, ticket: &Ticket, wait: Duration, set: &str) -> Query<'a> {
        self.postpone(ticket, wait, &format!(", attempts = attempts + 1{set}"))
    }

    /// Lets the row wait, and counts no attempt.
    pub fn postpone(self, ticket: &Ticket, wait: Duration, set: &str) -> Query<'a> {
        let sql = format!(
            "UPDATE {{table}} SET worker = NULL, due_at = {{now}} + $4{set} WHERE {{held}}"
        );
        self.on(ticket, &sql).bind(millis(wait))
    }

    /// Records the last failed attempt.
    pub fn give_up(self, ticket: &Ticket, set: &str) -> Query<'a> {
        self.retry(ticket, Duration::ZERO, &format!(", state = 'failed'{set}"))
    }

    /// Records that the row is done.
    pub fn complete(self, ticket: &Ticket, set: &str) -> Query<'a> {
        let done = self.table.done;
        self.retry(ticket, Duration::ZERO, &format!(", state = '{done}'{set}"))
    }

    /// Records that rows of one worker are done, in one statement. `set` takes no parameters.
    pub async fn complete_all(
        self,
        tickets: impl IntoIterator<Item = &Ticket>,
        set: &str,
    ) -> Result<()> {
        let tickets: Vec<_> = tickets.into_iter().collect();
        let Some(first) = tickets.first() else {
            return Ok(());
        };
        let sql = format!(
            "UPDATE {{table}} SET state = '{}', worker = NULL, due_at = {{now}}, \
                 attempts = attempts + 1{set} \
             WHERE id {{in_ids}} AND worker = $2",
            self.table.done
        );
        let ids: Vec<_> = tickets.iter().map(|ticket| ticket.id).collect();
        let update = self.with_ids(&sql, &ids).bind(&*first.worker);
        update.execute().await.map(drop)
    }
}
