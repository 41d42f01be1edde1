//! What holds for any input to the parsers that Oriel writes by hand.
//!
//! `make test` tries each property on a few cases from a fixed seed. `make fuzz` tries it for long
//! from a fresh one, and also runs the ignored tests, which measure how time grows with the input.

mod dates;
mod db;
mod decoding;
mod harness;
mod headers;
mod mail;
mod markdown;
mod numbers;
mod places;
mod pod;
mod site;
mod tera;
#[path = "../../shared/tools.rs"]
mod tools;

use std::fs;

use oriel::view::{Error, Home, Views, ViewsBuilder};
use tempfile::TempDir;

fn folder(files: &[(impl AsRef<str>, impl AsRef<str>)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.as_ref()).unwrap();
    }
    folder
}

fn views_in(home: &TempDir) -> ViewsBuilder {
    Views::builder().home(Home::new(home.path()))
}

/// The fault names a line that the text has.
#[track_caller]
fn assert_located(fault: &Error, text: &str) {
    let lines = 1..=text.split(['\n', '\r']).count();
    let line = fault.place().and_then(|place| place.line());
    assert!(line.is_some_and(|line| lines.contains(&line)), "{fault}");
}
