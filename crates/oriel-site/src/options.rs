//! What a site is given from outside its folder.

use oriel_markdown::Markdown;
use oriel_view::{Home, Views};

use crate::path::Base;
use crate::settings::Settings;

#[derive(Clone, Debug)]
pub(crate) struct Options {
    /// Without slashes at its ends.
    pub(crate) at: String,
    pub(crate) markdown: Markdown,
    /// Whether the site is the whole application.
    pub(crate) standalone: bool,
    pub(crate) folder_title: String,
    /// What `settings.folder` is relative to.
    pub(crate) home: Home,
    pub(crate) settings: Settings,
}

/// What a site's application brings to each load.
pub(crate) struct Setting<'a> {
    pub(crate) options: &'a Options,
    pub(crate) base: &'a Base,
    pub(crate) views: &'a Views,
}
