//! The application here is a stand-in with no dependencies, so that it builds in a moment.

use std::fs;
use std::io::read_to_string;
use std::net::TcpStream;

use crate::support::{Folder, assert_has};

const MANIFEST: &str = "[package]\nname = 'stand-in'\nedition = '2024'\n[workspace]";
const PROGRAM: &str = r#"
use std::io::Write;

fn main() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    println!("stamp {}", std::env::var("ORIEL_LIVE__STAMP_FILE").unwrap());
    println!("listening on {}", listener.local_addr().unwrap());
    for stream in listener.incoming() {
        let _ = write!(stream.unwrap(), "ANSWER");
    }
}"#;

fn ask(address: &str) -> Option<String> {
    read_to_string(TcpStream::connect(address).ok()?).ok()
}

#[test]
fn it_follows_edits_outlasts_a_failed_build_and_stops_its_child() {
    let folder = Folder::with(&[("app/Cargo.toml", MANIFEST)]);
    let answer = |text| folder.write("app/src/main.rs", PROGRAM.replace("ANSWER", text));
    answer("one");
    let dev = folder.start("app/ dev");
    let first = folder.logged("listening on ", 0);
    assert_eq!(ask(&first).unwrap(), "one");

    folder.write("app/templates/index.html", "Hello");
    let stamp = folder.logged("stamp ", 0);
    folder.eventually(|| fs::read(&stamp).ok());
    assert_eq!(folder.read("log").matches("oriel: building").count(), 1);

    answer("\"");
    folder.logged("the previous one is still serving", 0);
    assert_eq!(ask(&first).unwrap(), "one");

    answer("second");
    assert_eq!(ask(&folder.logged("listening on ", 1)).unwrap(), "second");
    assert_ne!(ask(&first).as_deref(), Some("one"));

    folder.write("app/config/app.toml", "[log]");
    let last = folder.logged("listening on ", 2);
    drop(dev);
    assert_ne!(ask(&last).as_deref(), Some("second"));
}

#[test]
fn outside_an_application_it_says_where_to_go() {
    assert_has(&Folder::with(&[]).error("dev"), "an application's folder");
}
