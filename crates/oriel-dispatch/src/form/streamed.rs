//! Glue for `oriel-storage`: file fields whose bytes go to a plugin as they arrive.

#![cfg_attr(not(feature = "multipart"), allow(dead_code))]

use std::any::Any;
use std::cell::Cell;
use std::fmt;
use std::sync::Arc;

use actix_web::{HttpMessage, HttpRequest};
use bytes::Bytes;
use futures_util::future::LocalBoxFuture;
use futures_util::stream::LocalBoxStream;
use oriel_view::Text;
use serde::Deserializer;
use serde::de::{Error, Visitor};
use tokio::time::Instant;

use crate::{Application, Result};

/// The serde name of a field that takes any file.
pub const FILE: &str = "$oriel::NewFile";
/// The serde name of a field that takes an image.
pub const IMAGE: &str = "$oriel::NewImage";

/// An upload that brings less than this within `limits.request_seconds` has stalled.
const PROGRESS_BYTES: usize = 64 * 1024;

/// Whatever the plugin has made of a file.
pub type Received = Arc<dyn Any + Send + Sync>;
/// That, or the message for its field.
pub type Receipt = Result<Received, Text>;

/// A file on its way in.
pub struct Part<'a> {
    /// [`FILE`] or [`IMAGE`].
    pub kind: &'static str,
    /// As the client gave it.
    pub file_name: &'a str,
    /// The content. What the plugin leaves unread is skipped.
    pub chunks: LocalBoxStream<'a, Result<Bytes>>,
}

/// The application's state, if it has a plugin that takes such files.
#[derive(Clone, Copy)]
pub struct Receiver {
    /// For all such files of one form: `storage.file_bytes`.
    pub limit: usize,
    /// Takes one.
    pub receive: for<'a> fn(&'a Application, Part<'a>) -> LocalBoxFuture<'a, Result<Receipt>>,
}

thread_local! {
    /// serde has no way to hand over a value as it is.
    static LENT: Cell<Option<Received>> = const { Cell::new(None) };
}

/// Reads a field of this kind. It is `None` in a form that has mistakes.
pub fn deserialize<'de, D: Deserializer<'de>>(
    input: D,
    kind: &'static str,
) -> Result<Option<Received>, D::Error> {
    input.deserialize_newtype_struct(kind, Borrower)
}

pub(super) fn lend<'de, V: Visitor<'de>, E: Error>(
    received: Option<&Received>,
    visitor: V,
) -> Result<V::Value, E> {
    LENT.set(received.cloned());
    let value = visitor.visit_unit();
    LENT.take();
    value
}

struct Borrower;

impl Visitor<'_> for Borrower {
    type Value = Option<Received>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a file in a multipart form")
    }

    fn visit_unit<E: Error>(self) -> Result<Self::Value, E> {
        Ok(LENT.take())
    }
}

/// Lets an extractor, which sees only the request, reach the receiver.
#[derive(Clone)]
pub(crate) struct Intake {
    pub(super) app: Application,
    pub(super) receiver: Receiver,
}

impl Intake {
    pub(crate) fn offer(app: &Application, request: &HttpRequest) {
        if (request.content_type()).eq_ignore_ascii_case("multipart/form-data")
            && let Ok(&receiver) = app.state()
        {
            let app = app.clone();
            request.extensions_mut().insert(Self { app, receiver });
        }
    }
}

/// When a request's streamed files last got ahead. Its time limit counts from then.
#[derive(Default)]
pub(crate) struct Progress {
    at: Option<Instant>,
    bytes_since: usize,
}

impl Progress {
    pub(super) fn note(request: &HttpRequest, bytes: usize) {
        let mut extensions = request.extensions_mut();
        let progress = extensions.get_or_insert_with(Self::default);
        progress.bytes_since += bytes;
        if progress.bytes_since >= PROGRESS_BYTES {
            (progress.at, progress.bytes_since) = (Some(Instant::now()), 0);
        }
    }

    pub(crate) fn latest(request: &HttpRequest) -> Option<Instant> {
        request.extensions().get::<Self>()?.at
    }
}
