//! What the macros expand to. It is not part of the API, and may change in any release.

mod argument;
mod attribute;
mod fragment;
mod splice;
mod start_tag;
mod template;
mod write;

pub use inventory::submit;
pub use oriel_escape::{Layer, Place, Slot};
pub use oriel_macros::{html, xml};
pub use oriel_view::escape::Attribute;

pub use self::argument::*;
pub use self::attribute::*;
pub use self::fragment::*;
pub use self::splice::*;
pub use self::start_tag::*;
pub use self::template::*;
pub use self::write::*;
