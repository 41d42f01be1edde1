use std::{fmt, sync::Arc};

use crate::{
    Dialect, Mode, Query, Result, Settings, Sql,
    block::Kind,
    driver::Target,
    pool::Pool,
    scope::Scope,
    sql::{self, Access},
    turn::Turn,
    usage::Usage,
};

/// A handle to a database: cheap to clone, and shared between threads and runtimes.
///
/// A block passes its body a `Db` too, so a function that takes `&Db` works both on its own and
/// as part of its caller's transaction.
#[derive(Clone)]
pub struct Db {
    pub(crate) pool: Arc<Pool>,
    pub(crate) scope: Option<Arc<Scope>>,
    pub(crate) mode: Mode,
}

impl Db {
    /// Opens `sqlite:PATH`, `sqlite::memory:`, `postgres://…` or `mysql://…` with the default
    /// settings.
    ///
    /// Only the URL is checked. The first query connects, and creates a missing SQLite file.
    pub fn open(url: &str) -> Result<Self> {
        Self::open_with(url, Settings::default())
    }

    /// Like [`open`](Self::open), with settings.
    pub fn open_with(url: &str, settings: Settings) -> Result<Self> {
        Ok(Self::on(Target::parse(url, &settings)?.into(), settings))
    }

    /// A handle with a pool of its own.
    pub(crate) fn on(target: Arc<Target>, settings: Settings) -> Self {
        Self {
            mode: settings.mode,
            pool: Arc::new(Pool::new(target, settings)),
            scope: None,
        }
    }

    /// The kind of database.
    pub fn dialect(&self) -> Dialect {
        self.pool.target.dialect()
    }

    /// A handle to the same connections with another mode, for one call or to keep.
    #[must_use]
    pub fn with_mode(&self, mode: Mode) -> Self {
        Self {
            mode,
            ..self.clone()
        }
    }

    #[doc(hidden)]
    pub fn usage(&self) -> Usage {
        self.pool.usage()
    }

    /// Whether a statement sent now would be part of a transaction.
    pub fn in_transaction(&self) -> bool {
        self.current_scope()
            .is_some_and(|scope| scope.in_transaction)
    }

    /// Starts a statement, with parameters written `$1`, `$2`, ….
    ///
    /// The SQL is a literal, or else wrapped in [`AssertSqlSafe`](crate::AssertSqlSafe).
    pub fn query(&self, sql: impl Sql) -> Query<'_> {
        Query::new(self, sql.into_text())
    }

    /// Runs several statements without parameters, such as a schema, in one transaction.
    /// MySQL commits each change of schema by itself, so there such a script runs in none.
    pub async fn script(&self, sql: impl Sql) -> Result<()> {
        let sql = sql.into_text();
        let outline = sql::check_script(sql.as_str(), self.dialect())?;
        outline.check_place(self.in_transaction())?;
        let kind = match outline.commits_itself {
            true => Kind::Run,
            false => Kind::Transaction,
        };
        let script = async move |tx: &Db| {
            let (turn, mut lease) = Turn::take(tx, Access::Write).await?;
            let mut result = lease.connection().script(sql).await;
            if result.is_ok() {
                result = lease.connection().forget_statements().await;
            }
            turn.finish(lease, Access::Write, result)
        };
        let result = self.block(kind, script).await;
        // Prepared statements remember their columns, which the script may have changed.
        self.pool.retire();
        result
    }

    /// Closes the connections. Work that has one finishes; any other fails as unavailable.
    pub async fn close(&self) {
        self.pool.close().await;
    }

    pub(crate) fn current_scope(&self) -> Option<Arc<Scope>> {
        Scope::current(&self.pool, self.scope.as_ref())
    }
}

/// Where the database is, without user name or password.
impl fmt::Display for Db {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pool.target.fmt(f)
    }
}

impl fmt::Debug for Db {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Db({self})")
    }
}
