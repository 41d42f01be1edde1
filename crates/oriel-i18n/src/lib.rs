//! Oriel's translator: [Fluent](https://projectfluent.org) messages, and numbers, money and dates
//! by locale. Views reach it through [`oriel_view::Locale`].
//!
//! ```
//! use oriel_i18n::Fluent;
//! use oriel_view::{Home, Views, locale::number, t};
//!
//! let home = Home::default().embedding(&[
//!     ("locales/en.ftl", b"price = It costs { $amount }."),
//!     ("locales/es.ftl", b"price = Cuesta { $amount }."),
//! ]);
//! let views = Views::builder().home(home).translator(Fluent::new()).build()?;
//! let price = t("price").with("amount", number("12.50"));
//! assert_eq!(views.locale_for("es-AR").text(&price), "Cuesta 12,50.");
//! # Ok::<(), oriel_view::Error>(())
//! ```

mod built_in;
mod catalog;
mod check;
mod file;
mod formats;
mod functions;
mod input;
mod language;
mod marks;
mod messages;
mod needs;
mod rust_source;
mod translator;

pub use self::translator::Fluent;
