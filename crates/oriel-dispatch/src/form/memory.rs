//! One budget for all the uploads that are in memory at once.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use actix_http::BoxedPayloadStream;
use actix_web::dev::Payload;
use actix_web::error::PayloadError;
use actix_web::http::StatusCode;
use actix_web::http::header::{CONTENT_ENCODING, HeaderValue, RETRY_AFTER};
use actix_web::{HttpMessage, HttpRequest};
use futures_util::StreamExt;

use super::Refusal;
use crate::Error;
use crate::app::Limits;

#[derive(Clone)]
pub(crate) struct UploadMemory {
    limit: usize,
    used: Arc<AtomicUsize>,
}

impl UploadMemory {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            // An upload within its own limit must be able to pass when it comes alone.
            limit: limits.upload_memory_bytes.max(limits.upload_bytes),
            used: Arc::default(),
        }
    }
}

/// What one request holds of the budget. It lives in the request, and is given back with it.
struct Share {
    memory: UploadMemory,
    bytes: usize,
    is_refused: bool,
}

impl Share {
    fn grow(&mut self, bytes: usize) -> Result<(), Refusal> {
        let UploadMemory { limit, used } = &self.memory;
        if used.fetch_add(bytes, Relaxed).saturating_add(bytes) <= *limit {
            self.bytes += bytes;
            return Ok(());
        }
        // At once, so that the uploads which compete with this one are not refused as well.
        used.fetch_sub(bytes + std::mem::take(&mut self.bytes), Relaxed);
        self.is_refused = true;
        Err(self.refusal())
    }

    fn refusal(&self) -> Refusal {
        let why = format!(
            "The uploads in progress are over the limit of {} bytes \
             (`limits.upload_memory_bytes`). Try again shortly.",
            self.memory.limit
        );
        Refusal::Unreadable(StatusCode::SERVICE_UNAVAILABLE, why.into())
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.memory.used.fetch_sub(self.bytes, Relaxed);
    }
}

/// Counts bytes as they come, so that announcing a length holds nothing.
pub(super) fn hold(request: &HttpRequest, bytes: usize) -> Result<(), Refusal> {
    let Some(memory) = request.app_data::<UploadMemory>() else {
        return Ok(());
    };
    let mut extensions = request.extensions_mut();
    let share = extensions.get_or_insert_with(|| Share {
        memory: memory.clone(),
        bytes: 0,
        is_refused: false,
    });
    share.grow(bytes)
}

/// A body that counts against the budget, for an extractor that keeps all of it.
pub(crate) fn metered(request: &HttpRequest, payload: Payload) -> Payload {
    let request = request.clone();
    let limits = request.app_data::<Limits>().copied().unwrap_or_default();
    // It is unpacked after this point, to any size within its limit.
    let is_packed = request.headers().contains_key(CONTENT_ENCODING);
    let mut left = limits.upload_bytes;
    let chunks = payload.map(move |chunk| {
        let chunk = chunk?;
        let bytes = if is_packed {
            left
        } else {
            left.min(chunk.len())
        };
        left -= bytes;
        hold(&request, bytes).map_err(|_| PayloadError::Overflow)?;
        Ok(chunk)
    });
    Payload::from(Box::pin(chunks) as BoxedPayloadStream)
}

/// The error for a request whose body the budget has refused.
pub(crate) fn overload(request: &HttpRequest) -> Option<Error> {
    let extensions = request.extensions();
    let share = extensions.get::<Share>().filter(|share| share.is_refused)?;
    let error = Error::new(StatusCode::SERVICE_UNAVAILABLE, share.refusal().to_string());
    Some(error.with_header(RETRY_AFTER, HeaderValue::from_static("5")))
}
