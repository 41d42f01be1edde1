//! The way down to sqlx, for `query!` and for what only one database can do.

use sqlx::{
    Connection as _, Executor as _, PgConnection, PgPool, SqlStr, SqliteConnection, SqlitePool,
    pool::PoolOptions,
};

use crate::{
    Db, Error, ErrorKind, Result, Settings,
    driver::{self, Connection, Target},
    sql::Access,
    turn::Turn,
};

/// sqlx's connection, as [`Db::native`] lends it.
#[derive(Debug)]
#[non_exhaustive]
pub enum NativeConnection<'a> {
    /// To SQLite.
    Sqlite(&'a mut SqliteConnection),
    /// To PostgreSQL.
    Postgres(&'a mut PgConnection),
    /// To MySQL or MariaDB.
    #[cfg(feature = "mysql")]
    MySql(&'a mut sqlx::MySqlConnection),
}

/// sqlx's pool, as [`Db::native_pool`] returns it.
#[derive(Clone)]
#[non_exhaustive]
pub enum NativePool {
    /// For SQLite.
    Sqlite(SqlitePool),
    /// For PostgreSQL.
    Postgres(PgPool),
    /// For MySQL or MariaDB.
    #[cfg(feature = "mysql")]
    MySql(sqlx::MySqlPool),
}

/// sqlx's pool would print its password.
impl std::fmt::Debug for NativePool {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("NativePool").finish_non_exhaustive()
    }
}

impl Db {
    /// Lends sqlx's connection to `body`, as part of the enclosing transaction if there is one.
    /// It counts as a write. `body` must begin no transaction inside that one, and leave none of
    /// its own open. Behind a pooler that shares connections, it always runs in a transaction.
    pub async fn native<T>(
        &self,
        body: impl AsyncFnOnce(NativeConnection<'_>) -> sqlx::Result<T>,
    ) -> Result<T> {
        let (turn, mut lease) = Turn::take(self, Access::Write).await?;
        let result = match lease.connection() {
            Connection::Sqlite(session) => match session.native().await {
                Ok(connection) => body(NativeConnection::Sqlite(connection)).await,
                Err(cause) => Err(cause),
            },
            Connection::Postgres(session) if session.is_shared() && !turn.in_transaction() => {
                on_one_backend(session.native(), body).await
            }
            Connection::Postgres(session) => {
                body(NativeConnection::Postgres(session.native())).await
            }
            #[cfg(feature = "mysql")]
            Connection::MySql(session) => body(NativeConnection::MySql(session.native())).await,
        };
        let result = result.map_err(|cause| driver::translate(self.dialect(), &cause));
        if result
            .as_ref()
            .is_err_and(|error| error.code().is_some() || error.is_connection_lost())
        {
            return turn.finish(lease, Access::Write, result);
        }
        // `body` may have swallowed an error that aborted the transaction. Or it ended it: sqlx
        // does not know of it, and commits it with one of its own.
        let probe = SqlStr::from_static("SAVEPOINT oriel; RELEASE SAVEPOINT oriel");
        let sound = match turn.in_transaction() {
            true => lease.connection().script(probe).await,
            false => Ok(()),
        };
        let sound = sound.map_err(|error| match error.code() {
            Some("25P01" | "1305") => Error::new(
                ErrorKind::Usage,
                "the body of `Db::native` ended the transaction around it; put it in \
                 `Db::savepoint` rather than begin a transaction through sqlx",
            ),
            _ => error,
        });
        turn.finish(lease, Access::Write, sound).and(result)
    }

    /// An sqlx pool on the same database, for libraries that ask for one. It is made on first
    /// use, has connections of its own, and takes no part in blocks.
    ///
    /// # Panics
    ///
    /// Outside a Tokio runtime.
    pub fn native_pool(&self) -> &NativePool {
        let settings = &self.pool.settings;
        self.pool.native.get_or_init(|| match &*self.pool.target {
            Target::Sqlite(file) => {
                NativePool::Sqlite(options(settings).connect_lazy_with(file.options.clone()))
            }
            Target::Postgres(server) => {
                NativePool::Postgres(options(settings).connect_lazy_with(server.native_options()))
            }
            #[cfg(feature = "mysql")]
            Target::MySql(server) => {
                let setup = server.setup.clone();
                let pool = options::<sqlx::MySql>(settings).after_connect(move |connection, _| {
                    let setup = setup.clone();
                    Box::pin(async move { connection.execute(setup).await.map(drop) })
                });
                NativePool::MySql(pool.connect_lazy_with(server.options.clone()))
            }
        })
    }
}

/// sqlx prepares and runs a statement in two exchanges, between which a pooler may switch.
async fn on_one_backend<T>(
    connection: &mut PgConnection,
    body: impl AsyncFnOnce(NativeConnection<'_>) -> sqlx::Result<T>,
) -> sqlx::Result<T> {
    let mut transaction = connection.begin().await?;
    let result = match body(NativeConnection::Postgres(&mut transaction)).await {
        // After an error that `body` swallowed, the commit would be a silent rollback.
        Ok(value) => transaction.execute("SELECT 1").await.map(|_| value),
        failed => failed,
    };
    match result {
        Ok(_) => transaction.commit().await?,
        Err(_) => transaction.rollback().await?,
    }
    result
}

fn options<DB: sqlx::Database>(settings: &Settings) -> PoolOptions<DB> {
    PoolOptions::new()
        .max_connections(settings.pool_size.get().into())
        .acquire_timeout(settings.acquire_timeout)
        .max_lifetime(settings.max_lifetime)
}
