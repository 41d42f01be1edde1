//! The test kit, tested: each assertion both passes and fails where it should.

mod assertions;
mod client;
mod forms;
mod jobs;
mod live;
mod mail;
mod reading;
mod sandbox;
mod selection;
mod support;
mod templates;
