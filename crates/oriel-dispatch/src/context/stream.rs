//! A response that is sent while it is made.

use std::time::Duration;

use actix_web::body::BodyStream;
use bytes::Bytes;
use futures_util::future::ready;
use futures_util::{Stream, StreamExt, TryStreamExt, stream};
use oriel_view::Format;
use tokio::task::yield_now;
use tokio::time::timeout;

use crate::{Context, Error, Result};

impl Context {
    /// Answers with a stream's chunks as they come, and no view.
    ///
    /// It waits for the first, so that a failure at the start is an ordinary error. A later one is
    /// logged and breaks the connection, as does a wait of `limits.request_seconds` for the next
    /// chunk. The stream is read as fast as the client reads, and dropped if the client leaves.
    pub async fn stream<B, E>(
        &mut self,
        format: Format,
        chunks: impl Stream<Item = Result<B, E>> + 'static,
    ) -> Result
    where
        B: Into<Bytes> + 'static,
        E: Into<Error> + 'static,
    {
        let chunks = chunks.map_ok(B::into).map_err(E::into);
        let mut chunks = Box::pin(chunks.try_filter(|chunk: &Bytes| ready(!chunk.is_empty())));
        let Some(first) = chunks.try_next().await? else {
            return self.send(format, Bytes::new());
        };
        let rest = Rest {
            chunks,
            seconds: self.app.0.settings.limits.request_seconds,
            id: self.request_id().to_owned(),
            action: self.action().to_owned(),
        };
        let chunks = stream::iter([Ok(first)]).chain(stream::try_unfold(rest, Rest::next));
        self.send(format, BodyStream::new(chunks))
    }
}

/// The chunks that come after the action has returned.
struct Rest<S> {
    chunks: S,
    seconds: u32,
    id: String,
    action: String,
}

impl<S: Stream<Item = Result<Bytes>> + Unpin> Rest<S> {
    async fn next(mut self) -> Result<Option<(Bytes, Self)>, &'static str> {
        // A source that is always ready would keep the worker from its other requests.
        tokio::task::coop::consume_budget().await;
        let seconds = self.seconds;
        let cause = match timeout(Duration::from_secs(seconds.into()), self.chunks.try_next()).await
        {
            Ok(Ok(chunk)) => return Ok(chunk.map(|chunk| (chunk, self))),
            Ok(Err(error)) => error.to_string(),
            Err(_) => format!("nothing came for {seconds} seconds (`limits.request_seconds`)"),
        };
        tracing::error!(
            id = self.id,
            action = self.action,
            "the response broke off: {cause}"
        );
        // On an error, actix-web drops what it has not yet written, even the head.
        yield_now().await;
        Err("the response broke off")
    }
}
