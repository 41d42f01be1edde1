//! From controllers to one radix tree.

mod action;
mod controller;
mod handler;
mod router;
mod table;

pub use self::action::{Action, any, chain, delete, get, patch, post, private, put, render_only};
pub use self::controller::Controller;
pub use self::handler::Handler;
pub(crate) use self::handler::Step;
pub(crate) use self::router::{Outcome, Router};
pub use self::table::Route;
pub(crate) use self::table::{Endpoint, flatten};
