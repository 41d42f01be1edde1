//! Stored files, through a real server.

#[cfg(feature = "s3")]
mod bucket;
mod config;
mod downloads;
mod images;
mod lifetime;
#[cfg(target_os = "linux")]
mod memory;
mod support;
#[path = "../../../../tests/shared/tools.rs"]
mod tools;
mod uploads;
