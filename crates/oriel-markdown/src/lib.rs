//! Oriel's Markdown view.
