//! The page that every contestant makes, and each one's way of making it.

pub mod book;
#[cfg(feature = "oriel")]
pub mod pages;
pub mod peers;
