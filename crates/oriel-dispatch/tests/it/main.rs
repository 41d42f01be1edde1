//! The core, as a client on a loopback socket sees it.

mod compression;
mod conditional;
mod config;
mod connections;
mod cookies;
mod errors;
mod files;
mod flow;
mod formats;
mod forms;
mod limits;
mod operations;
mod redirects;
mod routing;
mod security;
mod support;
mod uploads;
