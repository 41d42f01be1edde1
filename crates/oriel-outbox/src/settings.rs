use std::num::NonZeroU8;

use oriel_dispatch::Seconds;
use serde::{Deserialize, Serialize};

/// The config section `[mail]`. It has no `Debug`, because the URL holds a password.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Settings {
    pub(crate) smtp_url: Option<String>,
    pub(crate) ca_file: Option<String>,
    #[serde(rename = "timeout_seconds")]
    pub(crate) timeout: Option<Seconds>,
    #[serde(rename = "verdict_timeout_seconds")]
    pub(crate) verdict_timeout: Option<Seconds>,
    pub(crate) outbox: bool,
    pub(crate) worker: bool,
    pub(crate) connections: NonZeroU8,
    #[serde(rename = "retry_after_seconds")]
    pub(crate) retry_after: Seconds,
    #[serde(rename = "give_up_after_seconds")]
    pub(crate) give_up_after: Seconds,
    #[serde(rename = "keep_sent_seconds")]
    pub(crate) keep_sent: Seconds,
    #[serde(rename = "lease_seconds")]
    pub(crate) lease: Seconds,
}

impl Default for Settings {
    fn default() -> Self {
        const DAY: u32 = 86_400;
        Self {
            smtp_url: None,
            ca_file: None,
            timeout: None,
            verdict_timeout: None,
            outbox: true,
            worker: true,
            connections: const { NonZeroU8::new(4).unwrap() },
            retry_after: Seconds::new(2),
            give_up_after: Seconds::new(3 * DAY),
            keep_sent: Seconds::new(DAY),
            lease: Seconds::new(20),
        }
    }
}
