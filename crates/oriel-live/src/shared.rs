use std::sync::Arc;

use oriel_dispatch::{Application, Error, Result};
use tokio::sync::Notify;

use crate::hub::Hub;
use crate::settings::Settings;
use crate::store::Memory;

/// What one application's streams and publishers share.
pub(crate) struct Shared {
    pub(crate) settings: Settings,
    pub(crate) hub: Arc<Hub>,
    pub(crate) memory: Memory,
    /// Has the relay look at the store.
    pub(crate) bell: Arc<Notify>,
}

impl Shared {
    pub(crate) fn new(settings: Settings) -> Self {
        Self {
            hub: Arc::new(Hub::new(settings.backlog_bytes)),
            memory: Memory::new(),
            bell: Arc::default(),
            settings,
        }
    }

    pub(crate) fn of(app: &Application) -> Result<&Self> {
        app.state().map_err(|_| {
            Error::internal("the app has no live updates: add them with `.plugin(Live::new())`")
        })
    }
}
