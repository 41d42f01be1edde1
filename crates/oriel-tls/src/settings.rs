//! The config section `tls`.

use std::num::NonZeroU32;

use oriel_dispatch::{Error, Installer, Result, Seconds};
use serde::{Deserialize, Serialize};

use crate::acme::Acme;
use crate::files::PemFiles;

#[derive(Serialize, Deserialize)]
pub(crate) struct Settings {
    certificate: Option<String>,
    key: Option<String>,
    acme: Option<String>,
    acme_email: Option<String>,
    acme_root: Option<String>,
    pub(crate) redirect_port: Option<u16>,
    pub(crate) handshake_seconds: Seconds,
    pub(crate) streams: NonZeroU32,
}

/// Where the certificate comes from.
#[derive(Debug)]
pub(crate) enum Origin {
    Files(PemFiles),
    Acme(Acme),
}

impl Settings {
    pub(crate) fn read(app: &Installer) -> Result<Self> {
        let mut settings = Self {
            certificate: None,
            key: None,
            acme: None,
            acme_email: None,
            acme_root: None,
            redirect_port: None,
            handshake_seconds: Seconds::new(10),
            // The least that RFC 9113 recommends.
            streams: const { NonZeroU32::new(100).unwrap() },
        };
        app.config().apply("tls", &mut settings)?;
        Ok(settings)
    }

    /// `None` if there is to be no TLS.
    pub(crate) fn origin(&self, app: &Installer) -> Result<Option<Origin>> {
        fn given(setting: &Option<String>) -> Option<&str> {
            setting.as_deref().filter(|text| !text.is_empty())
        }
        let path = |name: &str| app.home().path().join(name);
        let refusal = match (
            given(&self.certificate),
            given(&self.key),
            given(&self.acme),
        ) {
            (Some(certificate), Some(key), None) => {
                let files = PemFiles::new(path(certificate), path(key));
                return Ok(Some(Origin::Files(files)));
            }
            (None, None, Some(authority)) => {
                let (email, root) = (given(&self.acme_email), given(&self.acme_root).map(path));
                let acme = Acme::new(authority, email, root, &app.data_folder())?;
                return Ok(Some(Origin::Acme(acme)));
            }
            (None, None, None) if self.redirect_port.is_none() => return Ok(None),
            (None, None, None) => {
                "`tls.redirect_port` needs `tls.acme`, or `tls.certificate` and `tls.key`"
            }
            (Some(_), None, None) => "`tls.certificate` needs `tls.key` too",
            (None, Some(_), None) => "`tls.key` needs `tls.certificate` too",
            (_, _, Some(_)) => "set either `tls.acme`, or `tls.certificate` and `tls.key`",
        };
        Err(Error::internal(refusal))
    }
}
