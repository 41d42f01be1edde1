//! The config section `session`.

use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::time::Duration;

use serde::{Deserialize, Serialize};

// It holds the secret key, so it has no `Debug`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Settings {
    pub(crate) secret_key: Option<String>,
    pub(crate) old_secret_keys: Vec<String>,
    pub(crate) cookie_name: String,
    lifetime_seconds: NonZeroU32,
    pub(crate) sign_in_action: Option<String>,
    pub(crate) rate_limits: BTreeMap<String, LimitOverride>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct LimitOverride {
    pub(crate) max: Option<u32>,
    pub(crate) period_seconds: Option<NonZeroU32>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            secret_key: None,
            old_secret_keys: Vec::new(),
            cookie_name: "session".into(),
            lifetime_seconds: const { NonZeroU32::new(30 * 24 * 60 * 60).unwrap() },
            sign_in_action: None,
            rate_limits: BTreeMap::new(),
        }
    }
}

impl Settings {
    pub(crate) fn lifetime(&self) -> Duration {
        Duration::from_secs(self.lifetime_seconds.get().into())
    }
}
