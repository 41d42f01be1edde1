//! Stopping without dropping a request that has been sent but not yet read.
//!
//! actix-web's graceful stop finishes the requests that it has begun, and closes every other
//! connection, even one with a whole request waiting in it. On a busy server that is most of them.

use std::io;
use std::net::TcpListener;
use std::time::Duration;

use actix_web::dev::ServerHandle;
use tokio::sync::watch;
use tokio::time::{sleep, timeout};

/// For the accepting thread to take the connections that wait in the kernel.
const TIME_TO_ACCEPT: Duration = Duration::from_millis(200);
/// For the same thread to pause, which actix-web confirms before it has happened.
const TIME_TO_PAUSE: Duration = Duration::from_millis(2);
/// A connection takes a turn of its worker's loop each to be received, registered and read.
const TURNS_TO_READ: usize = 5;
const SHORTEST_TURN: Duration = Duration::from_millis(10);

pub(super) struct Drain {
    listener: TcpListener,
    /// Each worker holds a receiver until it has read what it was given.
    is_closed: watch::Sender<bool>,
    patience: Duration,
}

impl Drain {
    pub(super) fn new(listener: &TcpListener, seconds: u64) -> io::Result<Self> {
        Ok(Self {
            listener: listener.try_clone()?,
            is_closed: watch::Sender::new(false),
            patience: Duration::from_secs(seconds),
        })
    }

    /// A function for each worker to call as it starts.
    pub(super) fn enlister(&self) -> impl Fn() + Clone + Send + use<> {
        let is_closed = self.is_closed.clone();
        move || {
            let mut is_closed = is_closed.subscribe();
            tokio::task::spawn_local(async move {
                let _ = is_closed.wait_for(|is_closed| *is_closed).await;
                for _ in 0..TURNS_TO_READ {
                    sleep(SHORTEST_TURN).await;
                }
                drop(is_closed);
            });
        }
    }

    /// Closes the port, lets the workers begin every request that they have, and stops the server.
    pub(super) async fn stop(self, server: ServerHandle) {
        sleep(TIME_TO_ACCEPT).await;
        server.pause().await;
        sleep(TIME_TO_PAUSE).await;
        refuse_connections(self.listener);

        self.is_closed.send_replace(true);
        let _ = timeout(self.patience, self.is_closed.closed()).await;
        server.stop(true).await;
    }
}

/// A refused client knows that it may try elsewhere; one that is let in and then reset does not.
/// Only Linux can do this to a socket that is still open. Elsewhere the port closes with the stop.
fn refuse_connections(listener: TcpListener) {
    #[cfg(unix)]
    let _ = std::net::TcpStream::from(std::os::fd::OwnedFd::from(listener))
        .shutdown(std::net::Shutdown::Read);
    #[cfg(not(unix))]
    drop(listener);
}
