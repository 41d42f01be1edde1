//! Rows that wait to be inserted together. A statement costs two switches of thread, which take
//! longer than SQLite does to insert a row.

use sqlx::{AssertSqlSafe, SqlSafeStr, SqlStr, sqlite::SqliteArguments};

use crate::{BoxError, Dialect, Value, sql};

const MOST_ROWS: usize = 32;
const MOST_BYTES: usize = 256 << 10;

/// The rows of one `INSERT … VALUES` that has been given again and again.
pub(super) struct Gathered {
    pub(super) sql: String,
    arguments: SqliteArguments,
    rows: usize,
    bytes: usize,
}

impl Gathered {
    pub(super) fn new(sql: String) -> Self {
        Self {
            sql,
            arguments: SqliteArguments::default(),
            rows: 0,
            bytes: 0,
        }
    }

    pub(super) fn push(&mut self, row: Vec<Value<'_>>) -> Result<(), BoxError> {
        for value in row {
            self.bytes += match &value {
                Value::Text(text) | Value::Json(text) => text.len(),
                Value::Bytes(bytes) => bytes.len(),
                _ => 0,
            };
            super::bind(&mut self.arguments, value)?;
        }
        self.rows += 1;
        Ok(())
    }

    pub(super) fn is_full(&self) -> bool {
        self.rows >= MOST_ROWS || self.bytes >= MOST_BYTES
    }

    /// One statement for the rows so far, if there are any.
    pub(super) fn take(&mut self) -> Option<(SqlStr, Option<SqliteArguments>)> {
        let (rows, arguments) = (self.rows, std::mem::take(&mut self.arguments));
        (self.rows, self.bytes) = (0, 0);
        let (insert, row) = self.sql.split_once(" VALUES ").filter(|_| rows > 0)?;
        let (mut unnumbered, mut end) = (String::new(), 0);
        for (_, place) in sql::parameters(row, Dialect::Sqlite) {
            unnumbered.extend([&row[end..place.start], "?"]);
            end = place.end;
        }
        unnumbered.push_str(&row[end..]);
        let sql = format!("{insert} VALUES {}", vec![&*unnumbered; rows].join(", "));
        Some((AssertSqlSafe(sql).into_sql_str(), Some(arguments)))
    }
}
