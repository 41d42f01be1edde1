//! The sockets that a server listens on: its own, or those that systemd lends it.

use std::io;
use std::net::{SocketAddr, TcpListener};

use listenfd::ListenFd;
use socket2::SockRef;

use super::Serving;
use crate::{Error, Result};

#[derive(Debug)]
pub(super) struct Sockets {
    listeners: Vec<TcpListener>,
    /// That of the first.
    address: SocketAddr,
    are_lent: bool,
}

impl Sockets {
    pub(super) fn take(settings: &Serving) -> Result<Self> {
        let mut listeners = lent()?;
        let are_lent = !listeners.is_empty();
        if !are_lent {
            listeners.push(open(settings, settings.port, "HOST or PORT")?);
        }
        for listener in &listeners {
            limit_sending(listener, settings);
        }
        Ok(Self {
            address: listeners[0].local_addr()?,
            listeners,
            are_lent,
        })
    }

    /// Listens on a further port of the same host. If systemd has lent a second port, that serves.
    #[cfg(feature = "tls")]
    pub(super) fn add(&mut self, settings: &Serving, port: u16, key: &str) -> Result {
        let addresses = self.iter().map(TcpListener::local_addr);
        let addresses = addresses.collect::<io::Result<Vec<_>>>()?;
        if addresses.iter().all(|it| it.port() == self.address.port()) {
            let listener = open(settings, port, key)?;
            limit_sending(&listener, settings);
            self.listeners.push(listener);
        }
        Ok(())
    }

    pub(super) fn address(&self) -> SocketAddr {
        self.address
    }

    /// Whether they stay open after this process, and keep new connections for the next.
    pub(super) fn are_lent(&self) -> bool {
        self.are_lent
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &TcpListener> {
        self.listeners.iter()
    }
}

/// The sockets passed as in sd_listen_fds(3).
fn lent() -> Result<Vec<TcpListener>> {
    let mut passed = ListenFd::from_env();
    let listeners = (0..passed.len()).filter_map(|at| passed.take_tcp_listener(at).transpose());
    let listeners = listeners.map(|listener| {
        let listener = listener?;
        #[cfg(target_os = "linux")]
        if !SockRef::from(&listener).is_listener()? {
            return Err(io::Error::other("it is one connection"));
        }
        Ok(listener)
    });
    listeners.collect::<io::Result<_>>().map_err(|cause| {
        Error::internal(format!(
            "cannot use a socket in LISTEN_FDS: {cause}; a socket unit must give \
             `ListenStream=` a TCP port, and leave out `Accept=`"
        ))
    })
}

fn open(settings: &Serving, port: u16, key: &str) -> Result<TcpListener> {
    let host = settings.host.as_str();
    let listener = TcpListener::bind((host, port)).map_err(|cause| {
        Error::internal(format!(
            "cannot listen on {host}:{port}: {cause}; set {key}"
        ))
    })?;
    SockRef::from(&listener).listen(settings.backlog.into())?;
    Ok(listener)
}

/// Connections inherit it. Otherwise a client that stops reading keeps its own for ever.
#[cfg(target_os = "linux")]
fn limit_sending(listener: &TcpListener, settings: &Serving) {
    let limit = std::time::Duration::from_secs(settings.send_seconds.into());
    // Some sandboxes lack the option, which is no reason not to serve.
    let _ = SockRef::from(listener).set_tcp_user_timeout(Some(limit));
}

#[cfg(not(target_os = "linux"))]
fn limit_sending(_: &TcpListener, _: &Serving) {}

#[cfg(all(test, feature = "tls"))]
mod tests {
    use super::*;

    #[test]
    fn a_further_port_is_opened_unless_one_is_lent() {
        let first = TcpListener::bind("127.0.0.1:0").unwrap();
        // Two sockets on one port, as for IPv4 and IPv6.
        let mut sockets = Sockets {
            address: first.local_addr().unwrap(),
            listeners: vec![first.try_clone().unwrap(), first],
            are_lent: true,
        };
        for _ in 0..2 {
            sockets.add(&Serving::default(), 0, "a port").unwrap();
            assert_eq!(sockets.iter().count(), 3);
        }
    }
}
