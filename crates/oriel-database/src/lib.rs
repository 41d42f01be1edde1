//! The [`Database`] plugin: it opens an application's database, migrates it at start, and gives
//! the program its `db` commands and backups. Queries themselves are the job of `oriel-db`.
//!
//! ```
//! use oriel_database::{Database, DbExt};
//! use oriel_dispatch::App;
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> oriel_dispatch::Result {
//! let app = App::new(Default::default())
//!     .variables([("ORIEL_ENV", "test"), ("DATABASE_URL", "sqlite::memory:")])
//!     .plugin(Database::new())
//!     .build()?;
//! app.start().await?;
//! assert_eq!(app.db().query("SELECT 1 + 1").one::<i64>().await?, 2);
//! # Ok(())
//! # }
//! ```

mod backups;
mod check;
mod command;
mod context;
mod location;
mod plugin;
mod schema;

pub use self::context::DbExt;
#[doc(hidden)]
pub use self::location::Offline;
pub use self::plugin::Database;
