//! SQL-first database access for Oriel: SQLite, PostgreSQL and MySQL, transactions, migrations,
//! fixtures.
//!
//! SQL and row structs are written once, and the URL chooses the database.
//!
//! ```
//! use oriel_db::{Db, FromRow, Migrations, Result};
//!
//! #[derive(FromRow)]
//! struct Book {
//!     title: String,
//!     rating: Option<u8>,
//! }
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<()> {
//! let db = Db::open("sqlite::memory:")?;
//! let schema = [("1_books.sql", "CREATE TABLE books (title TEXT NOT NULL, rating INTEGER)")];
//! Migrations::new("app", schema)?.migrate(&db).await?;
//!
//! db.transaction(async |tx| {
//!     tx.query("INSERT INTO books VALUES ($1, $2)").bind("Emma").bind(5).execute().await
//! })
//! .await?;
//!
//! let book: Book = db.query("SELECT title, rating FROM books").one().await?;
//! assert_eq!((book.title.as_str(), book.rating), ("Emma", Some(5)));
//! # Ok(())
//! # }
//! ```

mod backup;
mod block;
mod check;
mod db;
mod dialect;
mod driver;
mod engine;
mod error;
mod files;
mod fixtures;
mod grants;
mod installed;
mod lease;
mod listen;
mod migrate;
mod native;
mod pool;
mod query;
mod queueing;
mod row;
mod rows;
mod sandbox;
mod schema;
mod scope;
mod settings;
mod sql;
mod text;
mod turn;
mod usage;
mod value;

#[doc(hidden)]
pub use backup::{Backups, Scratch};
#[doc(hidden)]
pub use check::{QueryAt, QueryCheck};
pub use db::Db;
pub use dialect::Dialect;
#[doc(hidden)]
pub use dialect::PerDialect;
pub use error::{BoxError, Error, ErrorKind, Result};
pub use fixtures::{Fixtures, Loaded};
pub use grants::{Grant, ObjectGrants, Privilege};
#[doc(hidden)]
pub use listen::{Heard, Listener};
pub use migrate::{Changes, MigrationState, Migrations, Status, StatusEntry};
pub use native::{NativeConnection, NativePool};
#[doc(hidden)]
pub use oriel_db_derive::FacadeFromRow;
pub use oriel_db_derive::FromRow;
pub use query::Query;
pub use row::{FromRow, Row};
pub use rows::Rows;
pub use rust_decimal::Decimal;
#[doc(hidden)]
pub use sandbox::DevelopmentServer;
pub use sandbox::{Cluster, Sandbox};
pub use settings::{Mode, Pooler, Settings};
/// For [`Db::native`].
pub use sqlx;
pub use text::{AssertSqlSafe, Sql};
pub use value::{ArrayItem, FromSql, Json, SqlType, ToSql, Value};
