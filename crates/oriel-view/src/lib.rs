//! What every Oriel view is made from: the [`View`] trait, the [`Stash`] that a view reads, safe
//! [`Markup`], located [`Error`]s and template [`Files`]. Nothing here knows HTTP.
//!
//! ```
//! use oriel_view::{Output, Render, Result, Stash, Steering, View, Views, escape};
//!
//! struct Greeting;
//!
//! impl View for Greeting {
//!     fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
//!         out.text().push_str("Hello, ");
//!         escape::html(job.stash().get_str("name")?, out.text());
//!         Ok(())
//!     }
//! }
//!
//! let views = Views::builder().view("greeting", Greeting).build()?;
//! let mut stash = Stash::new();
//! stash.set("name", "Tom & Jerry");
//! let page = views.render("any", &stash, Steering::new().view("greeting"))?;
//! assert_eq!(page.into_string()?, "Hello, Tom &amp; Jerry");
//! # Ok::<(), oriel_view::Error>(())
//! ```

mod config;
pub mod date;
mod error;
pub mod escape;
mod field;
mod files;
mod form;
mod format;
mod heading;
mod json;
mod link;
pub mod locale;
mod markup;
mod output;
mod partial;
mod render;
mod select;
mod stash;
mod steering;
mod urls;
mod view;
mod views;

pub use bytes::Bytes;

pub use self::config::Config;
pub use self::error::{Error, ErrorKind, Place, Result, did_you_mean};
pub use self::field::{Field, field};
#[doc(hidden)]
pub use self::files::{Catalogs, Splice, Stamp};
pub use self::files::{FileInfo, Files, Home, Roots, Source, Watched};
pub use self::form::FormState;
pub use self::format::Format;
pub use self::heading::Heading;
pub use self::json::JsonView;
pub use self::link::{Link, asset, url};
pub use self::locale::{Locale, Text, t};
pub use self::markup::Markup;
pub use self::output::{Output, Timing};
pub use self::partial::{Partial, partial};
pub use self::render::Render;
pub use self::stash::{Stash, Value};
pub use self::steering::Steering;
pub use self::urls::Urls;
pub use self::view::{Setup, View};
pub use self::views::{Views, ViewsBuilder};

/// A name that is usually a literal and sometimes computed.
type Name = std::borrow::Cow<'static, str>;
