//! From an error to a failed test.

use std::fmt::Display;

pub(crate) trait OrFail<T> {
    /// The value, or a panic at the caller's line. A panic inside a closure would lose that line.
    #[track_caller]
    fn or_fail(self) -> T;
}

impl<T, E: Display> OrFail<T> for Result<T, E> {
    fn or_fail(self) -> T {
        match self {
            Ok(value) => value,
            Err(error) => panic!("{error}"),
        }
    }
}

/// The start of a long text.
pub(crate) fn excerpt(text: &str) -> String {
    const CHARACTERS: usize = 1200;
    let text = text.trim();
    match text.char_indices().nth(CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
