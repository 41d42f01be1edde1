//! Where in a page a value stands, and how it is written there.
//!
//! A [`Cursor`] follows a template's own text as a browser will read it, and gives the [`Place`] of
//! each value. The crate depends on nothing, so that `html!` can use it inside the compiler. It is
//! glue between Oriel's crates and may change in any release: views use `oriel_view::escape`.
//!
//! ```
//! use oriel_escape::{Cursor, Dialect, Input, Next};
//!
//! let mut cursor = Cursor::new(Dialect::Html);
//! cursor.advance("<script>greet('");
//! let mut out = String::new();
//! cursor.place(Next::UNKNOWN).write(Input::Text("O'Neil"), &mut out);
//! assert_eq!(out, r"O\u0027Neil");
//! ```

mod cursor;
mod kind;
mod merge;
mod place;
mod read;
mod template;
mod write;

pub use self::cursor::Cursor;
pub use self::kind::Kind;
pub use self::place::{Layer, Place, Slot};
pub use self::template::{Dialect, Next};
pub use self::write::Input;
pub use self::write::script::harden_json;
pub use self::write::style::{css_escaped, css_value};
pub use self::write::url::{BLOCKED, runs_script};
