//! A connection while it is out of the pool.

use std::sync::Arc;

use tokio::{runtime, sync::OwnedSemaphorePermit};

use crate::{
    driver::Connection,
    pool::{Origin, Pool},
};

/// A connection taken from the pool. Unless it is [released](Pool::release), its statement is
/// stopped and it is closed, so work that is cancelled half-way never leaves its state to the
/// next user.
pub(crate) struct Lease {
    pool: Arc<Pool>,
    /// `None` only once the lease has ended.
    held: Option<Held>,
    /// SQLite's turn to write, while this connection has it.
    pub(crate) writer: Option<OwnedSemaphorePermit>,
    /// The connection is dead, or in an unknown state.
    pub(crate) lost: bool,
    /// Why the open transaction can no longer commit.
    pub(crate) aborted: Option<String>,
    /// The database has already rolled it back, so no savepoint can rescue it.
    pub(crate) undone: bool,
    /// How many savepoints are open.
    pub(crate) savepoints: u32,
    /// Something may have been committed, so the work must not be repeated.
    pub(crate) wrote: bool,
}

pub(crate) struct Held {
    pub(crate) connection: Connection,
    pub(crate) origin: Origin,
    pub(crate) generation: u64,
    pub(crate) slot: Option<OwnedSemaphorePermit>,
}

const HELD: &str = "a lease has its connection until it ends";

impl Lease {
    pub(crate) fn new(pool: Arc<Pool>, held: Held) -> Self {
        Self {
            pool,
            held: Some(held),
            writer: None,
            lost: false,
            aborted: None,
            undone: false,
            savepoints: 0,
            wrote: false,
        }
    }

    pub(crate) fn connection(&mut self) -> &mut Connection {
        &mut self.held.as_mut().expect(HELD).connection
    }

    pub(crate) fn end(mut self) -> Held {
        self.held.take().expect(HELD)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let Some(Held {
            connection, slot, ..
        }) = self.held.take()
        else {
            return;
        };
        let closed = connection.abandon();
        let (pool, writer) = (self.pool.clone(), self.writer.take());
        // The permits are kept until the work has really stopped, so that they bound it.
        if let Ok(runtime) = runtime::Handle::try_current() {
            runtime.spawn(async move {
                if let Some(backend) = closed.await {
                    pool.terminate(backend, slot).await;
                }
                drop(writer);
            });
        }
    }
}
