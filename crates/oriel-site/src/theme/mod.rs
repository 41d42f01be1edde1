//! The built-in templates. Any view that has a template of the same name replaces one.

mod frame;
mod parts;
mod phrase;
mod view;

pub(crate) use self::phrase::Phrase;
pub(crate) use self::view::{KeptFrame, Theme};

pub(crate) const VIEW: &str = "oriel/site";
pub(crate) const FRAME: &str = "oriel/site/frame";
pub(crate) const REDIRECT: &str = "oriel/site/redirect";

/// The stash keys for which the frame embeds the template of the same name.
pub(crate) const PARTS: [&str; 4] = ["page", "listing", "tags", "search"];
