//! The core of Oriel: routes, the request [`Context`], the flow of actions, the choice of a view,
//! forms and config. It names no template engine.
//!
//! ```
//! use oriel_dispatch::{App, Context, Controller, Result, get};
//! use oriel_view::{Format, Home};
//!
//! async fn hello(c: &mut Context) -> Result {
//!     let name: String = c.param("name")?;
//!     c.stash().set("greeting", format!("Hello, {name}"));
//!     Ok(())
//! }
//!
//! let action = get("hello", hello).at("{name}").formats([Format::JSON]).expose(["greeting"]);
//! let app = App::new(Home::default())
//!     .controller(Controller::new("greet").action(action))
//!     .build()?;
//! assert_eq!(app.url(oriel_view::url("greet/hello").param("you"))?, "/greet/you");
//! # Ok::<(), oriel_dispatch::Error>(())
//! ```

mod app;
mod context;
mod error;
mod flow;
mod form;
mod http;
mod routing;
mod seconds;
#[doc(hidden)]
pub mod tooling;
mod trace;

#[cfg(feature = "tls")]
#[doc(hidden)]
pub use self::app::Https;
pub use self::app::{
    App, Application, Command, Commands, Environment, Installer, Plugin, Readings, Server, Shutdown,
};
#[doc(hidden)]
pub use self::app::{Observer, Reading, print};
pub use self::context::{Context, Pager, switch_language};
pub use self::error::{Error, Found, Result};
pub use self::flow::Answer;
#[cfg(feature = "decimal")]
#[doc(hidden)]
pub use self::form::DecimalRange;
#[doc(hidden)]
pub use self::form::streamed;
pub use self::form::{Form, Input, Upload};
pub use self::http::Cookie;
pub use self::routing::{
    Action, Controller, Handler, Route, any, chain, delete, get, patch, post, private, put,
    render_only,
};
#[doc(hidden)]
pub use self::seconds::Seconds;

/// A name that is usually a literal and sometimes computed.
type Name = std::borrow::Cow<'static, str>;
