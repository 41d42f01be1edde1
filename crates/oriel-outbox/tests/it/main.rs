//! Delivery, against a real SMTP server and real databases.

mod direct;
mod faults;
mod mailbox;
mod mailings;
mod messages;
mod outbox;
mod plugin;
mod protocol;
mod slow;
mod smtpd;
mod support;
#[path = "../../../../tests/shared/tools.rs"]
mod tools;
