//! The config section `live`.

use oriel_dispatch::Seconds;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(crate) struct Settings {
    pub(crate) update_bytes: usize,
    pub(crate) backlog_bytes: usize,
    pub(crate) keep_seconds: Seconds,
    pub(crate) heartbeat_seconds: Seconds,
    pub(crate) stream_seconds: Seconds,
    pub(crate) poll_seconds: Seconds,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            update_bytes: 256 << 10,
            backlog_bytes: 4 << 20,
            keep_seconds: Seconds::new(600),
            // Proxies give up on a response that is silent for 30 or 60 s.
            heartbeat_seconds: Seconds::new(20),
            stream_seconds: Seconds::new(3600),
            poll_seconds: Seconds::from_millis(200),
        }
    }
}
