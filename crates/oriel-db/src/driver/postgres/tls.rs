//! `sslmode` and the certificate files, with the meanings that libpq gives them.
//!
//! sqlx reads the same names, but checks no certificate under `require`, never tries a second
//! way under `allow` and `prefer`, and takes a misspelt `PGSSLMODE` for `prefer`.

use std::{env, io, path::Path};

use sqlx::{
    ConnectOptions as _, PgConnection,
    postgres::{PgConnectOptions, PgSslMode},
};
use url::Url;

use super::failure;
use crate::{BoxError, Error, Result};

/// The way to connect, and the one to try if that is refused.
pub(super) struct Tls(PgSslMode, Option<PgSslMode>);

/// The same in libpq's terms.
pub(crate) struct TlsSettings {
    pub(crate) mode: &'static str,
    /// A file, the certificate's own text, or `system`.
    pub(crate) root: Option<String>,
    pub(crate) certificate: Option<String>,
    pub(crate) key: Option<String>,
}

impl Tls {
    /// Reads the URL and the environment, and adds to `options` the files that libpq would find.
    pub(super) fn settle(
        url: &Url,
        mut options: PgConnectOptions,
    ) -> Result<(Self, PgConnectOptions), BoxError> {
        use PgSslMode::{Allow, Disable, Prefer, Require, VerifyCa, VerifyFull};
        let mut mode = mode(url)?;
        let root = root(url);
        let has_root = match root.as_deref() {
            Some("system") if !matches!(mode.get_or_insert(VerifyFull), VerifyFull) => {
                return Err("`sslrootcert=system` needs `sslmode=verify-full`".into());
            }
            // sqlx always trusts the public authorities.
            None | Some("system") => {
                options = options.ssl_root_cert_from_pem(Vec::new());
                false
            }
            Some(text) if text.trim_start().starts_with("-----BEGIN") => {
                options = options.ssl_root_cert_from_pem(text.into());
                true
            }
            Some(path) => {
                options = options.ssl_root_cert(path);
                let exists = Path::new(path).exists();
                match mode {
                    _ if exists => {}
                    Some(Disable) => {}
                    // Left to the first connection, so that the file may still appear.
                    Some(VerifyCa | VerifyFull) => tracing::warn!(path, "`sslrootcert` is missing"),
                    _ => tracing::warn!(path, "`sslrootcert` is missing, so any server is trusted"),
                }
                exists
            }
        };

        let (certificate, key) = identity(url);
        if let Some(file) = default_file("postgresql.crt").filter(|_| certificate.is_none()) {
            options = options.ssl_client_cert(file);
        }
        let has_certificate = certificate
            .or_else(|| default_file("postgresql.crt"))
            .is_some();
        if let Some(file) =
            default_file("postgresql.key").filter(|_| has_certificate && key.is_none())
        {
            options = options.ssl_client_key(file);
        }

        let encrypted = if has_root { VerifyCa } else { Require };
        let tls = match mode.unwrap_or(Prefer) {
            _ if options.get_socket().is_some() || options.get_host().starts_with('/') => {
                Self(Disable, None)
            }
            Allow => Self(Disable, Some(encrypted)),
            Prefer => Self(if has_root { VerifyCa } else { Prefer }, Some(Disable)),
            Require => Self(encrypted, None),
            mode => Self(mode, None),
        };
        Ok((tls, options))
    }

    pub(super) fn settings(&self, url: &Url) -> TlsSettings {
        let (certificate, key) = identity(url);
        TlsSettings {
            mode: match self {
                Self(PgSslMode::Disable, None) => "disable",
                Self(PgSslMode::Disable | PgSslMode::Allow, _) => "allow",
                Self(PgSslMode::Prefer, _) | Self(_, Some(_)) => "prefer",
                Self(PgSslMode::Require, None) => "require",
                Self(PgSslMode::VerifyCa, None) => "verify-ca",
                Self(PgSslMode::VerifyFull, None) => "verify-full",
            },
            root: root(url),
            certificate,
            key,
        }
    }

    /// For a caller that has one try.
    pub(super) fn most_private(&self, options: PgConnectOptions) -> PgConnectOptions {
        options.ssl_mode(self.1.map_or(self.0, |_| PgSslMode::Prefer))
    }

