use std::net::{SocketAddr, TcpListener};

use actix_web::HttpServer;
use futures_util::future::{join, pending};

use super::drain::Drain;
use super::{Application, Shutdown, service};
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
        let drain = Drain::new(&listener, settings.shutdown_seconds)?;
        let enlist_worker = drain.enlister();
        let mut server = HttpServer::new(move || {
            enlist_worker();
            actix_web::App::new()
                .configure(|config| service::limit_extractors(&served, config))
                .default_service(service::compressing(served.clone()))
        })
        .tcp_nodelay(true)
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
                pending().await
            };
            let result = tokio::select! {
                result = server => result,
                never = stop => never,
            };
            stop_work();
            result
        };
        let (result, ()) = join(serve, application.work(served_last)).await;
        tracing::info!("stopped");
        Ok(result?)
    }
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
