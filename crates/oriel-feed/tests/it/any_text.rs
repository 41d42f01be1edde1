use oriel_feed::FeedFormat::{Atom, Rss1, Rss2, Rss091};
use oriel_feed::{Author, Entry, Feed};

use crate::support::{FORMATS, assert_holds, blog, json, post, select, write};

const PIECES: [&str; 34] = [
    "a",
    "é",
    "土",
    "🦀",
    " ",
    "\n",
    "\t",
    "&",
    "&amp;",
    "&#11;",
    "<",
    ">",
    "]]",
    "]]>",
    "<![CDATA[",
    "</content>",
    "<!--",
    "-->",
    "\"",
    "'",
    "=",
    "/",
    "%",
    "#",
    ":",
    "\\",
    "\0",
    "\u{b}",
    "\u{c}",
    "\u{1b}",
    "\u{ffff}",
    "\u{85}",
    "\u{2028}",
    "?>",
];
const FORBIDDEN: [char; 5] = ['\0', '\u{b}', '\u{c}', '\u{1b}', '\u{ffff}'];

fn noise(rng: &mut fastrand::Rng, pieces: &[&str]) -> String {
    let middle: String = (0..rng.usize(..10))
        .map(|_| pieces[rng.usize(..pieces.len())])
        .collect();
    format!("x{middle}x")
}

fn as_html(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

fn assert_comes_back(given: &str, text: &str) {
    let entry = Entry::new(given)
        .link("a")
        .issued("2026-01-02")
        .summary(given)
        .content(given)
        .author(Author::new(given));
    let feed = Feed::new(given)
        .link("/")
        .language("en")
        .description(given)
        .copyright(given)
        .entry(entry);
    let html = &as_html(text);
    assert_holds(
        &write(&feed, Atom),
        &[
            ("feed/title", text),
            ("subtitle", text),
            ("rights", text),
            ("entry/title", text),
            ("summary", text),
            ("content", text),
            ("name", text),
        ],
    );
    for format in [Rss2, Rss1, Rss091] {
        let xml = write(&feed, format);
        assert_holds(
            &xml,
            &[
                ("channel/title", text),
                ("channel/description", text),
                ("item/title", text),
                ("item/description", html),
            ],
        );
        if format != Rss091 {
            assert_holds(&xml, &[("encoded", text), ("creator", text)]);
        }
    }
    let item = &json(&feed)["items"][0];
    assert_eq!(
        [&item["title"], &item["summary"], &item["content_html"]],
        [text; 3]
    );
}

#[test]
fn characters_that_xml_forbids_are_dropped() {
    assert_comes_back("a\u{b}b\u{c}c", "abc");
    assert_comes_back("a]]\u{b}>b", "a]]>b");
}

#[test]
fn text_that_looks_like_xml_comes_back_the_same() {
    for text in ["a ]]> b", "</content>", "salt & pepper", "è"] {
        assert_comes_back(text, text);
    }
}

#[test]
fn every_line_end_becomes_a_line_feed() {
    assert_comes_back("a\r\nb\rc\n", "a\nb\nc");
}

#[test]
fn an_ampersand_in_a_link_comes_back_the_same() {
    let link = "https://example.com/?a=1&b=2&amp;c";
    let feed = blog().entry(post("a").link(link));
    assert_holds(
        &write(&feed, Atom),
        &[("entry/link/@href", link), ("entry/id", link)],
    );
    for format in [Rss2, Rss1, Rss091] {
        assert_holds(&write(&feed, format), &[("item/link", link)]);
    }
}

#[test]
fn any_text_comes_back_from_every_format() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let given = noise(&mut rng, &PIECES);
        assert_comes_back(&given, &given.replace(FORBIDDEN, ""));
    }
}

#[test]
fn any_id_link_or_tag_makes_a_valid_atom_value() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let given = noise(&mut rng, &PIECES);
        let entry = post("a")
            .id(&given)
            .link(format!("./{given}"))
            .category(&given);
        let xml = write(&blog().entry(entry), Atom);
        for iri in [
            &select(&xml, "entry/id")[0],
            &select(&xml, "entry/link/@href")[0],
        ] {
            let is_stray = |c: char| c.is_whitespace() || c.is_control() || "<>\"\\[]".contains(c);
            assert!(iri.contains(':') && !iri.contains(is_stray), "{iri:?}");
            assert!(iri.matches('#').count() <= 1, "{iri:?}");
        }
        let tag = given.replace(FORBIDDEN, "").replace(['\t', '\n'], " ");
        assert_holds(&xml, &[("category/@term", &tag)]);
    }
}

#[test]
fn any_broken_html_makes_a_well_formed_feed() {
    let pieces = [
        "<a ", "<script>", "</", "href=", "srcset=", "\"", "'", ">", "é", ",", " ", "/", "&#11;",
        "<!--", "=",
    ];
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let feed =
            blog().entry(post("a").content(format!("<a {}>", &noise(&mut rng, &pieces)[1..])));
        for format in &FORMATS[..4] {
            assert_eq!(select(&write(&feed, *format), "title"), ["Notes", "a"]);
        }
    }
}
