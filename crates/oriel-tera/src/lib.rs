//! Oriel's Tera view.
