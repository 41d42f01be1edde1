//! Copies of a whole database, and putting one back.

mod file;
#[cfg(feature = "mysql")]
mod mysql;
mod postgres;
mod program;
mod scratch;
mod server;
mod sqlite;

use std::{
    fs::File,
    path::{Path, PathBuf},
};

use chrono::Utc;
use futures_util::future::LocalBoxFuture;

use program::Programs;
pub use scratch::Scratch;
use server::OnServer;

use crate::{Db, Error, ErrorKind, PerDialect, Result, driver::Target};

type Task<'a, T = ()> = LocalBoxFuture<'a, Result<T>>;

/// How one kind of database is copied and replaced.
trait Method {
    /// Whether the database itself keeps something at this path.
    fn occupies(&self, path: &Path) -> bool;

    /// Fills an empty file with the database as of one moment, while others go on writing.
    fn write<'a>(&'a self, copy: &'a Path) -> Task<'a>;

    /// Reads a copy to its end, and fails unless it is whole.
    fn verify<'a>(&'a self, copy: &'a Path) -> Task<'a, Contents>;

    /// Verifies `file`, and puts it in the database's place. Returns where the old one is kept.
    fn restore<'a>(
        &'a self,
        file: &'a Path,
        keep_in: Option<&'a Path>,
    ) -> Task<'a, Option<PathBuf>>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Contents {
    Tables,
    Nothing,
}

/// Takes and restores one database's backups, on connections of its own. It is glue between
/// Oriel's crates. Its futures block on files, so they belong in a command or a job.
#[derive(Debug)]
pub struct Backups {
    db: Db,
    programs: Programs,
}

impl Backups {
    /// A server's own programs are looked for in the folder `programs`, if one is given.
    pub fn new(db: &Db, programs: Option<PathBuf>) -> Self {
        Self {
            db: db.clone(),
            programs: Programs(programs),
        }
    }

    /// What suits the end of a backup's name.
    pub fn extension(&self) -> &'static str {
        extension(&self.db)
    }

    /// Writes a verified copy, for its owner alone, and returns its length. On any failure, `file`
    /// stays as it was.
    pub async fn save(&self, file: &Path) -> Result<u64> {
        let save = async |method: &dyn Method| {
            let place = file::destination(file)?;
            refuse_own(method, &place)?;
            let copy = Scratch::beside(&place)?;
            method.write(copy.path()).await?;
            let contents = method.verify(copy.path()).await;
            match contents.map_err(|error| error.at("the copy"))? {
                Contents::Tables => copy.move_to(&place),
                // A database that has been lost must not take its last backup with it.
                Contents::Nothing => Err(failure(format!("{} has no tables", self.db))),
            }
        };
        let place = format!("cannot back up to {}", file.display());
        (self.with_method(save).await).map_err(|error| error.at(place))
    }

    /// Replaces the database with a backup, unless that is unsound or the database is in use.
    ///
    /// Returns where the replaced one is kept, if there was any. SQLite's file stays in its folder.
    /// A server's database is dumped into `keep_in`, and without that is not kept.
    pub async fn restore(&self, file: &Path, keep_in: Option<&Path>) -> Result<Option<PathBuf>> {
        let restore = async |method: &dyn Method| {
            let source = file.canonicalize().map_err(failure)?;
            refuse_own(method, &source)?;
            file::require_kind(&source, self.db.dialect())?;
            method.restore(&source, keep_in).await
        };
        self.with_method(restore).await
    }

    /// Has restores refused for as long as the returned file is open. A server needs none, since
    /// it knows who is connected.
    pub fn hold_off_restores(&self) -> Result<Option<File>> {
        match &*self.db.pool.target {
            Target::Sqlite(file) => sqlite::Sqlite::new(file).share(),
            _ => Ok(None),
        }
    }

    async fn with_method<T>(&self, work: impl AsyncFnOnce(&dyn Method) -> Result<T>) -> Result<T> {
        let (target, programs) = (&self.db.pool.target, &self.programs);
        let db = &Db::on(target.clone(), self.db.pool.settings.clone().pool_size(1));
        let result = match &**target {
            Target::Sqlite(file) => work(&sqlite::Sqlite::new(file)).await,
            Target::Postgres(server) => {
                work(&OnServer(db, postgres::Postgres::new(db, server, programs))).await
            }
            #[cfg(feature = "mysql")]
            Target::MySql(server) => {
                work(&OnServer(db, mysql::MySql::new(db, server, programs))).await
            }
        };
        db.close().await;
        result
    }
}

impl Contents {
    fn of(has_tables: bool) -> Self {
        match has_tables {
            true => Self::Tables,
            false => Self::Nothing,
        }
    }

    fn require_tables(self) -> Result<()> {
        match self {
            Self::Tables => Ok(()),
            Self::Nothing => Err(failure("it holds no tables")),
        }
    }
}

fn extension(db: &Db) -> &'static str {
    let extensions = PerDialect {
        sqlite: "sqlite3",
        postgres: "dump",
        mysql: "sql",
    };
    extensions.of(db.dialect())
}

fn refuse_own(method: &dyn Method, path: &Path) -> Result<()> {
    match method.occupies(path) {
        true => Err(failure("that is the database's own file")),
        false => Ok(()),
    }
}

/// Part of the name of what a restore replaces now.
fn replaced_now() -> String {
    format!("replaced-{}", Utc::now().format("%Y%m%dT%H%M%S%.3fZ"))
}

fn failure(cause: impl ToString) -> Error {
    Error::new(ErrorKind::Other, cause.to_string())
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    failure(format!("it is cut short or damaged: {cause}"))
}

fn in_use(db: impl std::fmt::Display, by: &str) -> Error {
    let message = format!("{db} is in use by {by}; stop the application and its workers first");
    Error::new(ErrorKind::Unavailable, message)
}
