use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::Duration;

use oriel_dispatch::{Application, Error, Installer, Plugin, Readings, Result, Shutdown};
use serde::{Deserialize, Serialize};
use tokio::sync::Notify;

use crate::hub::Hub;
use crate::relay;
use crate::store::Memory;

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

#[derive(Serialize, Deserialize)]
pub(crate) struct Settings {
    pub(crate) update_bytes: usize,
    backlog_bytes: usize,
    pub(crate) keep_seconds: NonZeroU32,
    pub(crate) heartbeat_seconds: NonZeroU32,
    pub(crate) stream_seconds: NonZeroU32,
    pub(crate) poll_milliseconds: NonZeroU32,
}

const DEFAULTS: Settings = Settings {
    update_bytes: 256 << 10,
    backlog_bytes: 4 << 20,
    keep_seconds: NonZeroU32::new(600).unwrap(),
    // Proxies give up on a response that is silent for 30 or 60 s.
    heartbeat_seconds: NonZeroU32::new(20).unwrap(),
    stream_seconds: NonZeroU32::new(3600).unwrap(),
    poll_milliseconds: NonZeroU32::new(200).unwrap(),
};

pub(crate) fn seconds(count: NonZeroU32) -> Duration {
    Duration::from_secs(count.get().into())
}

/// What one application's streams and publishers share.
pub(crate) struct Shared {
    pub(crate) settings: Settings,
    pub(crate) hub: Arc<Hub>,
    pub(crate) memory: Memory,
    /// Has the relay look at the store.
    pub(crate) bell: Arc<Notify>,
}

impl Shared {
    pub(crate) fn of(app: &Application) -> Result<&Self> {
        app.state().map_err(|_| {
            Error::internal("the app has no live updates: add them with `.plugin(Live::new())`")
        })
    }
}

impl Plugin for Live {
    fn install(&mut self, app: &mut Installer) -> Result {
        let mut settings = DEFAULTS;
        // That key is the development server's.
        let (_, own) = app.config().partition(&["live.stamp_file"]);
        own.apply("live", &mut settings)?;
        app.add_state(Shared {
            hub: Arc::new(Hub::new(settings.backlog_bytes)),
            memory: Memory::new(),
            bell: Arc::default(),
            settings,
        });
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
