use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Instant;

use oriel_dispatch::{Context, Controller, Result, get};
use oriel_view::{Format, Home};
use tempfile::TempDir;

use crate::support::{PATIENCE, Reply, Site, app, app_in, folder};

const GZIP: (&str, &str) = ("Accept-Encoding", "gzip, deflate, br");
const BROWSER: (&str, &str) = ("Accept-Encoding", "gzip, deflate, br, zstd");
const BEST: &str = if cfg!(feature = "zstd") {
    "zstd"
} else {
    "gzip"
};
/// Too long to be packed before its head is sent.
const LONG: &str = "/tagged?words=100000&end=0";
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
        (BROWSER.1, BEST),
        ("*", BEST),
        ("zstd;q=0.5, gzip", "gzip"),
        ("gzip, deflate, br, zstd;q=0", "gzip"),
        ("*;q=0.1, identity", ""),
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
    let site = Site::start(app([get("tagged", tagged)]));
    let mut stream = TcpStream::connect(site.address).unwrap();
    let request = format!("GET {LONG} HTTP/1.0\r\nConnection: keep-alive\r\nAccept-Encoding: gzip");
    write!(stream, "{request}\r\n\r\n").unwrap();
    let reply = Reply::read(stream);
    reply.with("transfer-encoding", "");
    assert!(reply.bytes.starts_with(&[0x1f, 0x8b]));
}

#[test]
fn a_refused_upgrade_announces_no_chunks() {
    let site = Site::start(app([get("tagged", tagged)]));
    let reply = site.ask("GET", LONG, &[GZIP, ("Upgrade", "websocket")]);
    reply.with("transfer-encoding", "");
    assert!(reply.bytes.starts_with(&[0x1f, 0x8b]));
}

/// Text that a harder effort packs tighter.
fn prose(words: usize, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let known = [
        "shelf ", "book ", "reads ", "the ", "author ", "of ", "a ", "page. ",
    ];
    (0..words).map(|_| known[random.usize(..8)]).collect()
}

/// Under one entity tag, whatever the query asks for.
async fn tagged(c: &mut Context) -> Result {
    let number = |name| c.query(name).unwrap().parse::<u64>().unwrap();
    let text = prose(number("words") as usize, 1) + &number("end").to_string();
    c.set_header(("etag", "W/\"same\""))?;
    c.send(Format::TEXT, text)
}

fn unpacked(reply: &Reply) -> String {
    let (mut text, mut bytes) = (String::new(), &reply.bytes[..]);
    // A long body comes as one chunk.
    if reply.header("transfer-encoding") == "chunked" {
        let start = bytes.iter().position(|&byte| byte == b'\n').unwrap() + 1;
        bytes = bytes[start..].strip_suffix(b"\r\n0\r\n\r\n").unwrap();
    }
    match &*reply.header("content-encoding") {
        "gzip" => flate2::read::GzDecoder::new(bytes).read_to_string(&mut text),
        "deflate" => flate2::read::ZlibDecoder::new(bytes).read_to_string(&mut text),
        #[cfg(feature = "zstd")]
        "zstd" => zstd::Decoder::new(bytes).unwrap().read_to_string(&mut text),
        other => panic!("the coding is `{other}`"),
    }
    .unwrap();
    text
}

#[test]
fn bodies_of_every_length_come_back_whole_from_packers_that_are_used_again() {
    let site = Site::start(app([get("tagged", tagged)]));
    for words in [0, 3000, 7, 100_000, 1, 20_000] {
        for accepted in [BROWSER, GZIP, ("Accept-Encoding", "deflate")] {
            let reply = site.ask("GET", &format!("/tagged?words={words}&end=0"), &[accepted]);
            assert_eq!(unpacked(&reply), prose(words, 1) + "0", "{accepted:?}");
            reply.with("vary", "accept-encoding");
        }
    }
}

#[test]
fn a_body_that_is_asked_for_again_is_packed_harder_and_never_sent_for_another() {
    let site = Site::start(app([get("tagged", tagged)]));
    for accepted in [BROWSER, GZIP] {
        let ask = |end| site.ask("GET", &format!("/tagged?words=3000&end={end}"), &[accepted]);
        let (quick, started) = (ask(1).bytes.len(), Instant::now());
        while ask(1).bytes.len() >= quick {
            assert!(started.elapsed() < PATIENCE, "it stays at {quick} bytes");
        }
        for end in [2, 1, 2, 1] {
            assert_eq!(unpacked(&ask(end)), prose(3000, 1) + &end.to_string());
        }
    }
}

#[test]
fn a_file_that_is_saved_anew_is_sent_anew() {
    let (home, site) = site();
    for seed in [1, 2] {
        let text = prose(2000, seed);
        std::fs::write(home.path().join("static/a.css"), &text).unwrap();
        for _ in 0..20 {
            let reply = site.ask("GET", "/static/a.css", &[BROWSER]);
            assert_eq!(unpacked(reply.with("content-encoding", BEST)), text);
        }
    }
}

#[test]
fn head_announces_the_length_that_get_sends() {
    let (_home, site) = site();
    let length = site
        .ask("HEAD", "/static/a.js", &[BROWSER])
        .header("content-length");
    let full = site.ask("GET", "/static/a.js", &[BROWSER]);
    assert_eq!(length, full.bytes.len().to_string());
}
