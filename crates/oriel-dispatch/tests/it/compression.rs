use std::io::Write;
use std::net::TcpStream;

use oriel_dispatch::{Context, Controller, Result, get};
use oriel_view::{Format, Home};
use tempfile::TempDir;

use crate::support::{Reply, Site, app_in, folder};

const GZIP: (&str, &str) = ("Accept-Encoding", "gzip, deflate, br, zstd");
const TEXT: [&str; 7] = ["css", "js", "json", "svg", "xml", "csv", "wasm"];
const OTHER: [&str; 9] = [
    "zip", "gz", "woff2", "ttf", "mp3", "pdf", "png", "docx", "unknown",
];

async fn with_header(c: &mut Context) -> Result {
    c.send(Format::TEXT, "a".repeat(1000))?;
    c.set_header((c.query("name").unwrap(), c.query("value").unwrap()))
}

fn site() -> (TempDir, Site) {
    let content = "a".repeat(1000);
    let names = TEXT.iter().chain(&OTHER);
    let names: Vec<_> = names.map(|ending| format!("static/a.{ending}")).collect();
    let files: Vec<_> = names.iter().map(|name| (&**name, &*content)).collect();
    let home = folder(&files);
    let root = Controller::root().action(get("with", with_header));
    let site = Site::start(app_in(Home::new(home.path())).controller(root));
    (home, site)
}

#[test]
fn only_text_is_compressed() {
    let (_home, site) = site();
    let ask = |ending| site.ask("GET", &format!("/static/a.{ending}"), &[GZIP]);
    for ending in TEXT {
        ask(ending)
            .with("content-encoding", "gzip")
            .with("accept-ranges", "");
    }
    for ending in OTHER {
        let reply = ask(ending);
        reply
            .with("content-encoding", "")
            .with("content-length", "1000")
            .with("accept-ranges", "bytes")
            .with("vary", "");
        assert!(reply.header("etag").starts_with('"'), "{ending}");
    }
}

#[test]
fn events_and_what_must_not_be_transformed_are_sent_as_they_are() {
    let (_home, site) = site();
    for (query, coding) in [
        ("content-type&value=text/event-stream", ""),
        ("cache-control&value=public,No-Transform", ""),
        ("content-encoding&value=br", "br"),
    ] {
        site.ask("GET", &format!("/with?name={query}"), &[GZIP])
            .with("content-encoding", coding)
            .with("content-length", "1000");
    }
}

#[test]
fn the_coding_is_the_one_that_the_client_rates_highest_or_else_none() {
    let (_home, site) = site();
    for (accepted, coding) in [
        ("gzip", "gzip"),
        ("br, GZIP;q=0.5", "gzip"),
        ("gzip;q=0, deflate", "deflate"),
        ("gzip;q=0", ""),
        ("", ""),
        ("br, identity;q=0", ""),
    ] {
        let reply = site.ask("GET", "/static/a.css", &[("Accept-Encoding", accepted)]);
        assert_eq!(
            (reply.status, &*reply.header("content-encoding")),
            (200, coding),
            "{accepted}"
        );
        reply.with("vary", "accept-encoding");
    }
}

#[test]
fn not_modified_has_the_headers_of_the_response_that_it_stands_for() {
    let (_home, site) = site();
    for path in ["/static/a.css", "/static/a.zip"] {
        for accepted in [&[GZIP][..], &[]] {
            let full = site.ask("GET", path, accepted);
            let tag = full.header("etag");
            let known = [accepted, &[("If-None-Match", &tag)]].concat();
            let short = site.ask("GET", path, &known);
            short.is(304, "").with("content-encoding", "");
            for name in ["etag", "vary", "cache-control"] {
                short.with(name, &full.header(name));
            }
        }
    }
}

#[test]
fn an_http_1_0_client_gets_no_chunks() {
    let (_home, site) = site();
    let mut stream = TcpStream::connect(site.address).unwrap();
    let request = "GET /static/a.css HTTP/1.0\r\nConnection: keep-alive\r\nAccept-Encoding: gzip";
    write!(stream, "{request}\r\n\r\n").unwrap();
    let reply = Reply::read(stream);
    reply.with("transfer-encoding", "");
    assert!(reply.bytes.starts_with(&[0x1f, 0x8b]));
}

#[test]
fn a_refused_upgrade_announces_no_chunks() {
    let (_home, site) = site();
    let reply = site.ask("GET", "/missing", &[GZIP, ("Upgrade", "websocket")]);
    reply.with("transfer-encoding", "");
    assert!(reply.bytes.starts_with(&[0x1f, 0x8b]));
}
