//! Stopping without dropping a request that has been sent but not yet read.
//!
//! actix-web's graceful stop finishes the requests that it has begun, and closes every other
//! connection, even one with a whole request waiting in it. On a busy server that is most of them.
//! A proxy tries another instance if its connection is refused, but must not repeat a POST that it
//! has sent. So each connection is either refused or answered, or if the socket is systemd's, left
//! waiting for the next process.

use std::any::Any;
use std::cell::Cell;
use std::io;
use std::net::TcpListener;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use actix_web::dev::{Extensions, ServerHandle};
use actix_web::http::{ConnectionType, Version};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};

use super::sockets::Sockets;
use super::{Application, Shutdown};
use crate::Context;

/// For handshakes to finish, and the accepting thread to take the connections from the kernel.
const TIME_TO_ACCEPT: Duration = Duration::from_millis(200);
/// For the same thread to pause, which actix-web confirms before it has happened.
const TIME_TO_PAUSE: Duration = Duration::from_millis(2);
/// For a request that is on its way over a connection which looks idle.
const TIME_TO_SEND: Duration = Duration::from_secs(1);
/// A connection takes a turn of its worker's loop each to be received, registered and read.
const TURNS_TO_READ: usize = 5;
const SHORTEST_TURN: Duration = Duration::from_millis(10);

/// Whether the server has been told to stop.
#[derive(Default)]
pub(crate) struct Closing {
    /// Every response asks, and the channel would take a lock that all workers share.
    has_begun: AtomicBool,
    signal: watch::Sender<bool>,
}

impl Closing {
    pub(crate) fn has_begun(&self) -> bool {
        self.has_begun.load(Relaxed)
    }

    pub(super) fn signal(&self) -> Shutdown {
        Shutdown(self.signal.subscribe())
    }

    fn begin(&self) {
        self.has_begun.store(true, Relaxed);
        self.signal.send_replace(true);
    }
}

/// Kept with a connection, for as long as a stop should wait for it.
struct Awaited(Cell<Option<watch::Receiver<()>>>);

impl Context {
    /// Says that the response has no end, so that a stop does not wait for a client that is not
    /// reading it. Over HTTP/1, its connection serves no other request.
    #[doc(hidden)]
    pub fn set_endless(&mut self) {
        if self.request.version() >= Version::HTTP_2 {
            return;
        }
        (self.response.head_mut()).set_connection_type(ConnectionType::Close);
        if let Some(Awaited(receiver)) = self.request.conn_data() {
            receiver.take();
        }
    }
}

pub(super) struct Drain {
    app: Application,
    sockets: Sockets,
    /// Each worker holds a receiver until it has read what it was given.
    is_closed: watch::Sender<bool>,
    /// Each connection holds a receiver, as [`Awaited`].
    connections: watch::Sender<()>,
}

impl Drain {
    pub(super) fn new(sockets: Sockets, app: &Application) -> Self {
        Self {
            app: app.clone(),
            sockets,
            is_closed: watch::Sender::new(false),
            connections: watch::Sender::new(()),
        }
    }

    pub(super) fn sockets(&self) -> &Sockets {
        &self.sockets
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

    /// A function to call with each new connection.
    pub(super) fn connection_counter(&self) -> impl Fn(&dyn Any, &mut Extensions) + use<> {
        let connections = self.connections.clone();
        move |_, data| drop(data.insert(Awaited(Cell::new(Some(connections.subscribe())))))
    }

    /// Closes the port, lets the workers begin every request that they have, and stops the server.
    pub(super) async fn stop(self, server: ServerHandle) {
        let patience = Duration::from_secs(self.app.0.settings.server.shutdown_seconds);
        let own = self.sockets.iter().filter(|_| !self.sockets.are_lent());
        let own: Vec<_> = own.collect();
        let mut turning_away = own.clone();
        turning_away.retain(|listener| turn_away_newcomers(listener).is_ok());
        self.app.0.closing.begin();
        if !own.is_empty() {
            sleep(TIME_TO_ACCEPT).await;
        }
        for listener in turning_away {
            let _ = timeout(patience, all_are_accepted(listener)).await;
        }
        server.pause().await;
        sleep(TIME_TO_PAUSE).await;
        own.into_iter().for_each(close_port);

        self.is_closed.send_replace(true);
        let _ = timeout(patience, self.is_closed.closed()).await;
        // A browser's idle connection would slow every restart in development.
        if !self.app.environment().is_development() {
            let time_to_send = TIME_TO_SEND.min(patience);
            match self.app.0.additions.scheme() {
                // actix-web tells of a connection only after its handshake.
                "https" => sleep(time_to_send).await,
                _ => drop(timeout(time_to_send, self.connections.closed()).await),
            }
        }
        let only_endless_are_left = async {
            self.connections.closed().await;
            sleep(TIME_TO_SEND).await;
        };
        tokio::select! {
            () = server.stop(true) => {}
            () = only_endless_are_left => {}
        }
    }
}

/// Has new connections refused while those in the kernel's queue stay there, which closing the
/// socket would reset. A socket tied to an interface that does not exist matches no newcomer.
#[cfg(target_os = "linux")]
fn turn_away_newcomers(listener: &TcpListener) -> io::Result<()> {
    let nowhere = std::num::NonZeroU32::new(i32::MAX.cast_unsigned());
    // On Linux this one option serves both versions of IP.
    socket2::SockRef::from(listener).bind_device_by_index_v4(nowhere)
}

#[cfg(not(target_os = "linux"))]
fn turn_away_newcomers(_: &TcpListener) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Waits until the kernel's queue is empty, however busy the machine is.
#[cfg(unix)]
async fn all_are_accepted(listener: &TcpListener) -> io::Result<()> {
    loop {
        // Only a stream can be watched without taking from it. It remembers having been
        // readable, so each look needs a new one.
        let socket = std::os::fd::OwnedFd::from(listener.try_clone()?);
        let queue = tokio::net::TcpStream::from_std(socket.into())?;
        if timeout(SHORTEST_TURN, queue.readable()).await.is_err() {
            return Ok(());
        }
        sleep(SHORTEST_TURN).await;
    }
}

#[cfg(not(unix))]
async fn all_are_accepted(_: &TcpListener) -> io::Result<()> {
    Ok(())
}

/// Frees the port for the next process. Only Linux can do this to a socket that is still open.
/// Elsewhere the port closes with the stop.
fn close_port(listener: &TcpListener) {
    let _ = socket2::SockRef::from(listener).shutdown(std::net::Shutdown::Read);
}
