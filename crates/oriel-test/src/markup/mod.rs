//! Assertions on HTML and XML.

mod css;
mod document;
mod label;
mod matches;
mod query;
mod tree;
mod xpath;

pub use self::document::Document;
pub(crate) use self::label::{is_labelled, label};
pub use self::matches::Matches;
pub(crate) use self::tree::collapse;
