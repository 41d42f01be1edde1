//! Sessions, flash messages, passwords, signed tokens and rate limits for Oriel.
//!
//! Sessions and rate limits are kept in the application's database if it has one and the feature
//! `db` is on. Otherwise a session is an encrypted cookie, and limits are counted in memory.
//!
//! ```
//! use oriel_dispatch::{App, Context, Controller, Result, post};
//! use oriel_session::{SessionExt, Sessions, signed_in};
//! use oriel_view::Home;
//!
//! async fn choose(c: &mut Context) -> Result {
//!     c.session().await?.set("theme", "dark")?;
//!     c.flash("Saved.")?;
//!     c.redirect_to("books/list")
//! }
//!
//! App::new(Home::default())
//!     .plugin(Sessions::new())
//!     .controller(Controller::new("theme").action(post("choose", choose).guard(signed_in)))
//!     .build()?;
//! # Ok::<(), oriel_dispatch::Error>(())
//! ```

#[cfg(feature = "db")]
mod api_token;
mod caching;
mod clock;
mod context;
mod flash;
mod guard;
mod keys;
mod limit;
mod password;
mod plugin;
mod random;
mod secret;
mod session;
mod settings;
mod shared;
#[cfg(feature = "db")]
mod tables;
mod token;

#[cfg(feature = "db")]
pub use self::api_token::{ApiToken, ApiTokens, signed_in_or_token, with_token};
pub use self::context::SessionExt;
pub use self::flash::Flash;
pub use self::guard::signed_in;
pub use self::limit::RateLimit;
pub use self::password::Password;
pub use self::plugin::Sessions;
pub use self::session::Session;
pub use self::token::Tokens;
