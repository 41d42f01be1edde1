use std::sync::{Arc, OnceLock};

use chrono::Utc;
use oriel_dispatch::{Application, Error, Https, Installer, Plugin, Readings, Result, Shutdown};
use oriel_view::ErrorKind;
use rustls::ServerConfig;
use rustls::crypto::ring::Ticketer;
use rustls::pki_types::ServerName;
use url::{Host, Url};

use crate::resolver::{ACME_PROTOCOL, Resolver};
use crate::settings::{Origin, Settings};

/// The plugin that has the server speak HTTPS, if the config section `tls` says so.
/// `oriel::app!()` adds it.
#[derive(Debug, Default)]
pub struct Tls {
    origin: Option<Origin>,
    resolver: Arc<Resolver>,
    /// The base URL's, once this process is known to serve.
    host: OnceLock<ServerName<'static>>,
}

impl Tls {
    /// The plugin.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Plugin for Tls {
    fn install(&mut self, app: &mut Installer) -> Result {
        let settings = Settings::read(app)?;
        self.origin = settings.origin(app)?;
        let Some(origin) = &self.origin else {
            return Ok(());
        };
        let mut config = ServerConfig::builder_with_provider(Arc::new(crate::crypto::provider()))
            .with_safe_default_protocol_versions()?
            .with_no_client_auth()
            .with_cert_resolver(self.resolver.clone());
        config.ticketer = Ticketer::new()?;
        if let Origin::Acme(_) = origin {
            config.alpn_protocols.push(ACME_PROTOCOL.to_vec());
        }
        app.serve_https(Https {
            config,
            handshake: settings.handshake_seconds.get(),
            streams: settings.streams.get(),
            redirect_port: settings.redirect_port,
        });
        Ok(())
    }

    fn before_serving(&self, app: &Application) -> Result {
        let pair = match &self.origin {
            None => return Ok(()),
            Some(Origin::Files(files)) => Some(files.load()?),
            Some(Origin::Acme(acme)) => acme.kept(&host_of(app)?)?,
        };
        let host = host_of(app)?;
        if pair.as_ref().is_some_and(|pair| !pair.is_for(&host)) {
            let host = host.to_str();
            tracing::warn!("the certificate is not for `{host}`, the host of BASE_URL");
        }
        self.resolver.pair.set(pair);
        self.host.get_or_init(|| host);
        Ok(())
    }

    async fn work(&self, _: &Application, shutdown: Shutdown) {
        let Some((origin, host)) = self.origin.as_ref().zip(self.host.get()) else {
            return;
        };
        let keep_fresh = async {
            match origin {
                Origin::Files(files) => files.follow(&self.resolver).await,
                Origin::Acme(acme) => acme.renew(host, &self.resolver).await,
            }
        };
        tokio::select! {
            () = shutdown.due() => {}
            never = keep_fresh => match never {},
        }
    }

    async fn measure(&self, _: &Application, readings: &mut Readings) -> Result {
        if self.origin.is_some() {
            let left = self.resolver.pair.get().map(|pair| pair.ends - Utc::now());
            let days = left.unwrap_or_default().as_seconds_f64() / 86_400.0;
            let help = "Days until the certificate expires, or 0 while there is none";
            readings.gauge("oriel_certificate_days_left", help, &[], days);
        }
        Ok(())
    }

    async fn check(&self, app: &Application) -> Vec<oriel_view::Error> {
        let faults = match &self.origin {
            None => return Vec::new(),
            Some(Origin::Files(files)) => [host_of(app).err(), files.load().err()],
            Some(Origin::Acme(_)) => [host_of(app).err(), None],
        };
        let fault = |error: Error| oriel_view::Error::new(ErrorKind::Config, error.to_string());
        faults.into_iter().flatten().map(fault).collect()
    }
}

fn host_of(app: &Application) -> Result<ServerName<'static>> {
    let origin = app.views().urls().origin();
    // Cookies would not be marked `Secure`, and a redirect would lead to itself.
    if !origin.starts_with("https:") {
        return Err(Error::internal(format!(
            "the server is to speak TLS, so BASE_URL must start with https://, not be `{origin}`"
        )));
    }
    let url = Url::parse(origin).ok();
    let host = match url.as_ref().and_then(Url::host) {
        Some(Host::Domain(name)) => name.trim_end_matches('.').to_owned().try_into().ok(),
        Some(Host::Ipv4(address)) => Some(address.into()),
        Some(Host::Ipv6(address)) => Some(address.into()),
        None => None,
    };
    host.ok_or_else(|| Error::internal(format!("no certificate can be for BASE_URL `{origin}`")))
}
