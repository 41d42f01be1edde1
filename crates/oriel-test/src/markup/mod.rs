//! Assertions on HTML and XML.

mod css;
mod document;
mod found;
mod function;
mod label;
mod matches;
mod parser;
mod query;
mod tree;
mod xpath;

pub use self::document::Document;
pub(crate) use self::label::{is_labelled, label};
pub use self::matches::Matches;
pub use self::parser::Parser;
pub(crate) use self::tree::collapse;
