//! The program under test, and what stands around it. Everything listens on loopback.

mod chromium;
mod inline;
mod install;
mod nginx;
mod pebble;
mod process;
mod smtp;
mod visitor;

use std::thread;
use std::time::{Duration, Instant};

use oriel::db::{Cluster, Dialect};

use crate::tools::require;

pub(crate) use self::chromium::Chromium;
pub(crate) use self::inline::{Inline, npm_file};
pub(crate) use self::install::{Install, SECRET_KEY};
pub(crate) use self::nginx::{Nginx, lasting_port};
pub(crate) use self::pebble::Pebble;
pub(crate) use self::smtp::{Smtp, Verdict};
pub(crate) use self::visitor::{Page, Visitor};

pub(crate) const ADA: &str = "ada@example.com";
pub(crate) const PASSWORD: &str = "correct horse battery";

/// Longer than anything takes, even on a busy machine.
pub(crate) const PATIENCE: Duration = Duration::from_secs(90);

/// Asks until there is an answer.
#[track_caller]
pub(crate) fn wait_for<T>(what: &str, mut ask: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(answer) = ask() {
            return answer;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        thread::sleep(Duration::from_millis(25));
    }
}

#[track_caller]
pub(crate) fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

/// A PostgreSQL server for one test, if it is installed.
pub(crate) fn postgres() -> Option<Cluster> {
    require("PostgreSQL", Cluster::is_installed()).then(|| Cluster::temporary().unwrap())
}

/// A MariaDB server for one test, if it is installed.
pub(crate) fn mariadb() -> Option<Cluster> {
    require("MariaDB", Cluster::is_installed_for(Dialect::MySql))
        .then(|| Cluster::temporary_for(Dialect::MySql).unwrap())
}

/// A program on the `PATH`, if it is installed.
pub(crate) fn program(name: &str) -> Option<std::path::PathBuf> {
    let path = chromium::find(name);
    require(name, path.is_some());
    path
}
