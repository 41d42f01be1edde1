use std::io;
use std::net::SocketAddr;
use std::time::Duration;

use actix_web::{HttpServer, dev};
use futures_util::future::join;

use super::drain::Drain;
#[cfg(feature = "tls")]
use super::https;
use super::sockets::Sockets;
use super::{Application, Shutdown, middleware, service};
use crate::Result;

/// An application that has taken its address. Make one with [`App::bind`](crate::App::bind).
#[derive(Debug)]
pub struct Server {
    application: Application,
    sockets: Sockets,
}

impl Server {
    pub(super) fn new(application: Application, sockets: Sockets) -> Result<Self> {
        #[cfg(feature = "tls")]
        let sockets = https::with_plain_port(sockets, &application)?;
        for plugin in &application.0.plugins {
            plugin.before_serving(&application)?;
        }
        Ok(Self {
            application,
            sockets,
        })
    }

    /// The address that it listens on.
    pub fn address(&self) -> SocketAddr {
        self.sockets.address()
    }

    /// The application that it serves.
    pub fn application(&self) -> &Application {
        &self.application
    }

    /// Starts the plugins and serves until SIGTERM or Ctrl-C.
    pub async fn run(self) -> Result {
        self.run_until(Shutdown::on_signal()?).await
    }

    /// Starts the plugins and serves until `shutdown`. Requests in progress then finish, for up to
    /// `server.shutdown_seconds`, before background work ends.
    pub async fn run_until(self, shutdown: Shutdown) -> Result {
        let Self {
            application,
            sockets,
        } = self;
        application.start().await?;

        let (address, drain) = (sockets.address(), Drain::new(sockets, &application));
        let server = listen(&application, &drain)?;
        let handle = server.handle();

        let scheme = application.0.additions.scheme();
        let prefix = application.views().urls().prefix();
        let environment = application.environment();
        tracing::info!("listening on {scheme}://{address}{prefix}/ ({environment})");
        if (scheme, address.port()) == ("http", 443) {
            tracing::warn!("port 443 speaks plain HTTP: set `tls.acme` or `tls.certificate`");
        }
        let (served_last, stop_work) = Shutdown::new();
        let serve = async {
            let stop = async {
                shutdown.due().await;
                drain.stop(handle).await;
            };
            let result = tokio::select! {
                result = server => result,
                () = stop => Ok(()),
            };
            stop_work();
            result
        };
        // In this order, background work has begun before the first request.
        let ((), result) = join(application.work(served_last), serve).await;
        tracing::info!("stopped");
        Ok(result?)
    }
}

fn listen(application: &Application, drain: &Drain) -> io::Result<dev::Server> {
    let settings = &application.0.settings.server;
    let (served, compress) = (application.clone(), settings.compress);
    let (enlist_worker, count) = (drain.enlister(), drain.connection_counter());
    let mut server = HttpServer::new(move || {
        enlist_worker();
        let app =
            actix_web::App::new().configure(|config| service::limit_extractors(&served, config));
        #[cfg(feature = "tls")]
        if served.0.additions.https.is_some() {
            return app.default_service(https::service(served.clone(), compress));
        }
        match served.has_middleware() {
            true => app.default_service(middleware::wrapped(served.clone(), compress)),
            false => app.default_service(service::answering(served.clone(), compress)),
        }
    })
    .tcp_nodelay(true)
    .keep_alive(Duration::from_secs(settings.keep_alive_seconds.into()))
    // A client that has gone looks the same as one that has only finished sending. If that
    // were allowed, actix-web would run an abandoned request to its end.
    .h1_allow_half_closed(settings.half_closed)
    .shutdown_timeout(settings.shutdown_seconds)
    .disable_signals();
    if let Some(workers) = settings.workers {
        server = server.workers(workers);
    }

    #[cfg(feature = "tls")]
    {
        // Behind a proxy, HTTP/2 in the clear would be a way around its rules.
        server = server.auto_h2c(false);
        if let Some(https) = &application.0.additions.https {
            let watch = https::connection_watcher(settings);
            server = (server.tls_handshake_timeout(https.handshake))
                .max_connection_rate(https::HANDSHAKES)
                .h2_max_concurrent_streams(https.streams)
                .h2_max_header_list_size(https::HEAD_BYTES)
                .on_connect(move |stream, data| {
                    count(stream, data);
                    watch(stream, data);
                });
            for listener in drain.sockets().iter() {
                let (own, address) = (listener.try_clone()?, listener.local_addr()?);
                if address.port() == drain.sockets().address().port() {
                    server = server.listen_rustls_0_23(own, https.config.clone())?;
                } else {
                    tracing::info!("redirecting from http://{address}/");
                    server = server.listen(own)?;
                }
            }
            return Ok(server.run());
        }
    }
    server = server.on_connect(count);
    for listener in drain.sockets().iter() {
        server = server.listen(listener.try_clone()?)?;
    }
    Ok(server.run())
}

impl Shutdown {
    /// A signal that SIGTERM or Ctrl-C gives. Call it inside a Tokio runtime.
    pub fn on_signal() -> Result<Self> {
        let (shutdown, give) = Self::new();
        #[cfg(unix)]
        let signal = {
            use tokio::signal::unix::{SignalKind, signal};
            let mut terminate = signal(SignalKind::terminate())?;
            let mut interrupt = signal(SignalKind::interrupt())?;
            async move {
                tokio::select! {
                    _ = terminate.recv() => {}
                    _ = interrupt.recv() => {}
                }
            }
        };
        #[cfg(not(unix))]
        let signal = async { drop(tokio::signal::ctrl_c().await) };
        tokio::spawn(async move {
            signal.await;
            give();
        });
        Ok(shutdown)
    }
}
