//! What holds between the views: each page fits each layout, and each partial each template.

mod choice;
mod csv;
mod cycles;
mod decimals;
mod fields;
mod frames;
mod htmx;
mod languages;
mod layouts;
mod partials;
mod site;
mod spreadsheets;
