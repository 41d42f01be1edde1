//! The state of a running block, and how a handle finds the block that it is used in.

use std::sync::{Arc, Mutex};

use tokio::{sync::OwnedMutexGuard, time::timeout};

use crate::{
    Error, ErrorKind, Mode, Result,
    lease::Lease,
    pool::{Pool, lock},
};

pub(crate) type Hook = Box<dyn FnOnce() + Send>;

tokio::task_local! {
    /// The blocks around the code being polled, outermost first.
    static ENCLOSING: Vec<Arc<Scope>>;
}

/// A block holds its connection here, and lends it to one statement or inner block at a time.
pub(crate) struct Scope {
    pub(crate) pool: Arc<Pool>,
    pub(crate) mode: Mode,
    pub(crate) in_transaction: bool,
    queue: Arc<tokio::sync::Mutex<()>>,
    /// `None` once the block has ended.
    state: Mutex<Option<State>>,
}

#[derive(Default)]
pub(crate) struct State {
    /// `None` while lent, and for good if the borrower was cancelled.
    pub(crate) lease: Option<Lease>,
    pub(crate) hooks: Vec<Hook>,
}

impl Scope {
    pub(crate) fn new(
        pool: Arc<Pool>,
        mode: Mode,
        in_transaction: bool,
        lease: Lease,
    ) -> Arc<Self> {
        let state = Mutex::new(Some(State {
            lease: Some(lease),
            hooks: Vec::new(),
        }));
        Arc::new(Self {
            pool,
            mode,
            in_transaction,
            queue: Arc::default(),
            state,
        })
    }

    /// The block that a handle works in: the innermost around the caller, unless the handle
    /// belongs to an unrelated one.
    pub(crate) fn current(pool: &Arc<Pool>, own: Option<&Arc<Self>>) -> Option<Arc<Self>> {
        let innermost = ENCLOSING.try_with(|scopes| {
            let related = own.is_none_or(|own| scopes.iter().any(|scope| Arc::ptr_eq(scope, own)));
            scopes
                .iter()
                .rfind(|scope| related && Arc::ptr_eq(&scope.pool, pool))
                .cloned()
        });
        innermost.ok().flatten().or_else(|| own.cloned())
    }

    /// Runs `body` as the inside of this block.
    pub(crate) fn enter<F: Future>(
        self: &Arc<Self>,
        body: F,
    ) -> impl Future<Output = F::Output> + use<F> {
        let mut scopes = ENCLOSING.try_with(Vec::clone).unwrap_or_default();
        scopes.push(self.clone());
        ENCLOSING.scope(scopes, body)
    }

    /// Waits until nobody else has the connection.
    pub(crate) async fn wait(&self) -> Result<OwnedMutexGuard<()>> {
        let wait = self.pool.settings.busy_timeout;
        timeout(wait, self.queue.clone().lock_owned())
            .await
            .map_err(|_| {
                self.pool.unavailable(&format!(
                    "the block's connection stayed in use for {wait:?}"
                ))
            })
    }

    pub(crate) fn lend(&self) -> Result<Lease> {
        match &mut *lock(&self.state) {
            Some(state) => state.lease.take().ok_or_else(cancelled),
            None => Err(Error::new(
                ErrorKind::Usage,
                "this handle belongs to a block that has ended; use the handle that began it",
            )),
        }
    }

    pub(crate) fn take_back(&self, lease: Lease) {
        if let Some(state) = &mut *lock(&self.state) {
            state.lease = Some(lease);
        }
    }

    /// Keeps hooks for the commit. They are dropped if the block has ended.
    pub(crate) fn defer(&self, hooks: impl IntoIterator<Item = Hook>) {
        if let Some(state) = &mut *lock(&self.state) {
            state.hooks.extend(hooks);
        }
    }

    pub(crate) fn end(&self) -> State {
        lock(&self.state).take().unwrap_or_default()
    }
}

pub(crate) fn cancelled() -> Error {
    Error::new(
        ErrorKind::Usage,
        "a statement or inner block was cancelled half-way, so the connection was closed and \
         its transaction rolled back",
    )
}
