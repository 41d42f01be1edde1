//! The mail view, read back by a parser that is not ours.

mod addresses;
mod attachments;
mod charsets;
mod dkim;
mod headers;
mod html;
mod parts;
mod support;
mod templates;
#[path = "../../../../tests/shared/tools.rs"]
mod tools;
