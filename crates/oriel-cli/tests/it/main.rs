//! Runs the real program.

#[cfg(unix)]
mod dev;
mod generate;
mod help;
mod new;
mod render;
mod site;
mod support;
#[path = "../../../../tests/shared/tools.rs"]
mod tools;
