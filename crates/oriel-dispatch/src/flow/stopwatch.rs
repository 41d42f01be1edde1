use std::time::Instant;

use actix_web::http::StatusCode;

use super::access_log::ABANDONED;
use crate::app::{Observer, Shared};

/// Times a request for the observer. It reports when dropped, so that an abandoned one counts too.
pub(super) struct Stopwatch<'a> {
    observer: &'a dyn Observer,
    action: &'a str,
    status: u16,
    started: Instant,
}

impl<'a> Stopwatch<'a> {
    pub(super) fn start(app: &'a Shared, endpoint: usize) -> Option<Self> {
        Some(Self {
            observer: app.additions.observer.as_deref()?,
            action: &app.router.endpoints[endpoint].action.name,
            status: ABANDONED,
            started: Instant::now(),
        })
    }

    pub(super) fn stop(mut self, status: StatusCode) {
        self.status = status.as_u16();
    }
}

impl Drop for Stopwatch<'_> {
    fn drop(&mut self) {
        (self.observer).answered(self.action, self.status, self.started.elapsed());
    }
}
