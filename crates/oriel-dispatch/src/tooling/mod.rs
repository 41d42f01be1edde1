//! The application's half of `export`, `check` and `oriel dev`. It is glue between Oriel's crates.

mod export;
mod reload;
mod remarks;

pub use self::export::{Report, export};
pub use self::reload::LiveReload;
pub use self::remarks::Remarks;
