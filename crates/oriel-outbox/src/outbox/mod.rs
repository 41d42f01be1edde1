//! Mail that waits in the application's database.

mod attempt;
mod status;
pub(crate) mod table;

use std::time::Duration;

use oriel_db::{Db, Migrations};
use oriel_dispatch::{Application, Error, Readings, Result, Shutdown};
use oriel_mail::Message;
use oriel_queue::{Depth, Lane, Plan, Queue, Worker};

use self::attempt::Attempts;
pub use self::status::{Status, Undelivered};
use self::table::Priority;
use crate::delivery::State;
use crate::{Delivery, Mailer, mailing};

/// How many messages may be claimed ahead for each connection.
const AHEAD: usize = 32;

macro_rules! files {
    ($($name:literal),+ $(,)?) => {
        [$(($name, include_str!(concat!("../../migrations/", $name)))),+]
    };
}

impl Mailer {
    /// Its tables, under the owner `oriel_outbox`. It applies them by itself at start.
    pub fn migrations() -> oriel_db::Result<Migrations> {
        let files = files![
            "1_outbox.mysql.sql",
            "1_outbox.postgres.sql",
            "1_outbox.sqlite.sql",
            "2_mailings.mysql.sql",
            "2_mailings.postgres.sql",
            "2_mailings.sqlite.sql",
        ];
        Migrations::new("oriel_outbox", files)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Outbox<'a> {
    pub(crate) app: &'a Application,
    pub(crate) db: &'a Db,
    pub(crate) state: &'a State,
}

impl<'a> Outbox<'a> {
    /// The same outbox, by another handle to its database.
    pub(crate) fn through(self, db: &'a Db) -> Self {
        Self { db, ..self }
    }

    pub(crate) fn messages(self) -> Queue<'a> {
        Queue::new(self.db, &table::MESSAGES, &self.state.bell).ahead_by(self.app.clock_lead())
    }

    pub(crate) async fn migrate(self) -> oriel_db::Result<()> {
        Mailer::migrations()?.migrate(self.db).await.map(drop)
    }

    pub(crate) async fn push(self, message: &Message) -> oriel_db::Result<()> {
        table::insert(self.messages(), message, Priority::Ordinary, Duration::ZERO).await?;
        self.messages().ring().await
    }

    /// The settings that messages and mailings share.
    pub(crate) fn plan(self) -> Plan {
        let settings = &self.state.settings;
        Plan::new(settings.lease.get()).keep(settings.keep_sent.get())
    }

    fn worker(self, attempts: &'a Attempts<'a>) -> Worker<'a, Attempts<'a>> {
        let connections = self.state.settings.connections.get().into();
        let lane = Lane::new([table::KIND], connections).ahead(connections * AHEAD);
        // An attempt ends by itself on shutdown, unless to leave would mean a second copy.
        let plan = self.plan().lane(lane).grace(Duration::MAX);
        Worker::new(self.messages(), plan, attempts)
    }

    pub(crate) async fn work(self, shutdown: &Shutdown) {
        let attempts = Attempts::new(self, shutdown);
        let deliver = async {
            tokio::select! {
                () = self.worker(&attempts).run(shutdown.due()) => {}
                never = attempts.hang_up_when_idle() => match never {},
            }
        };
        tokio::join!(deliver, mailing::work(self, shutdown));
        self.state.transport.hang_up().await;
    }

    pub(crate) async fn measure(self, readings: &mut Readings) -> Result {
        let depth = Depth::sum(&self.messages().depths().await?);
        for (state, count) in depth.counts() {
            let help = "Messages in the outbox that are not sent";
            readings.gauge("oriel_mail", help, &[("state", state)], count);
        }
        let help = "How long the oldest message that is due has waited";
        readings.gauge("oriel_mail_age_seconds", help, &[], depth.age_seconds());
        Ok(())
    }

    async fn flush(self) -> oriel_db::Result<()> {
        mailing::flush(self).await?;
        let (never, _give) = Shutdown::new();
        let attempts = Attempts::new(self, &never);
        let result = self.worker(&attempts).flush().await;
        self.state.transport.hang_up().await;
        result
    }
}

impl<'a> Delivery<'a> {
    /// What the outbox holds.
    pub async fn status(self) -> Result<Status> {
        Ok(Status::read(self.needed_outbox()?).await?)
    }

    /// Makes failed and waiting messages due now: the one of this [id](Undelivered::id), or all,
    /// and then mailings too. Recipients who have a message do not get it again. Returns how many
    /// messages and mailings that was.
    pub async fn retry(self, id: Option<i64>) -> Result<u64> {
        let outbox = self.needed_outbox()?;
        match (id, table::retry(outbox.messages(), id).await?) {
            (Some(id), 0) => Err(Error::internal(format!(
                "the outbox has no message {id} that has failed or waits; see `mail status`"
            ))),
            (Some(_), count) => Ok(count),
            (None, count) => Ok(count + mailing::retry(outbox).await?),
        }
    }

    /// Delivers from the outbox until `shutdown`, as a process of its own does.
    pub async fn work(self, shutdown: Shutdown) -> Result {
        self.needed_outbox()?.work(&shutdown).await;
        Ok(())
    }

    /// Delivers from the outbox, if there is one, until no message is due or on its way.
    pub async fn flush(self) -> Result {
        if let Some(outbox) = self.outbox() {
            outbox.flush().await?;
        }
        Ok(())
    }

    pub(crate) fn outbox(self) -> Option<Outbox<'a>> {
        let Self { app, state } = self;
        let db = app.state().ok().filter(|_| state.settings.outbox)?;
        Some(Outbox { app, db, state })
    }

    pub(crate) fn needed_outbox(self) -> Result<Outbox<'a>> {
        self.outbox().ok_or_else(|| {
            Error::internal(
                "there is no outbox: the app has no database, or `mail.outbox` is false",
            )
        })
    }
}
