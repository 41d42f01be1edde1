//! Python's feedparser as an outside reader.

use std::process::{Command, Stdio};

use oriel_feed::{Entry, FeedFormat};
use serde_json::{Value, json};

use crate::support::{FORMATS, blog, full, write};
use crate::tools::require;

fn read(feeds: &[String]) -> Option<Vec<Value>> {
    let probe = Command::new("python3")
        .args(["-c", "import feedparser"])
        .output();
    if !require("feedparser", probe.is_ok_and(|it| it.status.success())) {
        return None;
    }
    let mut python = Command::new("python3")
        .args(["-c", include_str!("read_feeds.py")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    serde_json::to_writer(python.stdin.take().unwrap(), feeds).unwrap();
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success());
    Some(serde_json::from_slice(&output.stdout).unwrap())
}

#[test]
fn feedparser_reads_titles_links_and_dates_without_complaint() {
    let texts = [
        "a ]]> b",
        "</content>",
        "salt & pepper",
        "Vec<T> in 土豆's café",
    ];
    let link = |n| format!("https://example.com/{n}?a=1&b=2");
    let entries = texts.iter().enumerate().map(|(n, text)| {
        Entry::new(format!("{text}\u{b}"))
            .summary(*text)
            .link(link(n))
            .issued("2001-09-09T03:46:40+02:00")
    });
    let feed = blog().entries(entries);
    let feeds: Vec<_> = FORMATS[..4]
        .iter()
        .map(|format| write(&feed, *format))
        .collect();
    let Some(read) = read(&feeds) else { return };

    for (index, version) in ["atom10", "rss20", "rss10", "rss091u"].iter().enumerate() {
        let issued = (FORMATS[index] != FeedFormat::Rss091).then_some(1_000_000_000);
        let entries: Vec<_> = (texts.iter().enumerate())
            .map(|(n, text)| json!({"title": text, "summary": text, "link": link(n), "issued": issued}))
            .collect();
        let expected = json!({"complaint": null, "version": version, "title": "Notes", "modified": 1_000_000_000, "entries": entries});
        assert_eq!(read[index], expected);
    }
}

#[test]
fn feedparser_accepts_every_field() {
    let feeds: Vec<_> = FORMATS[..4]
        .iter()
        .map(|format| write(&full(), *format))
        .collect();
    let Some(read) = read(&feeds) else { return };
    assert_eq!(read.len(), 4);
    for feed in read {
        assert_eq!(feed["complaint"], Value::Null);
        assert_eq!(feed["entries"][0]["title"], "crème");
        assert_eq!(feed["entries"][0]["summary"], "1 < 2");
    }
}
