//! The core, as a client on a loopback socket sees it.

mod config;
mod errors;
mod files;
mod flow;
mod formats;
mod forms;
mod limits;
mod operations;
mod routing;
mod security;
mod support;
