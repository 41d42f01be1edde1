//! Markdown for Oriel: [`Markdown`] turns a file into a [`Document`], and [`MarkdownView`] serves
//! files, or text from the stash, as HTML or plain text.
//!
//! ```
//! use oriel_markdown::Markdown;
//! use oriel_view::Source;
//!
//! let file = Source::new("2026-03-04-tea.md", "---\ntags: [drinks]\n---\n# Green *tea*\n");
//! let page = Markdown::new().render(&file)?;
//! assert_eq!(page.html().as_str(), "<h1 id=\"green-tea\">Green <em>tea</em></h1>\n");
//! assert_eq!(page.title(), "Green tea");
//! assert_eq!(page.date().unwrap().date_naive().to_string(), "2026-03-04");
//! assert_eq!(page.front_matter().list("tags"), ["drinks"]);
//! # Ok::<(), oriel_view::Error>(())
//! ```

mod attributes;
mod classic;
mod cross_references;
mod depth;
mod document;
mod engine;
mod front_matter;
mod highlight;
mod lower;
mod name;
mod outline;
mod parse;
mod passes;
mod plain;
mod respell;
mod sanitise;
#[doc(hidden)]
pub mod shortcodes;
#[doc(hidden)]
pub mod syntax;
mod tags;
mod view;

pub use oriel_view::Heading;
/// The parser, whose events an [extension](Markdown::extension) works on.
pub use pulldown_cmark;

pub use self::classic::EmptyElements;
pub use self::document::{Document, Reference};
pub use self::engine::Markdown;
pub use self::front_matter::FrontMatter;
#[doc(hidden)]
pub use self::highlight::highlighted;
#[doc(hidden)]
pub use self::name::FileName;
pub use self::view::{MarkdownView, Trusted};

/// A page as the parser's events, each with its byte offset in the file.
pub type Events<'a> = Vec<(pulldown_cmark::Event<'a>, usize)>;

/// Light and dark styles for rendered Markdown inside an element of the class `markdown`.
pub const STYLESHEET: &str = include_str!("markdown.css");
