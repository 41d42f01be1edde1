//! Times as they are stored: milliseconds since 1970.

use std::time::{Duration, SystemTime};

pub(crate) fn now() -> i64 {
    millis(SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default())
}

pub(crate) fn after(duration: Duration) -> i64 {
    now().saturating_add(millis(duration))
}

/// The whole seconds that must pass for `time` to be past: at least one.
pub(crate) fn seconds_until(time: i64) -> u64 {
    let left = time.saturating_sub(now()).max(1);
    left.unsigned_abs().div_ceil(1000)
}

fn millis(duration: Duration) -> i64 {
    duration.as_millis().try_into().unwrap_or(i64::MAX)
}
