//! A visitor to an application.

mod client;
mod controls;
mod cookies;
mod encoding;
mod form;
mod page;
mod request;
mod response;

pub use self::client::Client;
pub use self::form::Form;
pub use self::request::Request;
pub use self::response::Response;
