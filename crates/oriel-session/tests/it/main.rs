//! Sessions, flash and the sign-in parts, through whole applications.

#[macro_use]
mod support;

mod api_tokens;
mod flash;
mod keys;
mod limits;
mod sessions;
mod sign_in;
#[path = "../../../../tests/shared/tools.rs"]
mod tools;
