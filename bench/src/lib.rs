//! The page that every contestant makes, and each one's way of making it.

pub mod book;
pub mod pages;
pub mod peers;
