//! MySQL and MariaDB: where the server is, and how a connection is made to behave as the other
//! databases do.

mod error;
mod session;
mod statement;
mod value;

use std::{fmt, time::Duration};

use sqlx::{AssertSqlSafe, ConnectOptions as _, SqlSafeStr, SqlStr, mysql::MySqlConnectOptions};
use url::Url;

pub(super) use error::translate;
pub(crate) use session::Session;
pub(super) use value::{Arguments, read};

use crate::{BoxError, Dialect, Error, Result, Settings};

/// Names in double quotes, `||` and backslashes as in standard SQL; a key of 0 stays 0; and a value
/// that does not fit is refused instead of altered.
const SQL_MODE: &str = "ANSI_QUOTES,PIPES_AS_CONCAT,NO_BACKSLASH_ESCAPES,NO_AUTO_VALUE_ON_ZERO,\
                        STRICT_ALL_TABLES,NO_ZERO_DATE,NO_ZERO_IN_DATE,\
                        ERROR_FOR_DIVISION_BY_ZERO,NO_ENGINE_SUBSTITUTION";

/// The most that the server's timeouts take.
const YEAR: Duration = Duration::from_hours(365 * 24);

pub(crate) struct Server {
    pub(crate) url: Url,
    pub(crate) options: MySqlConnectOptions,
    /// What every new connection runs first.
    pub(crate) setup: SqlStr,
}

impl Server {
    /// Takes what follows `mysql:` in a URL.
    pub(super) fn parse(location: &str, settings: &Settings) -> Result<Self, BoxError> {
        let url = super::server_url(Dialect::MySql, location)?;
        let options = (url.parse::<MySqlConnectOptions>()?)
            // An `UPDATE` counts the rows that it matched, changed or not.
            .found_rows(true)
            .set_names(false)
            .timezone(None)
            .pipes_as_concat(false)
            .no_engine_substitution(false);
        Ok(Self {
            url: url.parse()?,
            options,
            setup: setup(settings),
        })
    }

    pub(super) async fn connect(&self) -> Result<Session> {
        let connection = self.options.connect().await.map_err(failure)?;
        Session::new(connection, self.setup.clone()).await
    }
}

impl fmt::Display for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (host, port) = (self.options.get_host(), self.options.get_port());
        let database = self.options.get_database().unwrap_or_default();
        write!(f, "mysql://{host}:{port}/{database}")
    }
}

/// Only MariaDB reads `/*M! … */`, and only MySQL `/*!80017 … */`.
fn setup(settings: &Settings) -> SqlStr {
    // The server must not hang up on a connection that the pool would still use.
    let patience = settings
        .max_lifetime
        .min(YEAR - Duration::from_secs(1))
        .as_secs()
        + 1;
    // Past their limits, `group_concat` and MariaDB's recursion cut a result short without an error.
    // At a stricter isolation level, writers also lock the gaps between rows, and deadlock on them.
    let sql = format!(
        "SET NAMES utf8mb4 COLLATE /*M! utf8mb4_nopad_bin */ /*!80017 utf8mb4_0900_bin */,
             sql_mode = concat('{SQL_MODE}' /*M! , ',SIMULTANEOUS_ASSIGNMENT' */),
             time_zone = '+00:00', autocommit = 1, default_storage_engine = InnoDB,
             wait_timeout = greatest(@@wait_timeout, {patience}),
             net_write_timeout = greatest(@@net_write_timeout, {patience}),
             group_concat_max_len = 1073741824,
             /*M! max_recursive_iterations */ /*!80017 cte_max_recursion_depth */ = 4294967295;
         SET SESSION TRANSACTION ISOLATION LEVEL READ COMMITTED"
    );
    AssertSqlSafe(sql).into_sql_str()
}

fn failure(cause: sqlx::Error) -> Error {
    super::translate(Dialect::MySql, &cause)
}
