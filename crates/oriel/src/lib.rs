//! Oriel is a full-stack web framework with pluggable views. An action fills a stash, and a view
//! chosen for each request turns it into a page, a feed or a mail.
//!
//! This is the crate that an application depends on. Each view and each part has a cargo feature
//! and a module of the same name; the core is at the root.
//!
//! ```
//! use oriel::prelude::*;
//!
//! async fn hello(c: &mut Context) -> Result {
//!     c.stash().set("name", "world");
//!     Ok(())
//! }
//!
//! #[template(path = "hello")]
//! fn hello_page(name: &str) -> impl Html {
//!     html! { h1 { "Hello, " (name) } }
//! }
//!
//! fn app() -> App {
//!     oriel::app!().controller(Controller::root().action(get("hello", hello)))
//! }
//!
//! // In `main`, `oriel::run(app())` serves it.
//! assert_eq!(app().build()?.url("hello")?, "/hello");
//! # Ok::<(), Error>(())
//! ```

mod cli;
mod defaults;
mod logging;
pub mod prelude;

pub use actix_web;
/// For deriving a [`Command`]'s arguments.
pub use clap;
/// For making and changing streams.
pub use futures_util;
#[cfg(feature = "csv")]
pub use oriel_csv as csv;
#[cfg(feature = "db")]
pub use oriel_database::{Database, DbExt};
pub use oriel_dispatch::*;
#[cfg(feature = "dom")]
pub use oriel_dom as dom;
#[cfg(feature = "feed")]
pub use oriel_feed as feed;
#[cfg(feature = "html")]
pub use oriel_html as html;
#[cfg(feature = "i18n")]
pub use oriel_i18n as i18n;
#[cfg(feature = "jobs")]
pub use oriel_jobs as jobs;
#[cfg(feature = "live")]
pub use oriel_live as live;
#[doc(hidden)]
pub use oriel_macros::embed;
#[cfg(feature = "mail")]
pub use oriel_mail as mail;
#[cfg(feature = "markdown")]
pub use oriel_markdown as markdown;
#[cfg(feature = "metrics")]
pub use oriel_metrics as metrics;
#[cfg(feature = "mail")]
pub use oriel_outbox as outbox;
#[cfg(feature = "pod")]
pub use oriel_pod as pod;
#[cfg(feature = "session")]
pub use oriel_session as session;
#[cfg(feature = "site")]
pub use oriel_site as site;
#[cfg(feature = "storage")]
pub use oriel_storage as storage;
#[cfg(feature = "tera")]
pub use oriel_tera as tera;
#[cfg(feature = "tls")]
pub use oriel_tls as tls;
pub use oriel_view as view;
#[cfg(feature = "decimal")]
pub use rust_decimal;

pub use self::cli::run;
pub use self::defaults::app_at;
pub use self::logging::Logging;

/// SQL-first access to SQLite, PostgreSQL and MySQL: queries, transactions, migrations and fixtures.
#[cfg(feature = "db")]
pub mod db {
    // The derive is a twin that finds the trait through this crate.
    pub use oriel_db::{FacadeFromRow as FromRow, *};
}
