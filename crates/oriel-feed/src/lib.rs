//! Oriel's feed view: Atom 1.0, RSS 2.0, 1.0 and 0.91, and JSON Feed 1.1, from one model.
//!
//! Put a [`Feed`] in the stash under `feed` for the [`FeedView`], or render it yourself:
//!
//! ```
//! use oriel_feed::{Entry, Feed};
//! use oriel_view::{Format, Urls};
//!
//! let post = Entry::new("Salt & pepper")
//!     .link("salt/")
//!     .issued("2026-01-02")
//!     .content("<p>Season to taste.</p>");
//! let feed = Feed::new("Kitchen notes").link("/blog/").entry(post);
//!
//! let atom = feed.render(Format::ATOM, &Urls::new("https://example.com")?)?;
//! assert!(atom.into_string()?.contains("<id>https://example.com/blog/salt/</id>"));
//! # Ok::<(), oriel_view::Error>(())
//! ```

mod author;
mod data;
mod date;
mod enclosure;
mod entry;
mod feed;
mod format;
mod href;
mod html;
mod ready_made;
mod resolve;
mod view;
mod write;

pub use atom_syndication;
pub use rss;

pub use self::author::Author;
pub use self::date::Date;
pub use self::enclosure::Enclosure;
pub use self::entry::{Entry, ToEntry};
pub use self::feed::{Feed, ToFeed};
pub use self::format::FeedFormat;
pub use self::href::Href;
pub use self::view::FeedView;

fn invalid(message: impl std::fmt::Display) -> oriel_view::Error {
    oriel_view::Error::new(oriel_view::ErrorKind::Data, message)
}
