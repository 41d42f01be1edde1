//! A query's rows, one by one.

use std::{
    fmt,
    marker::PhantomData,
    pin::Pin,
    sync::atomic::{AtomicBool, Ordering},
    task::{Context, Poll},
};

use futures_util::{
    FutureExt, Stream, StreamExt,
    future::{BoxFuture, MaybeDone, maybe_done},
};
use sqlx::SqlStr;
use tokio::sync::mpsc;

use crate::{FromRow, Result, Row};

/// How many rows are read ahead of the reader.
const AHEAD: usize = 32;

/// A `Stream` of rows, made by [`Query::stream`](crate::Query::stream). It ends at its first
/// error. Dropping it stops the statement and frees the connection.
#[must_use = "a stream does nothing until it is read"]
pub struct Rows<T> {
    sql: SqlStr,
    /// It runs only while the stream is polled, so that it is cancelled with it.
    statement: MaybeDone<BoxFuture<'static, Result<()>>>,
    ready: mpsc::Receiver<Row>,
    item: PhantomData<fn() -> T>,
}

/// Where a running statement puts its rows.
pub(crate) struct Sink {
    rows: mpsc::Sender<Row>,
    has_delivered: AtomicBool,
}

impl Sink {
    pub(crate) async fn deliver(&self, row: Row) {
        self.has_delivered.store(true, Ordering::Relaxed);
        // The receiver outlives the statement.
        let _ = self.rows.send(row).await;
    }

    pub(crate) fn has_delivered(&self) -> bool {
        self.has_delivered.load(Ordering::Relaxed)
    }
}

impl<T: FromRow> Rows<T> {
    pub(crate) fn new(
        sql: SqlStr,
        statement: impl FnOnce(Sink) -> BoxFuture<'static, Result<()>>,
    ) -> Self {
        let (rows, ready) = mpsc::channel(AHEAD);
        let has_delivered = AtomicBool::new(false);
        Self {
            sql,
            statement: maybe_done(statement(Sink {
                rows,
                has_delivered,
            })),
            ready,
            item: PhantomData,
        }
    }

    /// The next row, or `None` after the last.
    pub async fn next(&mut self) -> Option<Result<T>> {
        StreamExt::next(self).await
    }
}

impl<T: FromRow> Stream for Rows<T> {
    type Item = Result<T>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Result<T>>> {
        let this = self.get_mut();
        if matches!(this.statement, MaybeDone::Gone) {
            return Poll::Ready(None);
        }
        let has_ended = this.ready.is_empty() && this.statement.poll_unpin(cx).is_ready();
        let item = match this.ready.try_recv() {
            Ok(row) => Some(T::from_row(&row)),
            Err(_) if has_ended => {
                let outcome = Pin::new(&mut this.statement).take_output();
                outcome.and_then(Result::err).map(Err)
            }
            Err(_) => return Poll::Pending,
        };
        Poll::Ready(item.map(|item| {
            item.map_err(|error| {
                this.statement = MaybeDone::Gone;
                error.in_statement(this.sql.as_str())
            })
        }))
    }
}

impl<T> fmt::Debug for Rows<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Rows").field(&self.sql.as_str()).finish()
    }
}
