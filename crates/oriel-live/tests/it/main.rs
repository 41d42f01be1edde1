//! Streams, as a client on a loopback socket sees them.

#![cfg(unix)]

#[macro_use]
mod support;

#[path = "../../../oriel-db/tests/it/bouncer.rs"]
mod bouncer;
mod commits;
mod events;
mod languages;
mod replay;
mod streams;
#[path = "../../../../tests/shared/tools.rs"]
mod tools;
