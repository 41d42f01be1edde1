//! The core's own settings, and the layers that all settings come from.

use std::collections::BTreeMap;
use std::path::Path;

use oriel_view::{Config, Home};
use serde::{Deserialize, Serialize};

use super::{Environment, config_files};
use crate::{Error, Result};

/// The variables that hosting platforms set, and the keys that they stand for.
/// Of two for one key, the later wins.
const WELL_KNOWN: &[(&str, &str)] = &[
    ("HOST", "server.host"),
    ("PORT", "server.port"),
    ("BASE_URL", "server.base_url"),
    ("DATABASE_URL", "database.url"),
    ("SMTP_URL", "mail.smtp_url"),
    ("SECRET_KEY", "session.secret_key"),
    ("STORAGE_URL", "storage.url"),
    ("AWS_ACCESS_KEY_ID", "storage.access_key_id"),
    ("AWS_SECRET_ACCESS_KEY", "storage.secret_access_key"),
    ("AWS_SESSION_TOKEN", "storage.session_token"),
    ("AWS_DEFAULT_REGION", "storage.region"),
    ("AWS_REGION", "storage.region"),
    ("AWS_ENDPOINT", "storage.endpoint"),
    ("AWS_ENDPOINT_URL", "storage.endpoint"),
    ("AWS_ENDPOINT_URL_S3", "storage.endpoint"),
];

#[derive(Debug, Default)]
pub(crate) struct Settings {
    pub(crate) server: Serving,
    pub(crate) render: Rendering,
    pub(crate) security: Security,
    pub(crate) cors: Sharing,
    pub(crate) limits: Limits,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Serving {
    pub(crate) host: String,
    pub(crate) port: u16,
    pub(crate) base_url: Option<String>,
    pub(crate) prefix: String,
    pub(crate) workers: Option<usize>,
    pub(crate) backlog: u16,
    pub(crate) keep_alive_seconds: u32,
    pub(crate) send_seconds: u16,
    pub(crate) half_closed: bool,
    pub(crate) shutdown_seconds: u64,
    pub(crate) compress: bool,
    pub(crate) access_log: bool,
    pub(crate) static_root: String,
}

impl Default for Serving {
    fn default() -> Self {
        Self {
            host: "127.0.0.1".into(),
            port: 3000,
            base_url: None,
            prefix: String::new(),
            workers: None,
            backlog: 4096,
            // The side that sends requests must be the one to close, and balancers wait 60 s.
            keep_alive_seconds: 75,
            send_seconds: 60,
            half_closed: false,
            shutdown_seconds: 30,
            compress: true,
            access_log: true,
            static_root: "static".into(),
        }
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Rendering {
    pub(crate) default_view: Option<String>,
    pub(crate) layout: Option<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Security {
    pub(crate) content_security_policy: String,
    pub(crate) trusted_proxies: Vec<String>,
    pub(crate) trusted_origins: Vec<String>,
}

impl Security {
    /// Images and media may come from anywhere, since Markdown authors link to them.
    pub(crate) const CONTENT_POLICY: &str = "default-src 'self'; img-src * data:; media-src *; \
                                             object-src 'none'; base-uri 'self'; \
                                             frame-ancestors 'self'";
}

impl Default for Security {
    fn default() -> Self {
        Self {
            content_security_policy: Self::CONTENT_POLICY.into(),
            trusted_proxies: Vec::new(),
            trusted_origins: Vec::new(),
        }
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Sharing {
    pub(crate) origins: Vec<String>,
    pub(crate) credentials: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Limits {
    pub(crate) form_bytes: usize,
    pub(crate) form_fields: usize,
    pub(crate) json_bytes: usize,
    pub(crate) upload_bytes: usize,
    pub(crate) upload_memory_bytes: usize,
    pub(crate) redirect_bytes: usize,
    pub(crate) request_seconds: u32,
    pub(crate) nested_templates: usize,
    pub(crate) nested_forwards: usize,
}

impl Default for Limits {
    fn default() -> Self {
        const MIB: usize = 1 << 20;
        Self {
            form_bytes: MIB,
            form_fields: 1000,
            json_bytes: 2 * MIB,
            upload_bytes: 25 * MIB,
            upload_memory_bytes: 128 * MIB,
            // With the other headers, it fits the 4 KiB in which nginx reads a response's head.
            redirect_bytes: 3000,
            request_seconds: 30,
            nested_templates: 64,
            nested_forwards: 64,
        }
    }
}

impl Settings {
    pub(super) fn read(config: &Config) -> Result<Self> {
        let mut settings = Self::default();
        config.apply("server", &mut settings.server)?;
        config.apply("render", &mut settings.render)?;
        config.apply("security", &mut settings.security)?;
        config.apply("cors", &mut settings.cors)?;
        config.apply("limits", &mut settings.limits)?;
        if settings.server.workers == Some(0) {
            return Err(Error::internal("`server.workers` must be at least 1"));
        }
        if settings.server.backlog == 0 {
            return Err(Error::internal("`server.backlog` must be at least 1"));
        }
        Ok(settings)
    }
}

/// Adds the config files and the variables to what code has set.
pub(super) fn add_layers(
    config: &mut Config,
    home: &Home,
    environment: &Environment,
    extensions: &[&str],
    variables: &BTreeMap<String, String>,
) -> Result {
    let elsewhere = variables.get("ORIEL_CONFIG").map(Path::new);
    for file in config_files::read(home, environment, extensions, elsewhere)? {
        config.add_file(&file)?;
    }
    for &(variable, key) in WELL_KNOWN {
        if let Some(value) = variables.get(variable) {
            config.set(key, value, variable);
        }
    }
    for (variable, value) in variables {
        if let Some(key) = variable
            .strip_prefix("ORIEL_")
            .filter(|key| key.contains("__"))
        {
            config.set(&key.to_lowercase().replace("__", "."), value, variable);
        }
    }
    Ok(())
}

/// The keys that nothing took. A well-known variable may well be meant for another program.
pub(super) fn unknown_keys(config: &Config) -> Vec<oriel_view::Error> {
    let mut unknown = config.unknown_keys();
    unknown.retain(|error| {
        let origin = error.place().map(oriel_view::Place::file);
        !WELL_KNOWN
            .iter()
            .any(|(variable, _)| Some(*variable) == origin)
    });
    let needs_feature = |error: &oriel_view::Error| {
        !cfg!(feature = "tls") && error.message().starts_with("unknown config key `tls.")
    };
    let explain = |error: oriel_view::Error| match needs_feature(&error) {
        true => error.context("HTTPS needs the cargo feature `tls` of oriel"),
        false => error,
    };
    unknown.into_iter().map(explain).collect()
}
