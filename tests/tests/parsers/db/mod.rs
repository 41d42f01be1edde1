//! SQL, the Rust around it, and what PostgreSQL sends.

mod acl;
mod arrays;
mod placeholders;
mod sources;

use std::env;
use std::io::{self, Write};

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
        if !Sandbox::is_available(dialect) {
            assert!(env::var_os("CI").is_none(), "CI must install {dialect:?}");
            writeln!(io::stderr(), "SKIPPED: {dialect:?} is not installed").ok();
            return None;
        }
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
