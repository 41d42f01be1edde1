//! What is made once for a URL, when it is first asked for.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use actix_web::http::header::{self, HeaderName, HeaderValue, HttpDate};
use oriel_dispatch::Context;
use oriel_view::{Bytes, Error, Format, Output, Result};

use crate::theme::KeptFrame;

#[derive(Default)]
pub(crate) struct Kept {
    pub(crate) response: OnceLock<Result<Response>>,
    /// For a page whose layout is rendered for each request.
    pub(crate) frame: OnceLock<Arc<KeptFrame>>,
}

/// The bytes that a site's kept screens take. Once they are too many, others are made for each
/// request, so that a crawler cannot bring a whole large site into memory.
#[derive(Default)]
pub(crate) struct Room(AtomicUsize);

impl Room {
    const SIZE: usize = 16 << 20;

    /// Whether a cell is filled or may be.
    pub(crate) fn admits<T>(&self, cell: &OnceLock<T>, size: impl Fn() -> usize) -> bool {
        let take = |taken| Some(taken + size()).filter(|&taken| taken <= Self::SIZE);
        cell.get().is_some() || self.0.fetch_update(Relaxed, Relaxed, take).is_ok()
    }
}

pub(crate) struct Response {
    body: Bytes,
    format: Format,
    headers: Vec<(HeaderName, HeaderValue)>,
}

impl Response {
    pub(crate) fn new(mut output: Output) -> Result<Self> {
        output.set_etag();
        let etag = format!("W/\"{:016x}\"", output.etag().unwrap_or_default());
        let mut headers = vec![
            (header::ETAG, etag.try_into().map_err(Error::other)?),
            (header::CACHE_CONTROL, HeaderValue::from_static("no-cache")),
        ];
        let http_times = SystemTime::UNIX_EPOCH..=SystemTime::now();
        if let Some(time) = output.modified().filter(|time| http_times.contains(time)) {
            let date = HttpDate::from(time).to_string().try_into();
            headers.push((header::LAST_MODIFIED, date.map_err(Error::other)?));
        }
        Ok(Self {
            headers,
            format: output.format(),
            body: output.into_bytes(),
        })
    }

    pub(crate) fn send(&self, c: &mut Context) -> oriel_dispatch::Result {
        for (name, value) in &self.headers {
            c.response_headers_mut().insert(name.clone(), value.clone());
        }
        c.send(self.format, self.body.clone())
    }
}
