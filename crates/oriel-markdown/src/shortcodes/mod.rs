//! Shortcodes: how they are written, and how their results get into a page.

mod arguments;
mod expansion;
mod literal;
mod margin;
mod parts;
mod stand_in;
mod syntax;
mod template;

pub use self::arguments::Arguments;
pub use self::expansion::{Expansion, Wrapper};
pub(crate) use self::literal::*;
pub use self::parts::{Call, MAX_NESTING, Part, Piece, Tags, too_deep};
pub(crate) use self::stand_in::{is_stand_in, stand_ins};
pub use self::syntax::scan;
pub use self::template::{Missing, Rendered};
pub use crate::tags::text_of;
