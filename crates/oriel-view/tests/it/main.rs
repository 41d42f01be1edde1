//! What views rely on, through the public interface.

mod config;
mod encodings;
mod escape;
mod field;
mod files;
mod render;
mod stash;
mod text;
mod urls;
