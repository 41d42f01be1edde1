//! Jobs and schedules, on real databases and in real processes.

mod failures;
mod faults;
mod page;
mod queueing;
mod schedules;
mod support;
#[path = "../../../../tests/shared/tools.rs"]
mod tools;
mod workers;
