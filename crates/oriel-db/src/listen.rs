//! PostgreSQL's notifications, on a connection that mends itself.

use std::{pin::pin, time::Duration};

use futures_util::future::select;
use sqlx::{
    Executor as _,
    postgres::{PgListener, PgPoolOptions},
};
use tokio::{
    sync::mpsc,
    time::{Instant, sleep, timeout},
};

use crate::{
    Db, Dialect, Error, Result,
    driver::{self, Server, Target},
    pool::Pool,
};

/// After this much silence the connection is checked, since a vanished server says nothing.
const SILENCE: Duration = Duration::from_secs(15);
const SHORTEST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(2);

/// What a [`Listener`] has to tell.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Heard {
    /// It listens, for the first time or again. What was sent before may have been missed.
    Connected,
    /// It does not listen, and keeps trying to.
    Lost,
    /// A `NOTIFY` was committed.
    Notification {
        /// The channel's name.
        channel: String,
        /// The text sent with it.
        payload: String,
    },
}

/// Made by [`Db::listen`]. Dropping it closes its connection.
#[derive(Debug)]
pub struct Listener(mpsc::Receiver<Heard>);

impl Listener {
    /// Waits for news, and loses none if cancelled. `None` means that none will ever come: the
    /// database is not PostgreSQL, or is behind a pooler that shares connections, or the handle was closed.
    pub async fn next(&mut self) -> Option<Heard> {
        self.0.recv().await
    }
}

impl Db {
    /// Listens on these channels, with one connection besides those of the pool.
    ///
    /// # Panics
    ///
    /// Outside a Tokio runtime.
    #[doc(hidden)]
    pub fn listen(&self, channels: impl IntoIterator<Item = impl Into<String>>) -> Listener {
        let (news, receiver) = mpsc::channel(64);
        let channels: Vec<String> = channels.into_iter().map(Into::into).collect();
        let pool = self.pool.clone();
        tokio::spawn(async move {
            let Target::Postgres(server) = &*pool.target else {
                return;
            };
            let mut closing = pool.closing.subscribe();
            let closed = pin!(async { drop(closing.wait_for(|closed| *closed).await) });
            let unwanted = pin!(news.closed());
            let relay = Relay {
                pool: &pool,
                server,
                channels: &channels,
                news: &news,
            };
            select(select(closed, unwanted), pin!(relay.run())).await;
        });
        Listener(receiver)
    }
}

struct Relay<'a> {
    pool: &'a Pool,
    server: &'a Server,
    channels: &'a [String],
    news: &'a mpsc::Sender<Heard>,
}

impl Relay<'_> {
    async fn run(&self) {
        let (mut pause, mut told) = (SHORTEST_PAUSE, false);
        while !self.server.is_shared() {
            let error = match self.in_time(self.connect()).await {
                Ok(None) => return,
                Ok(Some(listener)) => {
                    (pause, told) = (SHORTEST_PAUSE, false);
                    self.tell(Heard::Connected).await;
                    self.pass_on(listener).await.err()
                }
                Err(error) => Some(error),
            };
            if let Some(error) = error.filter(|_| !told) {
                told = true;
                tracing::warn!(%error, "not listening for notifications; trying again");
                self.tell(Heard::Lost).await;
            }
            sleep(pause).await;
            pause = LONGEST_PAUSE.min(pause * 2);
        }
    }

    async fn connect(&self) -> Result<Option<PgListener>> {
        // sqlx listens only on a connection from a pool of its own. This first one finds the way
        // to connect, and whether there is a pooler.
        let options = self.server.working_options().await?;
        if self.server.is_shared() {
            return Ok(None);
        }
        let pool = PgPoolOptions::new()
            .max_connections(1)
            .idle_timeout(None)
            .max_lifetime(None);
        let pool = pool.connect_lazy_with(options);
        let mut listener = PgListener::connect_with(&pool).await.map_err(failure)?;
        listener.eager_reconnect(false);
        for channel in self.channels {
            listener.listen(channel).await.map_err(failure)?;
        }
        Ok(Some(listener))
    }

    /// Returns when the connection has reached its greatest age.
    async fn pass_on(&self, mut listener: PgListener) -> Result<()> {
        let opened = Instant::now();
        while opened.elapsed() < self.pool.settings.max_lifetime.max(SILENCE) {
            let Ok(received) = timeout(SILENCE, listener.try_recv()).await else {
                let check = async { listener.execute("SELECT 1").await.map_err(failure) };
                self.in_time(check).await?;
                continue;
            };
            let lost = || self.pool.unavailable("the connection was lost");
            let notification = received.map_err(failure)?.ok_or_else(lost)?;
            self.tell(Heard::Notification {
                channel: notification.channel().into(),
                payload: notification.payload().into(),
            })
            .await;
        }
        Ok(())
    }

    async fn in_time<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        let result = timeout(self.pool.settings.acquire_timeout, work).await;
        result.unwrap_or_else(|_| Err(self.pool.unavailable("it did not answer")))
    }

    async fn tell(&self, heard: Heard) {
        // If nobody is left to hear it, the task is about to end.
        let _ = self.news.send(heard).await;
    }
}

fn failure(cause: sqlx::Error) -> Error {
    driver::translate(Dialect::Postgres, &cause)
}