    /// Setting the mode makes sqlx read the files again, so renewed certificates are found.
    pub(super) async fn connect(
        &self,
        options: PgConnectOptions,
    ) -> Result<(PgConnection, PgConnectOptions)> {
        let options = options.ssl_mode(self.0);
        match (options.connect().await, self.1) {
            (Ok(connection), _) => Ok((connection, options)),
            (Err(first), Some(mode)) if concerns_encryption(&first) => {
                let options = options.ssl_mode(mode);
                match options.connect().await {
                    Ok(connection) => {
                        if first.as_database_error().is_none()
                            && matches!(self.0, PgSslMode::VerifyCa)
                        {
                            let error = explain(first);
                            tracing::warn!(%error, "connected without TLS, as `sslmode=prefer` allows");
                        }
                        Ok((connection, options))
                    }
                    Err(second) => Err(explain(second).at(format!("{}; then", explain(first)))),
                }
            }
            (Err(cause), _) => Err(explain(cause)),
        }
    }
}

fn mode(url: &Url) -> Result<Option<PgSslMode>, BoxError> {
    let in_url = url
        .query_pairs()
        .filter_map(|(key, value)| match (&*key, &*value) {
            ("sslmode" | "ssl-mode", mode) => Some(mode.to_owned()),
            ("ssl", "true") | ("requiressl", "1") => Some("require".into()),
            _ => None,
        });
    let required = || variable("PGREQUIRESSL").filter(|value| value.starts_with('1'));
    let name = (in_url.last())
        .or_else(|| variable("PGSSLMODE"))
        .or_else(|| required().map(|_| "require".into()));
    let parse = |name: String| {
        name.parse().map_err(|_| {
            format!(
                "PGSSLMODE is `{name}`; set it to disable, allow, prefer, require, verify-ca or \
                 verify-full"
            )
        })
    };
    Ok(name.map(parse).transpose()?)
}

fn root(url: &Url) -> Option<String> {
    let keys = ["sslrootcert", "ssl-root-cert", "ssl-ca"];
    setting(url, &keys, "PGSSLROOTCERT").or_else(|| default_file("root.crt"))
}

/// The client's certificate and key, where they are named.
fn identity(url: &Url) -> (Option<String>, Option<String>) {
    (
        setting(url, &["sslcert", "ssl-cert"], "PGSSLCERT"),
        setting(url, &["sslkey", "ssl-key"], "PGSSLKEY"),
    )
}

fn setting(url: &Url, keys: &[&str], fallback: &str) -> Option<String> {
    let given = url.query_pairs().filter(|(key, _)| keys.contains(&&**key));
    match given.last() {
        Some((_, value)) => Some(value.into_owned()).filter(|value| !value.is_empty()),
        None => variable(fallback),
    }
}

fn variable(name: &str) -> Option<String> {
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn default_file(name: &str) -> Option<String> {
    let path = match cfg!(windows) {
        true => Path::new(&variable("APPDATA")?)
            .join("postgresql")
            .join(name),
        false => env::home_dir()?.join(".postgresql").join(name),
    };
    path.to_str().filter(|_| path.exists()).map(Into::into)
}

/// Whether the handshake failed, or `pg_hba.conf` has no line for this kind of connection.
fn concerns_encryption(error: &sqlx::Error) -> bool {
    match error {
        sqlx::Error::Tls(_) => true,
        sqlx::Error::Io(error) => error.kind() == io::ErrorKind::InvalidData,
        sqlx::Error::Database(error) => error.code().as_deref() == Some("28000"),
        _ => false,
    }
}

fn explain(cause: sqlx::Error) -> Error {
    let place = match &cause {
        sqlx::Error::Io(error) if error.to_string().contains("CaUsedAsEndEntity") => {
            "the server's certificate is itself an authority; give it one with `CA:FALSE`"
        }
        sqlx::Error::Io(error) if error.kind() == io::ErrorKind::InvalidData => {
            "TLS failed (see `sslmode` and `sslrootcert`)"
        }
        sqlx::Error::Io(error) if error.kind() == io::ErrorKind::NotFound => {
            "the socket, or the file of `sslrootcert`, `sslcert` or `sslkey`, is missing"
        }
        _ => return failure(cause),
    };
    failure(cause).at(place)
}
