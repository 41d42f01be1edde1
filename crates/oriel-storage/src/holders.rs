//! The columns that hold files, as the database's own foreign keys name them.

use std::sync::{Arc, MutexGuard, PoisonError};

use oriel_db::{FromRow, PerDialect};
use oriel_dispatch::{Error, Result};
use oriel_view::did_you_mean;

use crate::FileStore;

const SQLITE: &str = r#"
    SELECT t.name || '.' || k."from" AS name,
           format('"%w"', t.name) AS quoted_table, format('"%w"', k."from") AS quoted_column
    FROM sqlite_schema t, pragma_foreign_key_list(t.name) k
    WHERE t.type = 'table' AND lower(k."table") = 'oriel_files'"#;

const POSTGRES: &str = "
    SELECT relname || '.' || attname AS name,
           CAST(CAST(conrelid AS regclass) AS TEXT) AS quoted_table,
           quote_ident(attname) AS quoted_column
    FROM pg_constraint
    JOIN pg_class ON pg_class.oid = conrelid
    JOIN pg_attribute ON attrelid = conrelid AND attnum = conkey[1]
    WHERE confrelid = CAST('oriel_files' AS regclass) AND conparentid = 0";

const MYSQL: &str = "
    SELECT concat(table_name, '.', column_name) AS name,
           concat('`', replace(table_name, '`', '``'), '`') AS quoted_table,
           concat('`', replace(column_name, '`', '``'), '`') AS quoted_column
    FROM information_schema.key_column_usage
    WHERE table_schema = database() AND referenced_table_schema = database()
      AND referenced_table_name = 'oriel_files'";

const HOLDERS: PerDialect<&str> = PerDialect {
    sqlite: SQLITE,
    postgres: POSTGRES,
    mysql: MYSQL,
};

/// How to declare a column that holds files.
const DECLARATION: PerDialect<&str> = PerDialect {
    sqlite: "TEXT REFERENCES oriel_files",
    postgres: "TEXT REFERENCES oriel_files",
    mysql: "VARCHAR(512) REFERENCES oriel_files (handle)",
};

#[derive(FromRow)]
pub(crate) struct Holder {
    /// `table.column`
    pub(crate) name: String,
    quoted_table: String,
    quoted_column: String,
}

impl Holder {
    /// The condition that this column holds a row of `oriel_files`.
    pub(crate) fn holds(&self) -> String {
        let (table, column) = (&self.quoted_table, &self.quoted_column);
        format!("EXISTS (SELECT 1 FROM {table} h WHERE h.{column} = oriel_files.handle)")
    }
}

#[derive(Default)]
pub(crate) struct Holders(pub(crate) Vec<Holder>);

impl Holders {
    /// The condition that any column holds a row of `oriel_files`.
    pub(crate) fn hold(&self) -> String {
        let conditions: Vec<_> = self.0.iter().map(Holder::holds).collect();
        match conditions.is_empty() {
            true => "FALSE".to_owned(),
            false => format!("({})", conditions.join(" OR ")),
        }
    }

    fn named(&self, column: &str) -> Option<String> {
        let mut names = self.0.iter().map(|holder| &holder.name);
        names
            .find(|name| name.eq_ignore_ascii_case(column))
            .cloned()
    }
}

impl<'a> FileStore<'a> {
    /// As they were when last read. Another process may have migrated since.
    pub(crate) fn known_holders(self) -> Arc<Holders> {
        Arc::clone(&self.remembered())
    }

    pub(crate) async fn read_holders(self) -> Result<Arc<Holders>> {
        let sql = HOLDERS.of(self.db.dialect());
        let holders = Arc::new(Holders(self.db.query(sql).all().await?));
        *self.remembered() = Arc::clone(&holders);
        Ok(holders)
    }

    /// The column's name as the database spells it. A file in a column without the foreign key
    /// would look as if no row held it.
    pub(crate) async fn holder(self, column: &str) -> Result<String> {
        if let Some(name) = self.known_holders().named(column) {
            return Ok(name);
        }
        let holders = self.read_holders().await?;
        holders.named(column).ok_or_else(|| {
            let hint = did_you_mean(column, holders.0.iter().map(|holder| &holder.name));
            let declaration = DECLARATION.of(self.db.dialect());
            Error::internal(format!(
                "`{column}` is not a `table.column` declared `{declaration}`{hint}"
            ))
        })
    }

    fn remembered(self) -> MutexGuard<'a, Arc<Holders>> {
        (self.state.holders.lock()).unwrap_or_else(PoisonError::into_inner)
    }
}
