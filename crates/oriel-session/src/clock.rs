//! Times as they are stored: milliseconds since 1970.

use std::time::{Duration, SystemTime};

use oriel_dispatch::Application;

pub(crate) fn now(app: &Application) -> i64 {
    millis(
        app.now()
            .duration_since(SystemTime::UNIX_EPOCH)
            .unwrap_or_default(),
    )
}

pub(crate) fn after(app: &Application, duration: Duration) -> i64 {
    now(app).saturating_add(millis(duration))
}

/// The whole seconds that must pass for `time` to be past: at least one.
pub(crate) fn seconds_until(app: &Application, time: i64) -> u64 {
    let left = time.saturating_sub(now(app)).max(1);
    left.unsigned_abs().div_ceil(1000)
}

fn millis(duration: Duration) -> i64 {
    duration.as_millis().try_into().unwrap_or(i64::MAX)
}
