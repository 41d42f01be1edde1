//! Tests against real SQLite files, and PostgreSQL and MariaDB servers.

#[macro_use]
mod support;

mod arrays;
mod backups;
mod blocks;
mod bouncer;
mod cancelling;
mod casts;
mod checking;
mod chosen_rows;
mod decimals;
mod development;
mod failover;
mod faults;
mod fixtures;
mod gathering;
mod grants;
mod isn;
mod listening;
mod migrations;
#[cfg(feature = "mysql")]
mod mysql;
mod pool;
mod poolers;
mod portable;
mod queries;
mod sandboxes;
mod schema_changes;
mod stepwise;
mod streams;
mod tls;
#[path = "../../../../tests/shared/tools.rs"]
mod tools;
