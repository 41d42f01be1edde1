use std::time::Duration;

/// The wait before the next attempt: `first`, doubled for each earlier one, up to `longest`.
pub fn backoff(first: Duration, longest: Duration, earlier_attempts: u32) -> Duration {
    let doubled = first.saturating_mul(2u32.saturating_pow(earlier_attempts));
    doubled.min(longest.max(first))
}

/// A duration as the tables count it, held to a size that can be added to the time.
pub fn millis(duration: Duration) -> i64 {
    const LONGEST: i64 = i64::MAX / 4;
    duration
        .as_millis()
        .try_into()
        .map_or(LONGEST, |millis: i64| millis.min(LONGEST))
}

/// A count of milliseconds, or no time if it is negative.
pub(crate) fn duration(millis: i64) -> Duration {
    Duration::from_millis(millis.try_into().unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waits_double_up_to_the_longest() {
        let (first, longest) = (Duration::from_secs(2), Duration::from_secs(900));
        let waits = [0, 1, 2, 8, 9, u32::MAX].map(|n| backoff(first, longest, n).as_secs());
        assert_eq!(waits, [2, 4, 8, 512, 900, 900]);
        assert_eq!(backoff(longest, first, 3), longest);
    }
}
