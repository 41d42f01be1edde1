use oriel_dispatch::{Application, Installer, Plugin, Readings, Result, Shutdown};

use crate::relay;
use crate::settings::Settings;
use crate::shared::Shared;

/// The plugin behind live updates. Its config section is `live`.
///
/// It uses the application's database if there is one, whichever plugin was added first.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Live;

impl Live {
    /// The plugin.
    pub fn new() -> Self {
        Self::default()
    }

    /// Its tables, under the owner `oriel_live`. It applies them by itself at start.
    #[cfg(feature = "db")]
    pub fn migrations() -> oriel_db::Result<oriel_db::Migrations> {
        crate::store::Table::migrations()
    }
}

impl Plugin for Live {
    fn install(&mut self, app: &mut Installer) -> Result {
        let mut settings = Settings::default();
        // That key is the development server's.
        let (_, own) = app.config().partition(&["live.stamp_file"]);
        own.apply("live", &mut settings)?;
        app.add_state(Shared::new(settings));
        Ok(())
    }

    #[cfg(feature = "db")]
    async fn start(&self, app: &Application) -> Result {
        if let Ok(db) = app.state() {
            Self::migrations()?.migrate(db).await?;
        }
        Ok(())
    }

    async fn measure(&self, app: &Application, readings: &mut Readings) -> Result {
        let open = Shared::of(app)?.hub.streams() as f64;
        readings.gauge("oriel_live_streams", "Open streams of updates", &[], open);
        Ok(())
    }

    async fn work(&self, app: &Application, shutdown: Shutdown) {
        let Ok(shared) = Shared::of(app) else { return };
        let closing = app.closing();
        shared.hub.open();
        tokio::select! {
            biased;
            () = shutdown.due() => {}
            () = closing.due() => {}
            Err(error) = relay::run(app, shared) => tracing::error!("no live updates: {error}"),
        }
        shared.hub.close();
    }
}
