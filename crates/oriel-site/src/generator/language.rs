//! The languages that a project is written in.

use crate::path;

#[derive(Clone, Default)]
pub(crate) struct Language {
    /// As the project's config spells it.
    pub(crate) code: String,
    /// Its tag, if that is not its code.
    pub(crate) tag: Option<String>,
    /// What a switcher calls it.
    pub(crate) name: Option<String>,
    /// `ltr` or `rtl`.
    pub(crate) direction: Option<String>,
    pub(crate) title: Option<String>,
    pub(crate) description: Option<String>,
}

impl Language {
    pub(crate) fn new(code: &str) -> Self {
        Self {
            code: code.to_owned(),
            ..Self::default()
        }
    }

    /// What the `home` of each of its pages starts with, if it is not the first.
    pub(crate) fn folder(&self) -> String {
        path::folder(&self.code)
    }
}
