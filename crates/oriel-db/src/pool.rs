//! The connection pool.
//!
//! sqlx's own pool pings on every release, and retries a refused connection until its timeout.
//! This one leaves pings to the [`Mode`](crate::Mode), and fails at once when the server is down.

use std::{
    sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError},
    time::Instant,
};

use tokio::{
    runtime,
    sync::{OwnedSemaphorePermit, Semaphore, SemaphorePermit, oneshot, watch},
    time::timeout,
};

use crate::{
    Dialect, Error, ErrorKind, NativePool, Result, Settings,
    driver::{Backend, Connection, Target},
    lease::{Held, Lease},
    usage::{Usage, Waits},
};

pub(crate) struct Pool {
    idle: Mutex<Shelf>,
    slots: Arc<Semaphore>,
    /// SQLite has one writer at a time. Its own waiting is unfair and holds a connection.
    writer: Arc<Semaphore>,
    /// A stream holds its connection for as long as a slow reader likes, so streams get only half.
    streams: Semaphore,
    waits: Waits,
    pub(crate) native: OnceLock<NativePool>,
    pub(crate) settings: Settings,
    pub(crate) target: Arc<Target>,
    pub(crate) closing: watch::Sender<bool>,
}

#[derive(Default)]
struct Shelf {
    connections: Vec<Idle>,
    /// Connections opened in an earlier generation are not taken back.
    generation: u64,
}

struct Idle {
    connection: Connection,
    origin: Origin,
    since: Instant,
}

/// When a connection was opened, and by which runtime. That drives the socket, which dies with it.
pub(crate) struct Origin {
    runtime: runtime::Id,
    opened: Instant,
    /// A task on that runtime holds the other end. A ping would not tell, since it can succeed
    /// without waiting.
    witness: oneshot::Sender<()>,
}

impl Origin {
    fn here() -> Self {
        let (witness, receiver) = oneshot::channel();
        tokio::spawn(receiver);
        Self {
            runtime: runtime::Handle::current().id(),
            opened: Instant::now(),
            witness,
        }
    }

    fn has_ended(&self) -> bool {
        self.witness.is_closed()
    }
}

impl Pool {
    pub(crate) fn new(target: Arc<Target>, settings: Settings) -> Self {
        Self {
            idle: Mutex::default(),
            slots: Arc::new(Semaphore::new(settings.pool_size.get().into())),
            writer: Arc::new(Semaphore::new(1)),
            streams: Semaphore::new(settings.pool_size.get().div_ceil(2).into()),
            waits: Waits::default(),
            native: OnceLock::new(),
            settings,
            target,
            closing: watch::Sender::new(false),
        }
    }

    pub(crate) fn usage(&self) -> Usage {
        let (size, (waits, waited)) = (self.settings.pool_size.get().into(), self.waits.totals());
        let free = self.slots.available_permits() + self.writer.available_permits();
        Usage {
            size,
            in_use: size + 1 - free,
            idle: lock(&self.idle).connections.len(),
            waits,
            waited,
        }
    }

    /// Waits for the turn to write, on a database that needs it.
    pub(crate) async fn writer(&self) -> Result<Option<OwnedSemaphorePermit>> {
        if self.target.dialect() != Dialect::Sqlite {
            return Ok(None);
        }
        let wait = self.settings.busy_timeout;
        match timeout(wait, self.waits.acquire(&self.writer)).await {
            Ok(permit) => permit.map(Some).map_err(|_| self.closed()),
            Err(_) => Err(self.unavailable(&format!(
                "other writers kept it busy for {wait:?} (`busy_timeout_seconds`); keep transactions \
                 short, and do not let one wait for another task that writes"
            ))),
        }
    }

