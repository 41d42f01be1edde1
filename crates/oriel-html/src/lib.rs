//! Oriel's declarative view: markup written in Rust, checked by the compiler, and escaped for the
//! place where each value stands.
//!
//! [`html!`] makes an [`Html`](trait@Html), [`#[template]`](template) gives a function that returns
//! one a path, and [`HtmlView`] serves those paths.
//!
//! ```
//! use oriel_html::{Html, HtmlView, html, template};
//! use oriel_view::{Stash, Steering, Views};
//!
//! #[template(path = "books/list")]
//! fn list(titles: &[String]) -> impl Html {
//!     html! {
//!         ul.books {
//!             @for title in titles { li { (title) } }
//!         }
//!     }
//! }
//!
//! let views = Views::builder().view("html", HtmlView::new()).build()?;
//! let mut stash = Stash::new();
//! stash.set("titles", vec!["Q&A".to_owned()]);
//! let page = views.render("books/list", &stash, &Steering::new())?;
//! assert_eq!(page.into_string()?, r#"<ul class="books"><li>Q&amp;A</li></ul>"#);
//! # Ok::<(), oriel_view::Error>(())
//! ```

mod catalog;
mod check;
mod document;
mod html;
mod layout;
mod macros;
#[doc(hidden)]
pub mod support;
mod view;
mod writer;

pub use oriel_macros::template;

pub use self::document::{Doctype, XmlDeclaration, javascript, markdown, stylesheet};
pub use self::html::Html;
pub use self::layout::{Slot, content, fill_slot, no_layout, slot, wrap_in};
pub use self::view::HtmlView;
pub use self::writer::Writer;
