//! Versioned changes to the schema.

mod apply;
mod batch;
mod changes;
mod create;
mod history;
mod source;
mod status;
mod stepwise;

use std::{collections::BTreeMap, path::Path, sync::Arc};

pub use changes::Changes;
pub(crate) use history::TABLE as HISTORY_TABLE;
use source::{Migration, Undecoded};
pub use status::{MigrationState, Status, StatusEntry};

use crate::{Dialect, Error, ErrorKind, Result, files};

/// SQL files that build a schema step by step, from one or more owners.
///
/// | File | Holds |
/// |---|---|
/// | `1_books.sql` | version 1, for every database |
/// | `1_books.sqlite.sql`, `.postgres.sql`, `.mysql.sql` | the same for one database, used instead |
/// | `1_books.down.sql`, `1_books.postgres.down.sql` | how to undo it; optional |
///
/// A file that starts with the comment `-- no-transaction` runs statement by statement. On
/// MySQL, so does every file that changes the schema.
///
/// Each owner, such as `"app"` or `"oriel_session"`, numbers its versions on its own.
#[derive(Clone, Debug, Default)]
pub struct Migrations {
    owners: Vec<Arc<Owner>>,
}

#[derive(Debug)]
struct Owner {
    name: String,
    migrations: BTreeMap<i64, Migration>,
}

impl Migrations {
    /// Takes one owner's files as (name, text). Files that do not end in `.sql` are ignored.
    pub fn new(
        owner: &str,
        files: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>,
    ) -> Result<Self> {
        let mut migrations = BTreeMap::new();
        for (name, text) in files {
            source::add(&mut migrations, name.as_ref(), text.as_ref(), None)?;
        }
        Ok(Self::of(owner, migrations))
    }

    /// Like [`new`](Self::new), from bytes. A file that is neither UTF-8 nor marked as UTF-16 is
    /// refused when it would have to run.
    #[doc(hidden)]
    pub fn from_bytes(
        owner: &str,
        files: impl IntoIterator<Item = (String, impl AsRef<[u8]>)>,
    ) -> Result<Self> {
        let mut migrations = BTreeMap::new();
        for (name, bytes) in files {
            let bytes = bytes.as_ref();
            let (text, undecoded) = match files::decode(bytes) {
                Ok(text) => (text, None),
                Err(fault) => {
                    let file = Undecoded {
                        bytes: bytes.into(),
                        fault: fault.to_string(),
                    };
                    (String::from_utf8_lossy(bytes).into(), Some(file))
                }
            };
            source::add(&mut migrations, &name, &text, undecoded)?;
        }
        Ok(Self::of(owner, migrations))
    }

    fn of(owner: &str, migrations: BTreeMap<i64, Migration>) -> Self {
        let name = owner.into();
        Self {
            owners: vec![Arc::new(Owner { name, migrations })],
        }
    }

    /// Reads one owner's files from a folder.
    pub fn from_dir(owner: &str, folder: impl AsRef<Path>) -> Result<Self> {
        Self::new(
            owner,
            files::read_folder(folder.as_ref(), "sql", ErrorKind::Migration)?,
        )
    }

    /// Adds the owners of `later`, whose migrations run after these. An owner that is already
    /// here is replaced, and keeps its place.
    #[must_use]
    pub fn and(mut self, later: Self) -> Self {
        for owner in later.owners {
            match self
                .owners
                .iter_mut()
                .find(|known| known.name == owner.name)
            {
                Some(known) => *known = owner,
                None => self.owners.push(owner),
            }
        }
        self
    }
}

fn error(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Migration, message)
}

/// `1_books`, as a file's name starts.
fn label(version: i64, name: &str) -> String {
    format!("{version}_{name}")
}

impl Owner {
    fn script(
        &self,
        version: i64,
        direction: source::Direction,
        dialect: Dialect,
    ) -> Result<&source::Script> {
        self.migrations[&version]
            .script(direction, dialect)
            .map_err(|error| error.at(&self.name))
    }
}
