//! Bookshelf as its visitors use it. Each test has a database of its own: SQLite, or PostgreSQL
//! with `DB=postgres`.

mod accounts;
mod books;
mod covers;
mod languages;
mod list;
mod live;
mod markup;
mod pages;
mod rate_limits;
mod steps;
mod subscribers;
