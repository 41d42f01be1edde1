//! A folder of Markdown as a site: clean URLs, navigation, listings, tags, feeds, search and a
//! sitemap. Mount a [`Site`] in an application, serve it on its own, or [`export`] it as files.
//!
//! ```
//! use oriel_dispatch::App;
//! use oriel_site::Site;
//! use oriel_view::{Home, url};
//!
//! let home = Home::default().embedding(&[("manual/intro.md", b"# Intro\n[Next](setup.md)")]);
//! let app = App::new(home).plugin(Site::new("manual").at("/docs")).build()?;
//! assert_eq!(app.url(url("docs/page").param("intro/"))?, "/docs/intro/");
//! assert_eq!(
//!     oriel_site::check(&app)?.errors[0].to_string(),
//!     "manual/intro.md:2:1: the link `setup.md` leads to no page or file",
//! );
//! # Ok::<(), oriel_dispatch::Error>(())
//! ```

mod built_in;
mod content;
pub mod data;
mod diagrams;
mod export;
mod feeds;
mod generator;
mod heap;
mod kept;
mod mount;
mod options;
mod path;
#[cfg(feature = "pod")]
mod pod;
mod project;
mod report;
mod resource;
mod search;
mod serve;
mod settings;
mod site;
mod sitemap;
mod theme;

pub use self::export::{Progress, export};
pub use self::report::{Report, check};
pub use self::site::Site;
