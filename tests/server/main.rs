//! The `bookshelf` program, run as its own process with real sockets, databases and a browser.

#![cfg(unix)]

mod acme;
mod backups;
mod browser;
mod commands;
mod cors;
mod database;
#[cfg(not(debug_assertions))]
mod embedded;
mod files;
mod htmx;
mod live;
mod mail;
mod metrics;
mod pages;
mod postgres;
mod production;
mod proxy;
mod shutdown;
mod sockets;
mod stored;
mod support;
#[path = "../shared/tools.rs"]
mod tools;
mod websocket;
