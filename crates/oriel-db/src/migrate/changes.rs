//! The report of a command.

use std::fmt;

use crate::Loaded;

/// What a command did. It displays as a line for each step.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Changes {
    /// The migrations applied, as `app/1_books`.
    pub applied: Vec<String>,
    /// The migrations passed over, since they hold no SQL yet.
    pub blank: Vec<String>,
    /// The migrations rolled back.
    pub rolled_back: Vec<String>,
    /// Whether the database had never been migrated. Of processes that start together, one
    /// sees `true`.
    pub first_install: bool,
    /// The fixtures loaded.
    pub loaded: Option<Loaded>,
}

impl fmt::Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = (self
            .rolled_back
            .iter()
            .map(|name| format!("rolled back {name}")))
        .chain(self.applied.iter().map(|name| format!("applied {name}")))
        .chain(
            self.blank
                .iter()
                .map(|name| format!("passed over {name}, which holds no SQL")),
        )
        .chain(self.loaded.iter().map(Loaded::to_string))
        .collect();
        if lines.is_empty() {
            f.write_str("nothing to do")
        } else {
            f.write_str(&lines.join("\n"))
        }
    }
}
