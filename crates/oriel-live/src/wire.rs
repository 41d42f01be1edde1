//! The format `text/event-stream`, from section 9.2 of the HTML standard.

use std::time::Duration;

use crate::store::{Entry, Place};

/// The event that tells a client of updates which it can no longer get.
pub(crate) const MISSED: &str = "missed";

/// Each line of the data is a field of its own, so that none can pass for another field.
pub(crate) fn update(entry: &Entry, data: &str) -> String {
    let mut frame = format!("id: {}\n", entry.place);
    if let Some(event) = &entry.event {
        frame.extend(["event: ", event, "\n"]);
    }
    for line in data.split(['\n', '\r']) {
        frame.extend(["data: ", line, "\n"]);
    }
    frame + "\n"
}

/// Moves the client's `Last-Event-ID` on, and fires no event.
pub(crate) fn place(place: Place) -> String {
    format!("id: {place}\n\n")
}

pub(crate) fn missed(place: Place) -> String {
    format!("id: {place}\nevent: {MISSED}\ndata: \n\n")
}

pub(crate) fn retry(delay: Duration) -> String {
    format!("retry: {}\n\n", delay.as_millis())
}
