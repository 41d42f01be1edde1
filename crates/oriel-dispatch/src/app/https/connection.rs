//! Limits on an HTTP/2 connection. actix-web keeps one for as long as it answers pings, even if it
//! asks for nothing or never takes what it has asked for.

use std::any::Any;
use std::cell::Cell;
use std::error::Error;
use std::net::Shutdown;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{self, Poll, ready};
use std::time::Duration;

use actix_tls::accept::rustls_0_23::TlsStream;
use actix_web::body::{BodySize, BoxBody, MessageBody};
use actix_web::dev::Extensions;
use bytes::Bytes;
use socket2::{SockRef, Socket};
use tokio::net::TcpStream;
use tokio::task::{JoinHandle, spawn_local};
use tokio::time::{Instant, sleep};

use crate::app::Serving;

/// A body is handed over in pieces no longer than this, so that a slow reader shows progress.
const PIECE: usize = 32 << 10;

/// Kept with an HTTP/2 connection.
pub(super) struct Connection {
    activity: Rc<Activity>,
    watch: JoinHandle<()>,
}

struct Activity {
    /// Actions that have not answered yet.
    running: Cell<u32>,
    /// Bodies that have not ended yet.
    sending: Cell<u32>,
    /// Those of them that wait for the client.
    blocked: Cell<u32>,
    latest: Cell<Instant>,
}

#[derive(Clone, Copy)]
struct Patience {
    idle: Duration,
    blocked: Duration,
}

/// A function to call with each new connection.
pub(in crate::app) fn connection_watcher(
    settings: &Serving,
) -> impl Fn(&dyn Any, &mut Extensions) + use<> {
    let patience = Patience {
        idle: Duration::from_secs(settings.keep_alive_seconds.max(1).into()),
        // As for the kernel, 0 is no limit.
        blocked: match settings.send_seconds {
            0 => Duration::MAX,
            seconds => Duration::from_secs(seconds.into()),
        },
    };
    move |stream, data| {
        let stream = stream.downcast_ref::<TlsStream<TcpStream>>();
        if let Some((socket, session)) = stream.map(|stream| stream.get_ref())
            && session.alpn_protocol() == Some(b"h2")
            && let Ok(socket) = SockRef::from(socket).try_clone()
        {
            let activity = Rc::new(Activity {
                running: Cell::new(0),
                sending: Cell::new(0),
                blocked: Cell::new(0),
                latest: Cell::new(Instant::now()),
            });
            let watch = spawn_local(close_when_quiet(socket, Rc::clone(&activity), patience));
            data.insert(Connection { activity, watch });
        }
    }
}

async fn close_when_quiet(socket: Socket, activity: Rc<Activity>, patience: Patience) {
    loop {
        let allowed = match (activity.running.get(), activity.sending.get()) {
            (0, 0) => patience.idle,
            (0, _) if activity.blocked.get() > 0 => patience.blocked,
            _ => Duration::MAX,
        };
        let Some(left) = allowed.checked_sub(activity.latest.get().elapsed()) else {
            let _ = socket.shutdown(Shutdown::Both);
            return;
        };
        sleep(left.min(patience.idle).min(patience.blocked)).await;
    }
}

impl Connection {
    pub(super) fn running(&self) -> u32 {
        self.activity.running.get()
    }

    pub(super) fn begin(&self) -> Running {
        Running(Counted::new(&self.activity, |it| &it.running))
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.watch.abort();
    }
}

/// One in a count, until it is dropped. Both its start and its end are activity.
struct Counted {
    activity: Rc<Activity>,
    count: fn(&Activity) -> &Cell<u32>,
}

impl Counted {
    fn new(activity: &Rc<Activity>, count: fn(&Activity) -> &Cell<u32>) -> Self {
        count(activity).update(|count| count + 1);
        activity.latest.set(Instant::now());
        let activity = Rc::clone(activity);
        Self { activity, count }
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        (self.count)(&self.activity).update(|count| count - 1);
        self.activity.latest.set(Instant::now());
    }
}

/// A request whose action is at work.
pub(super) struct Running(Counted);

impl Running {
    pub(super) fn then_send(self, body: BoxBody) -> BoxBody {
        BoxBody::new(Sending {
            body,
            unsent: Bytes::new(),
            sending: Counted::new(&self.0.activity, |it| &it.sending),
            blocked: None,
        })
    }
}

struct Sending {
    body: BoxBody,
    unsent: Bytes,
    sending: Counted,
    /// From handing over a piece until the next is asked for.
    blocked: Option<Counted>,
}

impl MessageBody for Sending {
    type Error = Box<dyn Error>;

    fn size(&self) -> BodySize {
        self.body.size()
    }

    fn poll_next(
        mut self: Pin<&mut Self>,
        cx: &mut task::Context<'_>,
    ) -> Poll<Option<Result<Bytes, Self::Error>>> {
        self.blocked = None;
        // actix-web would wait for ever for room to send an empty piece.
        while self.unsent.is_empty() {
            match ready!(self.body.as_pin_mut().poll_next(cx)) {
                Some(Ok(chunk)) => self.unsent = chunk,
                end_or_error => return Poll::Ready(end_or_error),
            }
        }
        self.blocked = Some(Counted::new(&self.sending.activity, |it| &it.blocked));
        let len = self.unsent.len().min(PIECE);
        Poll::Ready(Some(Ok(self.unsent.split_to(len))))
    }
}
