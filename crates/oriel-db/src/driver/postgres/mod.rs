//! PostgreSQL: where the server is, and how to connect to it.

mod array;
mod casts;
mod error;
mod isn;
mod numeric;
mod session;
mod tls;
mod value;

use std::{
    fmt,
    sync::atomic::{AtomicBool, Ordering},
};

use sqlx::postgres::PgConnectOptions;
use url::Url;

pub(super) use error::translate;
pub(crate) use session::Session;
use tls::{Tls, TlsSettings};
pub(super) use value::{Arguments, read};

use super::session::Session as _;
use crate::{BoxError, Dialect, Error, Pooler, Result, Settings};

pub(crate) struct Server {
    pub(crate) url: Url,
    pub(crate) options: PgConnectOptions,
    tls: Tls,
    pooler: Pooler,
    /// A pooler is configured, or was found, that may give each transaction another backend.
    shared: AtomicBool,
}

impl Server {
    /// Takes what follows `postgres:` in a URL.
    pub(super) fn parse(location: &str, settings: &Settings) -> Result<Self, BoxError> {
        let url = super::server_url(Dialect::Postgres, location)?;
        // PgBouncer refuses this parameter, and since version 12 PostgreSQL does not need it.
        let options = url.parse::<PgConnectOptions>()?.extra_float_digits(None);
        let url = url.parse()?;
        let (tls, options) = Tls::settle(&url, options)?;
        Ok(Self {
            url,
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

    /// For PostgreSQL's own programs.
    pub(crate) fn tls_settings(&self) -> TlsSettings {
        self.tls.settings(&self.url)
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

    /// The options that work, found by connecting once.
    pub(crate) async fn working_options(&self) -> Result<PgConnectOptions> {
        let (session, options) = self.connect().await?;
        session.close().await;
        Ok(options)
    }

    fn options_for(&self, shared: bool) -> PgConnectOptions {
        match shared {
            true => self.options.clone().statement_cache_capacity(0),
            false => self.options.clone(),
        }
    }
}

impl fmt::Display for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (host, port) = (self.options.get_host(), self.options.get_port());
        let database = self.options.get_database().unwrap_or_default();
        write!(f, "postgres://{host}:{port}/{database}")
    }
}

fn failure(cause: sqlx::Error) -> Error {
    super::translate(Dialect::Postgres, &cause)
}
