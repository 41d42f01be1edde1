//! What one load of a site leaves for the next.
//!
//! Only reading and rendering, which take nearly all the time, are saved. Every other step is run
//! again, so a reload cannot place, hide, list or link a page otherwise than a first load would.
//! The one short cut is a [revision](super::revision).

use oriel_markdown::Markdown;

use super::readings::Readings;
use super::rendered::Keeping;
use super::renders::Renders;

pub(crate) struct Memo {
    pub(super) keeping: Keeping,
    /// How pages are rendered, where nothing else looks at their text.
    pub(super) dialect: Option<Markdown>,
    pub(super) readings: Readings,
    pub(super) renders: Renders,
}

impl Memo {
    pub(crate) fn new(keeping: Keeping) -> Self {
        Self {
            keeping,
            dialect: None,
            readings: Readings::default(),
            renders: Renders::default(),
        }
    }

    /// Whether the page of this name has been saved since it was rendered.
    pub(crate) fn is_edited(&self, name: &str) -> bool {
        self.renders.is_edited(name)
    }
}
