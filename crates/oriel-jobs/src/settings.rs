use std::collections::BTreeMap;

use oriel_dispatch::Seconds;
use serde::{Deserialize, Serialize};

/// The config section `[jobs]`.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Settings {
    pub(crate) worker: bool,
    pub(crate) concurrency: u16,
    pub(crate) queues: BTreeMap<String, u16>,
    pub(crate) argument_bytes: usize,
    #[serde(rename = "keep_done_seconds")]
    pub(crate) keep_done: Seconds,
    #[serde(rename = "lease_seconds")]
    pub(crate) lease: Seconds,
    #[serde(rename = "shutdown_seconds")]
    pub(crate) shutdown: Seconds,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            worker: true,
            concurrency: 4,
            queues: BTreeMap::new(),
            argument_bytes: 1 << 20,
            keep_done: Seconds::new(3600),
            lease: Seconds::new(20),
            shutdown: Seconds::new(20),
        }
    }
}
