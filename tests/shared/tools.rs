//! The outside tools that tests need. Each crate's tests take this file in by its path.

use std::fmt::Display;
use std::io::{Write, stderr};
use std::{env, thread};

/// Whether a test can go on. Without its tool it is said to be skipped, or fails if `CI` is set.
pub(crate) fn require(tool: impl Display, is_installed: bool) -> bool {
    if !is_installed {
        assert!(env::var_os("CI").is_none(), "CI must install {tool}");
        let test = thread::current();
        let name = test.name().unwrap_or("a test");
        // Unlike `eprintln!`, this is not captured.
        let _ = writeln!(stderr(), "SKIPPED: {name}: {tool} is not installed");
    }
    is_installed
}
