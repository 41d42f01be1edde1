//! SQL, the Rust around it, and what PostgreSQL sends.

mod acl;
mod arrays;
mod placeholders;
mod sources;

use oriel::actix_web::rt::{System, SystemRunner};
use oriel::db::{Dialect, Sandbox};

/// An empty database, for tests that are not async.
struct Database {
    db: Sandbox,
    system: SystemRunner,
}

impl Database {
    /// `None` if its server is not installed.
    fn of(dialect: Dialect) -> Option<Self> {
        crate::tools::require(format!("{dialect:?}"), Sandbox::is_available(dialect))
            .then_some(())?;
        let system = System::new();
        let db = system.block_on(Sandbox::empty(dialect)).unwrap();
        Some(Self { db, system })
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        self.system.block_on(self.db.close());
    }
}
