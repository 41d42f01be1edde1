use std::time::Duration;

use oriel_dispatch::Seconds;

use crate::settings::Settings;

/// How long each step may take: by default, the times of RFC 5321, 4.5.3.2.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    /// To look up the name, and to reach each of its addresses. The RFC has no time for this.
    pub(super) dial: Duration,
    /// For the greeting, `MAIL`, `RCPT` and every other command but `DATA`.
    pub(super) reply: Duration,
    pub(super) data: Duration,
    /// For each block of the message to be taken.
    pub(super) block: Duration,
    /// For the reply to the final dot.
    pub(super) verdict: Duration,
}

impl Patience {
    pub(super) fn new(settings: &Settings) -> Self {
        let chosen = settings.timeout.map(Seconds::get);
        let step = |seconds| chosen.unwrap_or(Duration::from_secs(seconds));
        // To give up on any other step is harmless. Here it means a second copy.
        let verdict = step(600).max(Duration::from_secs(600));
        Self {
            dial: step(30),
            reply: step(300),
            data: step(120),
            block: step(180),
            verdict: settings.verdict_timeout.map_or(verdict, Seconds::get),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_step_has_its_time_and_a_short_timeout_spares_the_verdict() {
        let seconds = |timeout: Option<f64>| {
            let given = Patience::new(&Settings {
                timeout: timeout.map(|seconds| seconds.try_into().unwrap()),
                ..Settings::default()
            });
            [given.reply, given.data, given.block, given.verdict].map(|time| time.as_secs())
        };
        assert_eq!(seconds(None), [300, 120, 180, 600]);
        assert_eq!(seconds(Some(30.0)), [30, 30, 30, 600]);
        assert_eq!(seconds(Some(900.0)), [900; 4]);
    }
}