    /// Waits until another stream of rows may take a connection.
    pub(crate) async fn place_for_stream(&self) -> Result<SemaphorePermit<'_>> {
        let wait = self.settings.acquire_timeout;
        match timeout(wait, self.streams.acquire()).await {
            Ok(permit) => permit.map_err(|_| self.closed()),
            Err(_) => Err(self.unavailable(&format!(
                "streams of rows kept their half of the connections (`pool_size`) for {wait:?} \
                 (`acquire_timeout_seconds`)"
            ))),
        }
    }

    /// Takes a connection. The writer needs no slot: their holders may all be waiting for it.
    pub(crate) async fn acquire(self: &Arc<Self>, ping: bool, is_writer: bool) -> Result<Lease> {
        let wait = self.settings.acquire_timeout;
        let mut cause = "every connection stayed in use (`pool_size`)";
        let lease = timeout(wait, async {
            let slot = match is_writer {
                true => None,
                false => Some((self.waits.acquire(&self.slots).await).map_err(|_| self.closed())?),
            };
            cause = "it did not answer";
            self.lease(slot, ping).await
        });
        lease.await.unwrap_or_else(|_| {
            Err(self.unavailable(&format!("{cause} for {wait:?} (`acquire_timeout_seconds`)")))
        })
    }

    async fn lease(
        self: &Arc<Self>,
        slot: Option<OwnedSemaphorePermit>,
        ping: bool,
    ) -> Result<Lease> {
        let (mut idle, mut generation) = self.take_idle();
        // A server that has vanished does not even refuse, and time must be left to find its heir.
        let patience = self.settings.acquire_timeout / 2;
        if let Some(Idle {
            connection, since, ..
        }) = &mut idle
            && (ping || since.elapsed() >= self.settings.ping_after_idle)
            && !matches!(timeout(patience, connection.ping()).await, Ok(Ok(())))
        {
            (idle, generation) = (None, self.retire());
        }
        let (connection, origin) = match idle {
            Some(idle) => (idle.connection, idle.origin),
            None => (Box::pin(self.target.connect()).await?, Origin::here()),
        };
        let held = Held {
            connection,
            origin,
            generation,
            slot,
        };
        Ok(Lease::new(self.clone(), held))
    }

    /// Makes sure that an abandoned connection's backend has gone before its slot is used again.
    pub(crate) async fn terminate(
        self: Arc<Self>,
        backend: Backend,
        slot: Option<OwnedSemaphorePermit>,
    ) {
        let ended = timeout(self.settings.acquire_timeout, async {
            let mut lease = self.lease(slot, true).await?;
            let result = lease.connection().terminate(backend).await;
            lease.lost = result.is_err();
            self.release(lease);
            result
        });
        let late = |_| Err(self.unavailable("it did not answer"));
        if let Err(error) = ended.await.unwrap_or_else(late) {
            tracing::warn!(%error, "an abandoned statement may still be running");
        }
    }

    fn is_spent(&self, origin: &Origin) -> bool {
        origin.has_ended()
            || (self.target.dialect() != Dialect::Sqlite
                && origin.opened.elapsed() >= self.settings.max_lifetime)
    }

    /// Each runtime gets sockets of its own while there is room for more, which saves waking
    /// another thread for every answer.
    fn take_idle(&self) -> (Option<Idle>, u64) {
        let here = runtime::Handle::current().id();
        let mut shelf = lock(&self.idle);
        let idle = &mut shelf.connections;
        idle.retain(|idle| !self.is_spent(&idle.origin));
        let taken = match idle.iter().rposition(|idle| idle.origin.runtime == here) {
            Some(own) => Some(idle.remove(own)),
            None if idle.len() > self.slots.available_permits() => idle.pop(),
            None if self.target.dialect() == Dialect::Sqlite => idle.pop(),
            None => None,
        };
        (taken, shelf.generation)
    }

    pub(crate) fn release(&self, lease: Lease) {
        let lost = lease.lost;
        // The slot is freed last, once the connection is closed or on the shelf.
        let held = lease.end();
        let mut shelf = lock(&self.idle);
        if held.generation != shelf.generation || self.slots.is_closed() {
            return;
        }
        if lost {
            // When one connection dies, the others have usually died with it.
            drop(shelf);
            self.retire();
        } else {
            shelf.connections.push(Idle {
                connection: held.connection,
                origin: held.origin,
                since: Instant::now(),
            });
        }
    }

    /// Closes the idle connections now, and the others when they come back.
    pub(crate) fn retire(&self) -> u64 {
        let mut shelf = lock(&self.idle);
        shelf.connections.clear();
        shelf.generation += 1;
        shelf.generation
    }

    pub(crate) async fn close(&self) {
        self.slots.close();
        self.writer.close();
        self.closing.send_replace(true);
        let idle = std::mem::take(&mut lock(&self.idle).connections);
        for idle in idle {
            idle.connection.close().await;
        }
    }

    fn closed(&self) -> Error {
        self.unavailable("the handle was closed")
    }

    pub(crate) fn unavailable(&self, cause: &str) -> Error {
        Error::new(
            ErrorKind::Unavailable,
            format!("{} is unavailable: {cause}", self.target),
        )
    }
}

/// No code that can panic runs under these locks, so poison means nothing.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
