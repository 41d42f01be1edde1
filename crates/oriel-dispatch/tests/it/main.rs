//! The core, as a client on a loopback socket sees it.

mod bundles;
mod compression;
mod conditional;
mod config;
mod connections;
mod cookies;
mod cors;
mod errors;
mod files;
mod flow;
mod formats;
mod forms;
mod input;
mod limits;
mod middleware;
mod operations;
mod redirects;
mod routing;
mod security;
mod streams;
mod support;
mod uploads;
