//! Oriel's plain-HTML view: a designer's file, with sample text and no template syntax, filled by
//! CSS selector.
//!
//! Files are parsed and selectors matched when the view starts. A render only notes what changes,
//! and copies the rest.
//!
//! ```
//! use oriel_dom::DomView;
//! use oriel_view::{Home, Stash, Steering, Views};
//!
//! let home = Home::new(".").embedding(&[(
//!     "templates/menu.dom.html",
//!     b"<ul><li>A sample dish</li></ul>",
//! )]);
//! let view = DomView::new().page("menu", |page| {
//!     page.repeat(
//!         "li",
//!         |stash| stash.get_slice::<&str>("dishes"),
//!         |row| row.itself(|li, dish| li.text(dish)),
//!     )
//! });
//! let views = Views::builder().home(home).view("dom", view).build()?;
//!
//! let mut stash = Stash::new();
//! stash.set("dishes", vec!["Soup", "Fish & chips"]);
//! let page = views.render("menu", &stash, &Steering::new())?;
//! assert_eq!(page.into_string()?, "<ul><li>Soup</li><li>Fish &amp; chips</li></ul>");
//! # Ok::<(), oriel_view::Error>(())
//! ```

mod automatic;
mod catalog;
mod document;
mod draft;
mod element;
mod fill;
mod form;
mod matching;
mod messages;
mod page;
mod parse;
mod repeat;
mod view;
mod write;

pub use self::element::Element;
pub use self::fill::Fill;
pub use self::view::DomView;
