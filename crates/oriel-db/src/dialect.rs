use std::fmt;

/// A kind of database.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Dialect {
    /// SQLite, built into the binary.
    Sqlite,
    /// PostgreSQL.
    Postgres,
    /// MySQL or MariaDB. Connecting to one needs the feature `mysql`.
    MySql,
}

impl Dialect {
    /// The dialect that [`Display`](fmt::Display) spells this way, in any letter case.
    pub(crate) fn from_name(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "sqlite" => Some(Self::Sqlite),
            "postgres" | "postgresql" => Some(Self::Postgres),
            "mysql" | "mariadb" => Some(Self::MySql),
            _ => None,
        }
    }
}

/// `sqlite`, `postgres` or `mysql`, as in URLs and the names of migration files.
impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Sqlite => "sqlite",
            Self::Postgres => "postgres",
            Self::MySql => "mysql",
        })
    }
}

/// One value for each kind of database. Oriel's crates use it in place of a `match`, whose `_` arm
/// would quietly give a new database another's SQL.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct PerDialect<T> {
    pub sqlite: T,
    pub postgres: T,
    pub mysql: T,
}

impl<T> PerDialect<T> {
    #[doc(hidden)]
    pub fn of(self, dialect: Dialect) -> T {
        match dialect {
            Dialect::Sqlite => self.sqlite,
            Dialect::Postgres => self.postgres,
            Dialect::MySql => self.mysql,
        }
    }
}
