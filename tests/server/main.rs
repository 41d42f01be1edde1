//! The `bookshelf` program, run as its own process with real sockets, databases and a browser.

#![cfg(unix)]

mod browser;
mod commands;
mod mail;
mod pages;
mod postgres;
mod production;
mod shutdown;
mod support;
