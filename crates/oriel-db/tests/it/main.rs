//! Tests against real SQLite files and PostgreSQL servers.

#[macro_use]
mod support;

mod blocks;
mod faults;
mod fixtures;
mod migrations;
mod pool;
mod queries;
mod sandboxes;
