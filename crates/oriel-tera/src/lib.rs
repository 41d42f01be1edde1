//! Oriel's view for [Tera](https://keats.github.io/tera/) templates.
//!
//! Values are escaped for their place in the output, only the stash keys that a template reads
//! are serialised, and helpers reach URLs, layouts and the templates of other views.
//!
//! ```
//! use oriel_tera::TeraView;
//! use oriel_view::{Home, Stash, Steering, Views};
//!
//! let home = Home::new(".").embedding(&[("templates/hello.html", b"<p>Hello, {{ name }}</p>")]);
//! let views = Views::builder().home(home).view("tera", TeraView::new()).build()?;
//!
//! let mut stash = Stash::new();
//! stash.set("name", "Tom & Jerry");
//! let page = views.render("hello", &stash, &Steering::new())?;
//! assert_eq!(page.into_string()?, "<p>Hello, Tom &amp; Jerry</p>");
//! # Ok::<(), oriel_view::Error>(())
//! ```

mod catalog;
mod check;
mod context;
mod escaping;
mod file;
mod helpers;
mod load;
mod report;
mod scope;
mod serialize;
mod syntax;
mod view;

pub use tera::{
    ArgFromValue, Error, Filter, Function, FunctionResult, Kwargs, Map, Number, State, StringInput,
    TeraResult, Test, TestResult, Value,
};

pub use self::scope::with_job;
pub use self::view::TeraView;
