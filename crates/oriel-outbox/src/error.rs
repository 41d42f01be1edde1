use std::fmt;

use crate::transport::{Failure, Outcome};

/// Why mail that was sent directly, with no outbox, missed some or all of its recipients. The
/// others have it.
///
/// Get it from an action's error with [`cause`](oriel_dispatch::Error::cause).
#[derive(Debug)]
pub struct DeliveryError(Vec<(String, Failure)>);

impl DeliveryError {
    pub(crate) fn check(recipients: &[String], outcomes: Vec<Outcome>) -> Result<(), Self> {
        let pairs = recipients.iter().zip(outcomes);
        let failures: Vec<_> = pairs
            .filter_map(|(to, outcome)| Some((to.clone(), outcome.err()?)))
            .collect();
        match failures.is_empty() {
            true => Ok(()),
            false => Err(Self(failures)),
        }
    }

    /// The recipients who were not reached.
    pub fn recipients(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(recipient, _)| &**recipient)
    }

    /// Whether each was refused for good, so that trying again is of no use.
    pub fn is_permanent(&self) -> bool {
        self.0.iter().all(|(_, failure)| failure.is_permanent)
    }
}

impl fmt::Display for DeliveryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = self
            .0
            .chunk_by(|(_, one), (_, other)| one.reply == other.reply);
        let groups = groups.map(|group| {
            let recipients: Vec<_> = group.iter().map(|(recipient, _)| &**recipient).collect();
            format!("{}: {}", recipients.join(", "), group[0].1.reply)
        });
        write!(
            f,
            "the mail was not sent to {}",
            groups.collect::<Vec<_>>().join("; nor to ")
        )
    }
}

impl std::error::Error for DeliveryError {}
