//! Whether and where a page shows.

use oriel_view::Error;

pub(crate) enum Visibility {
    Shown,
    /// Shown only in a preview.
    Draft,
    /// It has no URL, but other pages may read it.
    Data,
    Excluded,
    /// Its URL leads to this other.
    Moved(String),
    Broken(Error),
}

/// Where a page that is shown may be mentioned.
#[derive(Clone, Copy)]
pub(crate) struct Reach {
    pub(crate) in_menu: bool,
    pub(crate) in_listings: bool,
    pub(crate) in_feeds: bool,
    pub(crate) in_search: bool,
    pub(crate) in_sitemap: bool,
}

impl Reach {
    pub(crate) const EVERYWHERE: Self = Self::all(true);
    pub(crate) const NOWHERE: Self = Self::all(false);

    const fn all(is_in: bool) -> Self {
        Self {
            in_menu: is_in,
            in_listings: is_in,
            in_feeds: is_in,
            in_search: is_in,
            in_sitemap: is_in,
        }
    }
}
