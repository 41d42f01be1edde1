//! What a feed does to an entry's HTML.

mod attributes;
mod links;
mod text;

pub(crate) use self::links::with_absolute_urls;
pub(crate) use self::text::to_text;
