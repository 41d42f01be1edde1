//! SQLite's catalogue, locks and SQL.

use std::{
    fs::{self, File, TryLockError},
    path::Path,
};

use futures_util::{
    FutureExt,
    future::{err, ok},
};
use tokio::time::sleep;

use super::{Catalogue, Engine, HISTORY_TABLE, PAUSE, Phrases, Task, empty, execute, list, names};
use crate::{
    BoxError, Changes, Db, Error, ErrorKind, Result, Value,
    driver::Target,
    files::failure,
    schema::{self, Column, Table},
    sql::quote,
};

pub(super) struct Sqlite;

const CATALOGUE: Catalogue = Catalogue {
    tables: "SELECT name FROM pragma_table_list
             WHERE schema = 'main' AND type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY name",
    columns: "SELECT name, type, pk > 0, NULL FROM pragma_table_info($1) ORDER BY cid",
    foreign_keys: r#"SELECT "table", NULL FROM pragma_foreign_key_list($1)"#,
    drops: r#"SELECT format('DROP %s "%w"', iif(type = 'view', 'VIEW', 'TABLE'), name)
              FROM pragma_table_list
              WHERE schema = 'main' AND type <> 'shadow' AND name NOT GLOB 'sqlite_*'
              ORDER BY type DESC"#,
};

const PHRASES: Phrases = Phrases {
    now_millis: "CAST(unixepoch('subsec') * 1000 AS INTEGER)",
    // Its one writer has every row.
    skip_locked: "",
    unless_duplicate: "ON CONFLICT DO NOTHING",
    returning_id: "RETURNING id",
    notify: None,
    history_table: HISTORY_TABLE,
};

impl Engine for Sqlite {
    fn catalogue(&self) -> &'static Catalogue {
        &CATALOGUE
    }

    fn phrases(&self) -> &'static Phrases {
        &PHRASES
    }

    fn among(&self, _: &[i64]) -> String {
        "IN (SELECT value FROM json_each($1))".into()
    }

    fn rolls_back_schema(&self) -> bool {
        true
    }

    /// SQLite alters a table by copying and dropping it, and the drop would cascade. The keys are
    /// checked before the commit instead.
    fn before_migrating<'a>(&self, db: &'a Db) -> Task<'a> {
        execute(db, "PRAGMA foreign_keys = OFF").boxed()
    }

    /// Its transactions exclude each other.
    fn try_lock<'a>(&self, _: &'a Db) -> Task<'a, bool> {
        ok(true).boxed()
    }

    fn locked<'a>(&self, db: &'a Db, work: Task<'a, Changes>) -> Task<'a, Changes> {
        Box::pin(async move {
            let Target::Sqlite(file) = &*db.pool.target else {
                unreachable!("an engine is given handles of its own dialect");
            };
            let _locked = lock_beside(file.options.get_filename()).await?;
            work.await
        })
    }

    fn drop_everything<'a>(&self, db: &'a Db) -> Task<'a> {
        schema::drop_everything(db).boxed()
    }

    fn check_foreign_keys<'a>(&self, tx: &'a Db) -> Task<'a> {
        Box::pin(async move {
            let orphans = r#"SELECT "table", rowid, parent FROM pragma_foreign_key_check LIMIT 1"#;
            let orphan: Option<(String, Option<i64>, String)> =
                tx.query(orphans).optional().await?;
            let Some((table, id, parent)) = orphan else {
                return Ok(());
            };
            let row = id.map_or_else(|| "a row".into(), |id| format!("the row with rowid {id}"));
            let (table, parent) = (quote(&table), quote(&parent));
            let message =
                format!("{row} of {table} violates a foreign key: its row in {parent} is missing");
            Err(Error::new(ErrorKind::ForeignKeyViolation, message))
        })
    }

    fn in_snapshot<'a>(&self, db: &'a Db, work: Task<'a, String>) -> Task<'a, String> {
        db.transaction(async move |_| work.await).boxed()
    }

    fn dumped(&self, _: &Column, name: String) -> String {
        name
    }

    fn refill<'a>(&self, tx: &'a Db, tables: &'a [&'a Table], fill: Task<'a>) -> Task<'a> {
        Box::pin(async move {
            execute(tx, "PRAGMA defer_foreign_keys = ON").await?;
            for table in tables.iter().rev() {
                empty(tx, table).await?;
            }
            fill.await?;
            Self.check_foreign_keys(tx).await
        })
    }

    fn insert(&self, table: &Table, columns: &[&Column]) -> String {
        let table = quote(&table.name);
        if columns.is_empty() {
            return format!("INSERT INTO {table} DEFAULT VALUES");
        }
        let values = list((1..=columns.len()).map(|number| format!("${number}")));
        format!("INSERT INTO {table} ({}) VALUES ({values})", names(columns))
    }

    fn inserted<'v>(&self, _: &Column, value: Value<'v>) -> Result<Value<'v>, BoxError> {
        Ok(value)
    }

    fn restart_keys<'a>(&self, tx: &'a Db, table: &'a Table) -> Task<'a> {
        Box::pin(async move {
            let counters = "SELECT name FROM sqlite_schema WHERE name = 'sqlite_sequence'";
            if tx.query(counters).optional::<String>().await?.is_some() {
                let forget = tx.query("DELETE FROM sqlite_sequence WHERE name = $1");
                forget.bind(&table.name).execute().await?;
            }
            Ok(())
        })
    }

    fn create_database<'a>(&self, _: &'a Db, _: &'a str) -> Task<'a> {
        no_server()
    }

    fn drop_database<'a>(&self, _: &'a Db, _: &'a str) -> Task<'a> {
        no_server()
    }
}

fn no_server() -> Task<'static> {
    err(Error::new(ErrorKind::Usage, "SQLite has no server")).boxed()
}

async fn lock_beside(database: &Path) -> Result<File> {
    let path = database.with_added_extension("migration-lock");
    let failure = failure(ErrorKind::Migration, &path);
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(&failure)?;
    }
    let file = File::create(&path).map_err(&failure)?;
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::WouldBlock) => sleep(PAUSE).await,
            Err(TryLockError::Error(cause)) => return Err(failure(cause)),
        }
    }
}
