//! The rules of RFC 9112 for a response's body that actix-web leaves to the application.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{self, Poll};

use actix_web::body::{BodySize, MessageBody};
use actix_web::http::{ConnectionType, Method, StatusCode, Version};
use bytes::Bytes;

use crate::Context;

pub(crate) fn frame(c: &mut Context) {
    let status = c.status();
    if status == StatusCode::SWITCHING_PROTOCOLS {
        return;
    }
    let size = c.response.body().size();
    if matches!(status, StatusCode::NO_CONTENT | StatusCode::NOT_MODIFIED) {
        // These bytes would be read as the start of the next response.
        c.set_body(Unsent(BodySize::None).boxed());
    } else if c.request.method() == Method::HEAD {
        // actix-web would read all of a file, or of an endless stream, to throw it away.
        c.set_body(Unsent(size).boxed());
    }

    let knows_no_chunks = size == BodySize::Stream && c.request.version() < Version::HTTP_11;
    if knows_no_chunks {
        c.response.head_mut().no_chunking(true);
    }
    if knows_no_chunks || c.app.0.closing.has_begun() {
        (c.response.head_mut()).set_connection_type(ConnectionType::Close);
    }
}

/// A body's size without its bytes.
struct Unsent(BodySize);

impl MessageBody for Unsent {
    type Error = Infallible;

    fn size(&self) -> BodySize {
        self.0
    }

    fn poll_next(
        self: Pin<&mut Self>,
        _: &mut task::Context<'_>,
    ) -> Poll<Option<Result<Bytes, Infallible>>> {
        Poll::Ready(None)
    }
}
