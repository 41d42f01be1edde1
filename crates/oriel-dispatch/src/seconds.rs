use std::time::Duration;

use serde::{Deserialize, Serialize};

/// A setting: a positive time, short enough to add to any clock.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(try_from = "f64")]
pub struct Seconds(f64);

impl Seconds {
    /// A default.
    pub const fn new(seconds: u32) -> Self {
        Self(seconds as f64)
    }

    /// A default of less than a second.
    pub const fn from_millis(millis: u32) -> Self {
        Self(millis as f64 / 1000.0)
    }

    /// As a duration.
    pub fn get(self) -> Duration {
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
