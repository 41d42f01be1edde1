use std::path::Path;
use std::sync::Arc;

use oriel_view::{Error, ErrorKind, Place, Result, Source};
use tokio_rustls::TlsConnector;
use tokio_rustls::rustls::crypto::ring;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, ServerName};
use tokio_rustls::rustls::{ClientConfig, RootCertStore};

use super::bad_url;

/// Whom to trust, and whose certificate to expect.
pub(super) struct Tls {
    pub(super) connector: TlsConnector,
    host: String,
}

impl Tls {
    pub(super) fn new(host: &str, ca_file: Option<&Path>) -> Result<Self> {
        let mut roots = RootCertStore::from_iter(webpki_roots::TLS_SERVER_ROOTS.iter().cloned());
        if let Some(file) = ca_file {
            trust(file, &mut roots).map_err(|cause| {
                Error::new(ErrorKind::Config, cause)
                    .context("`mail.ca_file` cannot be used")
                    .at(Place::new(file.display().to_string()))
            })?;
        }
        #[allow(
            deprecated,
            reason = "the provider with post-quantum keys needs a large C build"
        )]
        let provider = Arc::new(ring::default_provider());
        let config = ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .map_err(|cause| bad_url(format!("cannot be used: {cause}")))?
            .with_root_certificates(roots)
            .with_no_client_auth();
        Ok(Self {
            connector: Arc::new(config).into(),
            host: host.to_owned(),
        })
    }

    /// Checked only at a handshake, since a relay in the clear may have any name.
    pub(super) fn server_name(&self) -> std::io::Result<ServerName<'static>> {
        ServerName::try_from(self.host.clone()).map_err(std::io::Error::other)
    }
}

fn trust(
    file: &Path,
    roots: &mut RootCertStore,
) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let pem = Source::decode("", &std::fs::read(file)?)?;
    let before = roots.len();
    for certificate in CertificateDer::pem_slice_iter(pem.text().as_bytes()) {
        roots.add(certificate?)?;
    }
    match roots.len() > before {
        true => Ok(()),
        false => Err("it holds no certificate in PEM form".into()),
    }
}
