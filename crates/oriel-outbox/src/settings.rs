use std::num::NonZeroU8;
use std::time::Duration;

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
        const DAY: f64 = 86_400.0;
        Self {
            smtp_url: None,
            ca_file: None,
            timeout: None,
            verdict_timeout: None,
            outbox: true,
            worker: true,
            connections: const { NonZeroU8::new(4).unwrap() },
            retry_after: Seconds(2.0),
            give_up_after: Seconds(3.0 * DAY),
            keep_sent: Seconds(DAY),
            lease: Seconds(20.0),
        }
    }
}

/// A positive time, short enough to add to any clock.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(try_from = "f64")]
pub(crate) struct Seconds(f64);

impl Seconds {
    pub(crate) fn get(self) -> Duration {
        Duration::from_secs_f64(self.0)
    }
}

impl TryFrom<f64> for Seconds {
    type Error = String;

    fn try_from(seconds: f64) -> Result<Self, String> {
        match (0.001..=1e9).contains(&seconds) {
            true => Ok(Self(seconds)),
            false => Err(format!(
                "{seconds} must be a number of seconds, from 0.001 to 1e9"
            )),
        }
    }
}
