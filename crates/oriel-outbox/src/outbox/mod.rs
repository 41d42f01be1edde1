//! Mail that waits in the application's database.

mod attempt;
mod status;
mod table;
mod worker;

use oriel_db::{Db, Migrations};
use oriel_dispatch::{Error, Result, Shutdown};
use oriel_mail::Message;

pub use self::status::{Status, Undelivered};
use self::worker::Worker;
use crate::delivery::State;
use crate::{Delivery, Mailer};

const MIGRATIONS: [(&str, &str); 2] = [
    (
        "1_outbox.postgres.sql",
        include_str!("../../migrations/1_outbox.postgres.sql"),
    ),
    (
        "1_outbox.sqlite.sql",
        include_str!("../../migrations/1_outbox.sqlite.sql"),
    ),
];

impl Mailer {
    /// Its tables, under the owner `oriel_outbox`. It applies them by itself at start.
    pub fn migrations() -> oriel_db::Result<Migrations> {
        Migrations::new("oriel_outbox", MIGRATIONS)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Outbox<'a> {
    db: &'a Db,
    pub(crate) state: &'a State,
}

impl<'a> Outbox<'a> {
    /// The same outbox, by another handle to its database.
    pub(crate) fn through(self, db: &'a Db) -> Self {
        Self { db, ..self }
    }

    pub(crate) async fn migrate(self) -> oriel_db::Result<()> {
        Mailer::migrations()?.migrate(self.db).await.map(drop)
    }

    pub(crate) async fn push(self, message: &Message) -> oriel_db::Result<()> {
        table::insert(self.db, message).await?;
        let bell = self.state.bell.clone();
        self.db.after_commit(move || bell.send_replace(()));
        Ok(())
    }

    pub(crate) fn worker(self) -> Worker<'a> {
        Worker::new(self.db, self.state)
    }
}

impl<'a> Delivery<'a> {
    /// What the outbox holds.
    pub async fn status(self) -> Result<Status> {
        Ok(Status::read(self.needed_outbox()?.db).await?)
    }

    /// Makes failed and waiting messages due now: the one of this [id](Undelivered::id), or all.
    /// Recipients who have a message do not get it again. Returns how many messages that was.
    pub async fn retry(self, id: Option<i64>) -> Result<u64> {
        let count = table::retry(self.needed_outbox()?.db, id).await?;
        self.state.bell.send_replace(());
        match (id, count) {
            (Some(id), 0) => Err(Error::internal(format!(
                "the outbox has no message {id} that has failed or waits; see `mail status`"
            ))),
            _ => Ok(count),
        }
    }

    /// Delivers from the outbox until `shutdown`, as a process of its own does.
    pub async fn work(self, shutdown: Shutdown) -> Result {
        self.needed_outbox()?.worker().run(shutdown.due()).await;
        Ok(())
    }

    /// Delivers from the outbox, if there is one, until no message is due or on its way.
    pub async fn flush(self) -> Result {
        if let Some(outbox) = self.outbox() {
            outbox.worker().flush().await?;
        }
        Ok(())
    }

    pub(crate) fn outbox(self) -> Option<Outbox<'a>> {
        let db = self
            .app
            .state()
            .ok()
            .filter(|_| self.state.settings.outbox)?;
        Some(Outbox {
            db,
            state: self.state,
        })
    }

    pub(crate) fn needed_outbox(self) -> Result<Outbox<'a>> {
        self.outbox().ok_or_else(|| {
            Error::internal(
                "there is no outbox: the app has no database, or `mail.outbox` is false",
            )
        })
    }
}
