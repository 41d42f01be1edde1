//! What views rely on, through the public interface.

mod config;
mod escape;
mod field;
mod files;
mod render;
mod stash;
mod text;
mod urls;
