//! PostgreSQL: where the server is, and how to connect to it.

mod array;
mod casts;
mod error;
mod numeric;
mod session;
mod tls;
mod value;

use std::sync::atomic::{AtomicBool, Ordering};

use sqlx::postgres::PgConnectOptions;

pub(super) use error::translate;
pub(crate) use session::{Backend, Session};
use tls::Tls;
pub(super) use value::{Arguments, read};

use crate::{BoxError, Dialect, Error, Pooler, Result, Settings};

pub(crate) struct Server {
    pub(super) options: PgConnectOptions,
    tls: Tls,
    pooler: Pooler,
    /// A pooler is configured, or was found, that may give each transaction another backend.
    shared: AtomicBool,
}

impl Server {
    /// Takes what follows `postgres:` in a URL.
    pub(super) fn parse(location: &str, settings: &Settings) -> Result<Self, BoxError> {
        let location = location
            .strip_prefix("//")
            .ok_or("it must start with `postgres://`")?;
        // Such a password would be taken for a port or a database's name, and shown in errors.
        if let Some((authority, rest)) = location.split_once(['/', '?', '#'])
            && authority.contains(':')
            && rest.contains('@')
        {
            return Err(
                "percent-encode any `/`, `?`, `#` or `@` in the password and parameters".into(),
            );
        }
        let url = format!("postgres://{location}");
        // PgBouncer refuses this parameter, and since version 12 PostgreSQL does not need it.
        let options = url.parse::<PgConnectOptions>()?.extra_float_digits(None);
        let (tls, options) = Tls::settle(&url.parse()?, options)?;
        Ok(Self {
            options,
            tls,
            pooler: settings.pooler,
            shared: AtomicBool::new(settings.pooler == Pooler::Transaction),
        })
    }

    /// Whether a connection's backend may change between transactions.
    pub(crate) fn is_shared(&self) -> bool {
        self.shared.load(Ordering::Relaxed)
    }

    /// The options for connections that sqlx makes by itself.
    pub(crate) fn native_options(&self) -> PgConnectOptions {
        self.tls.most_private(self.options_for(self.is_shared()))
    }

    /// Returns a session, and the options with which it was made.
    pub(crate) async fn connect(&self) -> Result<(Session, PgConnectOptions)> {
        loop {
            let shared = self.is_shared();
            let (connection, options) = self.tls.connect(self.options_for(shared)).await?;
            let mut session = Session::new(connection, shared);
            let direct = !shared && session.identify_backend().await?;
            if shared || direct || self.pooler == Pooler::Session {
                session.ask_to_be_watched().await?;
                return Ok((session, options));
            }
            // Its mode cannot be told from here, and what suits one that shares suits both.
            if !self.shared.swap(true, Ordering::Relaxed) {
                tracing::warn!(
                    "the database seems to be behind a pooler, which is taken to share \
                     connections; set `database.pooler` to \"transaction\" or \"session\""
                );
            }
            session.close().await;
        }
    }

    fn options_for(&self, shared: bool) -> PgConnectOptions {
        match shared {
            true => self.options.clone().statement_cache_capacity(0),
            false => self.options.clone(),
        }
    }
}

fn failure(cause: sqlx::Error) -> Error {
    super::translate(Dialect::Postgres, &cause)
}
