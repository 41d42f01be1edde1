//! Updates to open pages, as server-sent events.
//!
//! An action answers with a topic's stream. Whatever is published to that topic reaches the clients
//! of every instance, if and when the transaction around it commits.
//!
//! ```
//! use oriel_dispatch::{App, Context, Controller, Result, get, post};
//! use oriel_live::{Live, LiveExt, PublishExt, Update};
//!
//! async fn events(c: &mut Context) -> Result {
//!     c.send_updates("door").await
//! }
//!
//! async fn ring(c: &mut Context) -> Result {
//!     c.publish("door", Update::text("Somebody is here.")).await?;
//!     c.redirect_to("events")
//! }
//!
//! let root = Controller::root().action(get("events", events)).action(post("ring", ring));
//! App::new(Default::default()).plugin(Live::new()).controller(root).build()?;
//! # Ok::<(), oriel_dispatch::Error>(())
//! ```

mod ext;
mod hub;
mod plugin;
mod relay;
mod settings;
mod shared;
mod store;
mod stream;
mod update;
mod versions;
mod wire;

pub use self::ext::{LiveExt, PublishExt};
pub use self::plugin::Live;
#[doc(hidden)]
pub use self::store::{Entry, kept};
pub use self::update::Update;
