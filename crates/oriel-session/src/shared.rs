//! What one application's requests share.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use oriel_dispatch::{Application, Error, Result};

use crate::keys::Keys;
use crate::limit::Counters;
use crate::secret;
use crate::settings::Settings;

pub(crate) struct Shared {
    pub(crate) settings: Settings,
    pub(crate) counters: Counters,
    data_folder: PathBuf,
    keys: OnceLock<Keys>,
    cookies: OnceLock<CookieNames>,
}

pub(crate) struct CookieNames {
    pub(crate) session: String,
    pub(crate) flash: String,
}

impl Shared {
    pub(crate) fn new(settings: Settings, data_folder: PathBuf) -> Self {
        Self {
            settings,
            counters: Counters::default(),
            data_folder,
            keys: OnceLock::new(),
            cookies: OnceLock::new(),
        }
    }

    pub(crate) fn of(app: &Application) -> Result<&Self> {
        let shared = app.state::<Arc<Self>>().map(Arc::as_ref);
        shared.map_err(|_| {
            Error::internal("the app has no sessions: add them with `.plugin(Sessions::new())`")
        })
    }

    /// Loaded at first use, so that an application which signs nothing writes no key file.
    pub(crate) fn keys(&self, app: &Application) -> Result<&Keys> {
        if let Some(keys) = self.keys.get() {
            return Ok(keys);
        }
        let keys = secret::keys(&self.settings, app.environment(), &self.data_folder)?;
        Ok(self.keys.get_or_init(|| keys))
    }

    pub(crate) fn cookies(&self, app: &Application) -> &CookieNames {
        self.cookies.get_or_init(|| {
            // Browsers let no sibling domain set a `__Host-` cookie, but want it secure and at `/`.
            let urls = app.views().urls();
            let can_lock = urls.origin().starts_with("https:") && urls.prefix().is_empty();
            let prefix = if can_lock { "__Host-" } else { "" };
            let session = format!("{prefix}{}", self.settings.cookie_name);
            CookieNames {
                flash: format!("{session}_flash"),
                session,
            }
        })
    }
}
