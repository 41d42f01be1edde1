//! The rules of RFC 9112 for a response's body that actix-web leaves to the application.

use std::convert::Infallible;
use std::pin::Pin;
use std::task::{self, Poll};

use actix_web::body::{BodySize, MessageBody};
use actix_web::http::header::UPGRADE;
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

    // HTTP/1.0 has no chunks. After a refused upgrade, actix-web would announce them and send none.
    let ends_by_closing = size == BodySize::Stream
        && (c.request.version() < Version::HTTP_11 || c.request.headers().contains_key(UPGRADE));
    if ends_by_closing {
        c.response.head_mut().no_chunking(true);
    }
    if ends_by_closing || c.app.0.closing.has_begun() {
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
