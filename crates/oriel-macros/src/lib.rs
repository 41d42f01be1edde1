//! The procedural macros of the Oriel web framework.
