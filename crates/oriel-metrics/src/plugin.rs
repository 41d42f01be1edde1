use std::fmt;
use std::net::TcpListener;
use std::sync::{Arc, Mutex, PoisonError};

use actix_web::{HttpServer, web};
use oriel_dispatch::{Application, Error, Installer, Plugin, Result, Shutdown};
use prometheus_client::registry::{Metric, Registry};
use serde::{Deserialize, Serialize};

use crate::page::{self, Registered, is_name};
use crate::timings::Timings;

type Registration = Box<dyn FnOnce(&mut Registry) + Send + Sync>;

/// The plugin that serves metrics. Its config section is `metrics`.
///
/// `oriel::app!()` has one. Add a further one to [`register`](Self::register) metrics of your own.
#[derive(Default)]
#[must_use]
pub struct Metrics {
    own: Vec<(String, Registration)>,
    /// Only the application's first has it.
    address: Option<String>,
    listener: Mutex<Option<TcpListener>>,
}

#[derive(Default, Serialize, Deserialize)]
struct Settings {
    address: Option<String>,
}

impl Metrics {
    /// The plugin, with Oriel's own metrics.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a counter, gauge or histogram. Keep a clone of it to count with. For a number that is
    /// looked up when it is asked for, see [`Plugin::measure`].
    pub fn register(mut self, name: &str, help: &str, metric: impl Metric) -> Self {
        let (own_name, help) = (name.to_owned(), help.to_owned());
        let register = move |registry: &mut Registry| registry.register(own_name, help, metric);
        self.own.push((name.to_owned(), Box::new(register)));
        self
    }

    async fn serve(&self, app: &Application, shutdown: Shutdown) -> Result {
        let listener = (self.listener.lock().unwrap_or_else(PoisonError::into_inner)).take();
        let Some(listener) = listener else {
            return Ok(());
        };
        tracing::info!("metrics at http://{}/metrics", listener.local_addr()?);
        let app = app.clone();
        let site = move || {
            let app = app.clone();
            let answer = move || page::answer(app.clone());
            actix_web::App::new().route("/metrics", web::get().to(answer))
        };
        let server = HttpServer::new(site).workers(1).disable_signals();
        let server = server.listen(listener)?.run();
        let handle = server.handle();
        let stop = async {
            shutdown.due().await;
            handle.stop(false).await;
        };
        Ok(tokio::join!(server, stop).0?)
    }
}

impl Plugin for Metrics {
    fn install(&mut self, app: &mut Installer) -> Result {
        let known = app.state::<Arc<Registered>>().cloned();
        let registered = known.clone().unwrap_or_default();
        if known.is_none() {
            let mut settings = Settings::default();
            // Every application has this plugin, and some have a section of this name already.
            let (own, _) = app.config().partition(&["metrics.address"]);
            own.apply("metrics", &mut settings)?;
            self.address = settings.address.filter(|address| !address.is_empty());
            app.add_state(Arc::clone(&registered));
        }
        if self.address.is_some() {
            let timings = Arc::new(Timings::default());
            registered.add_timings(Arc::clone(&timings));
            app.set_observer(timings);
        }
        for (name, register) in self.own.drain(..) {
            if !is_name(&name) || name.starts_with("oriel_") || !registered.add(&name, register) {
                return Err(Error::internal(format!(
                    "a metric cannot be named `{name}`: use letters, digits and `_`, start with \
                     a letter but not with `oriel_`, and use each name once"
                )));
            }
        }
        Ok(())
    }

    fn before_serving(&self, _: &Application) -> Result {
        let Some(address) = &self.address else {
            return Ok(());
        };
        let listener = TcpListener::bind(address).map_err(|cause| {
            Error::internal(format!(
                "cannot listen on `{address}`: {cause}; set `metrics.address` to a free host and \
                 port, such as 127.0.0.1:9090"
            ))
        })?;
        *self.listener.lock().unwrap_or_else(PoisonError::into_inner) = Some(listener);
        Ok(())
    }

    async fn work(&self, app: &Application, shutdown: Shutdown) {
        if let Err(error) = self.serve(app, shutdown).await {
            tracing::error!("no metrics are served: {error}");
        }
    }
}

impl fmt::Debug for Metrics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Metrics")
            .field("address", &self.address)
            .finish_non_exhaustive()
    }
}
