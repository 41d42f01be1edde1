//! Where jobs run, apart from requests and from their own worker.

use std::{io, thread};

use futures_util::future::LocalBoxFuture;
use oriel_queue::panicked;
use tokio::runtime::{Builder, Handle};
use tokio::sync::oneshot;
use tokio::task::LocalSet;

/// A thread for each running job, and one more that drives their sockets and timers.
///
/// Requests borrow database connections that jobs have opened. Were a job's own thread to drive
/// them, a job that blocks would stall those requests.
pub(crate) struct Threads {
    runtime: Handle,
    _alive: oneshot::Sender<()>,
}

impl Threads {
    pub(crate) fn start() -> io::Result<Self> {
        let runtime = Builder::new_current_thread()
            .enable_all()
            .thread_name("job")
            // The queues set the limit.
            .max_blocking_threads(u16::MAX.into())
            .build()?;
        let (alive, dropped) = oneshot::channel();
        let threads = Self {
            runtime: runtime.handle().clone(),
            _alive: alive,
        };
        thread::Builder::new().name("jobs".into()).spawn(move || {
            let _ = runtime.block_on(dropped);
            // A job that blocks must not hold up the program's end.
            runtime.shutdown_background();
        })?;
        Ok(threads)
    }

    /// Runs `work` on a thread of its own; the error is a panic's message. Dropping the future
    /// stops the work at its next `await`.
    pub(crate) async fn run<S: Send + 'static, T: Send + 'static>(
        &self,
        state: S,
        work: for<'a> fn(&'a S) -> LocalBoxFuture<'a, T>,
    ) -> Result<T, String> {
        let (_wanted, unwanted) = oneshot::channel::<()>();
        let thread = self.runtime.spawn_blocking(move || {
            Handle::current().block_on(LocalSet::new().run_until(async {
                tokio::select! {
                    biased;
                    _ = unwanted => None,
                    value = work(&state) => Some(value),
                }
            }))
        });
        match thread.await {
            Ok(value) => value.ok_or_else(|| "it was stopped".to_owned()),
            Err(cause) => Err(cause
                .try_into_panic()
                .map_or_else(|cause| cause.to_string(), panicked)),
        }
    }
}
