use chrono::NaiveDate;
use oriel_feed::FeedFormat::{Atom, Json, Rss1, Rss2, Rss091};
use oriel_feed::{Author, Enclosure, Entry, Feed};

use crate::support::{FORMATS, assert_holds, blog, json, post, try_write, write};

#[test]
fn atom_derives_ids_dates_and_an_author() {
    let feed = blog()
        .entry(post("a"))
        .entry(post("b").id(42).issued("2025-01-01"));
    assert_holds(
        &write(&feed, Atom),
        &[
            ("feed/id", "https://example.com/blog/"),
            ("feed/updated", "2026-01-02T03:04:05+01:00"),
            ("feed/author/name", "Notes"),
            (
                "entry/id",
                "https://example.com/blog/a/ | https://example.com/blog/#42",
            ),
            (
                "entry/updated",
                "2026-01-02T03:04:05+01:00 | 2025-01-01T00:00:00+00:00",
            ),
        ],
    );
}

#[test]
fn an_id_that_is_an_iri_is_not_normalised() {
    for id in [
        "HTTP://Example.com",
        "tag:example.com,2026:土豆",
        "http://[::1]/a",
    ] {
        assert_holds(
            &write(&blog().entry(post("a").id(id)), Atom),
            &[("entry/id", id)],
        );
    }
}

#[test]
fn a_description_is_the_tagline_else_the_title() {
    assert_holds(&write(&blog(), Rss2), &[("description", "Notes")]);
    assert_holds(
        &write(&blog().tagline("Line").description("Long"), Rss2),
        &[("description", "Line")],
    );
}

#[test]
fn an_entry_gets_the_body_that_its_format_requires() {
    let note = Entry::new("Note")
        .id(1)
        .issued("2026-01-02")
        .summary("a < b");
    assert_holds(
        &write(&blog().entry(note), Atom),
        &[("content", "a &lt; b")],
    );
    let untitled = Entry::new("").content("<p>Hi</p>");
    assert_holds(
        &write(&blog().entry(untitled), Rss2),
        &[("item/description", "<p>Hi</p>")],
    );
    assert_eq!(
        json(&blog().entry(post("a")))["items"][0]["content_text"],
        "a"
    );
}

#[test]
fn no_date_is_invented() {
    let feed = blog().entry(Entry::new("a").link("a"));
    for format in [Rss2, Rss1, Rss091, Json] {
        let text = write(&feed, format).to_lowercase();
        assert!(!text.contains("date"), "{text}");
    }
    assert_eq!(
        try_write(&feed.modified("2026-01-02"), Atom)
            .unwrap_err()
            .to_string(),
        "feed entry 1 (\"a\"): Atom needs `modified` or `issued`"
    );
}

#[test]
fn what_cannot_be_derived_is_named() {
    let unlinked = || blog().entry(post("a")).entry(Entry::new("b"));
    let long_link = blog().entry(post("a").link("x".repeat(500)));
    for (feed, format, message) in [
        (Feed::new(" \u{b}"), Json, "feed: `title` is missing"),
        (Feed::new("a"), Atom, "feed: Atom needs `id` or `link`"),
        (
            blog(),
            Atom,
            "feed: Atom needs `modified`, or an entry with a date",
        ),
        (Feed::new("a").link(" "), Rss2, "feed: RSS 2.0 needs `link`"),
        (Feed::new("a"), Rss1, "feed: RSS 1.0 needs `link`"),
        (
            Feed::new("a").link("/"),
            Rss091,
            "feed: RSS 0.91 needs `language`",
        ),
        (
            unlinked(),
            Atom,
            "feed entry 2 (\"b\"): Atom needs `id` or `link`",
        ),
        (
            unlinked(),
            Json,
            "feed entry 2 (\"b\"): JSON Feed needs `id` or `link`",
        ),
        (
            unlinked(),
            Rss1,
            "feed entry 2 (\"b\"): RSS 1.0 needs `link`",
        ),
        (
            blog().entry(Entry::new("")),
            Rss2,
            "feed entry 1: RSS 2.0 needs `title`, `summary` or `content`",
        ),
        (
            long_link,
            Rss091,
            "feed entry 1 (\"a\"): RSS 0.91 needs a `link` of at most 500 characters",
        ),
    ] {
        assert_eq!(try_write(&feed, format).unwrap_err().to_string(), message);
    }
}

#[test]
fn an_unfit_value_is_refused_in_every_format() {
    let far = NaiveDate::from_ymd_opt(12_000, 1, 1).unwrap();
    let with = |entry| blog().entry(entry);
    for (feed, part) in [
        (
            blog().language("English"),
            "feed: `language`: `English` is not",
        ),
        (
            blog().author(Author::new("Sam").email("sam")),
            "`author`: `sam` is not a mail address",
        ),
        (
            with(post("a").issued(far)),
            "(\"a\"): `issued`: a feed cannot hold the year 12000",
        ),
        (
            with(post("a").link("http://")),
            "`link`: `http://` is not a URL",
        ),
        (with(post("a").link("javascript:x()")), "could run a script"),
        (
            with(post("a").enclosure(Enclosure::new("a").media_type("mp3"))),
            "`enclosure`: `type`: `mp3`",
        ),
        (
            with(post("a")).entry(post("b").link("a/")),
            "entry 2 (\"b\"): entry 1 is also known as",
        ),
    ] {
        for format in FORMATS {
            let message = try_write(&feed, format).unwrap_err().to_string();
            assert!(message.contains(part), "{message}");
        }
    }
}

#[test]
fn a_locale_name_becomes_a_language_tag() {
    assert_eq!(json(&blog().language("pt_BR"))["language"], "pt-BR");
}
