use std::io;
use std::net::{SocketAddr, TcpListener};
use std::time::Duration;

use actix_web::HttpServer;
use futures_util::future::join;
use socket2::SockRef;

use super::drain::Drain;
use super::{Application, Settings, Shutdown, middleware, service};
use crate::Result;

/// An application that has taken its address. Make one with [`App::bind`](crate::App::bind).
#[derive(Debug)]
pub struct Server {
    application: Application,
    listener: TcpListener,
    address: SocketAddr,
}

impl Server {
    pub(super) fn new(application: Application, listener: TcpListener) -> Result<Self> {
        Ok(Self {
            address: listener.local_addr()?,
            application,
            listener,
        })
    }

    /// The address that it listens on.
    pub fn address(&self) -> SocketAddr {
        self.address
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
            listener,
            address,
        } = self;
        application.start().await?;

        let settings = &application.0.settings.server;
        let served = application.clone();
        let drain = Drain::new(&listener, &application)?;
        let (enlist_worker, compress) = (drain.enlister(), settings.compress);
        let mut server = HttpServer::new(move || {
            enlist_worker();
            let app = actix_web::App::new()
                .configure(|config| service::limit_extractors(&served, config));
            match served.has_middleware() {
                true => app.default_service(middleware::wrapped(served.clone(), compress)),
                false => app.default_service(service::answering(served.clone(), compress)),
            }
        })
        .on_connect(drain.connection_counter())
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
        let server = server.listen(listener)?.run();
        let handle = server.handle();

        let (prefix, environment) = (
            application.views().urls().prefix(),
            application.environment(),
        );
        tracing::info!("listening on http://{address}{prefix}/ ({environment})");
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

/// Sets what actix-web cannot on a socket that is already listening.
pub(super) fn tune(listener: &TcpListener, settings: &Settings) -> io::Result<()> {
    let socket = SockRef::from(listener);
    // Connections inherit it. Otherwise a client that stops reading keeps its own for ever.
    // Some sandboxes lack the option, which is no reason not to serve.
    #[cfg(target_os = "linux")]
    let _ = socket.set_tcp_user_timeout(Some(Duration::from_secs(
        settings.server.send_seconds.into(),
    )));
    socket.listen(settings.server.backlog.into())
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
