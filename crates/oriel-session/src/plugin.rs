use std::sync::Arc;

use oriel_dispatch::{Application, Installer, Plugin, Result};
use oriel_view::ErrorKind;

use crate::settings::Settings;
use crate::shared::Shared;
#[cfg(feature = "db")]
use crate::tables::Tables;
use crate::{flash, secret};

/// The plugin behind sessions, flash messages, tokens and rate limits. Its config section is
/// `session`.
///
/// It uses the application's database if there is one, whichever plugin was added first.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Sessions;

impl Sessions {
    /// The plugin.
    pub fn new() -> Self {
        Self::default()
    }

    /// Its tables, under the owner `oriel_session`. It applies them by itself at start.
    #[cfg(feature = "db")]
    pub fn migrations() -> oriel_db::Result<oriel_db::Migrations> {
        Tables::migrations()
    }
}

impl Plugin for Sessions {
    fn install(&mut self, app: &mut Installer) -> Result {
        let mut settings = Settings::default();
        app.config().apply("session", &mut settings)?;
        if settings.secret_key.is_none() {
            let purpose = "32 or more random characters, to sign cookies and tokens";
            app.missing_in_production("SECRET_KEY", purpose);
        }
        let shared = Arc::new(Shared::new(settings, app.data_folder()));
        app.add_state(Arc::clone(&shared));
        app.before_render(move |c| {
            if let Err(error) = flash::show(c, &shared) {
                tracing::error!(id = c.request_id(), "cannot show the flash: {error}");
            }
        });
        Ok(())
    }

    async fn start(&self, app: &Application) -> Result {
        secret::check(&Shared::of(app)?.settings, app.environment())?;
        #[cfg(feature = "db")]
        if let Some(tables) = Tables::of(app) {
            tables.migrate().await?;
        }
        Ok(())
    }

    #[cfg(feature = "db")]
    async fn work(&self, app: &Application, shutdown: oriel_dispatch::Shutdown) {
        const PAUSE: std::time::Duration = std::time::Duration::from_mins(10);
        let Some(tables) = Tables::of(app) else {
            return;
        };
        while !shutdown.is_due() {
            match tables.sweep().await {
                Ok(0) => {}
                Ok(_) => continue,
                Err(error) => tracing::warn!("cannot delete expired sessions: {error}"),
            }
            // Whether the pause ends or is cut short, the loop's condition decides.
            let _ = tokio::time::timeout(PAUSE, shutdown.due()).await;
        }
    }

    async fn check(&self, app: &Application) -> Vec<oriel_view::Error> {
        let Ok(Shared { settings, .. }) = Shared::of(app) else {
            return Vec::new();
        };
        let key = secret::check(settings, app.environment()).err();
        let action = settings.sign_in_action.clone();
        let action = action.and_then(|name| app.url(oriel_view::url(name)).err());
        let faults = [
            key.map(|error| error.to_string()),
            action.map(|error| format!("in `session.sign_in_action`: {error}")),
        ];
        let faults = faults.into_iter().flatten();
        faults
            .map(|message| oriel_view::Error::new(ErrorKind::Config, message))
            .collect()
    }
}
