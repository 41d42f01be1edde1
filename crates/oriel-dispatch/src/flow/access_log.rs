use std::time::Instant;

use actix_web::dev::ServiceRequest;
use actix_web::http::{Method, Uri};
use tracing::Span;

use crate::http::RequestId;

/// What nginx logs for a client that left before its answer.
pub(super) const ABANDONED: u16 = 499;

/// A request's line in the log. It is written when dropped, so that an abandoned one has it too.
pub(super) struct Line {
    pub(super) span: Span,
    pub(super) status: u16,
    method: Method,
    uri: Uri,
    started: Instant,
}

impl Line {
    pub(super) fn begin(request: &ServiceRequest, id: &RequestId) -> Self {
        Self {
            span: tracing::info_span!("request", id = id.as_str()),
            status: ABANDONED,
            method: request.method().clone(),
            uri: request.uri().clone(),
            started: Instant::now(),
        }
    }
}

impl Drop for Line {
    fn drop(&mut self) {
        // The query is left out, because that is where tokens travel.
        tracing::info!(
            target: "oriel_dispatch::flow",
            parent: &self.span,
            method = %self.method,
            path = self.uri.path(),
            status = self.status,
            ms = self.started.elapsed().as_micros() as f64 / 1000.0,
        );
    }
}
