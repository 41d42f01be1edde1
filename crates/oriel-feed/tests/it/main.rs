//! The feed view, as an application uses it.

mod any_text;
mod data;
mod feedparser;
mod formats;
mod links;
mod ready_made;
mod required;
mod support;
#[path = "../../../../tests/shared/tools.rs"]
mod tools;
mod view;
