use oriel_feed::{Entry, FeedFormat};
use serde_json::json;

use crate::support::{self, assert_holds, blog, full, post, select, write};

const PAGE: &str = "https://example.com/blog/cr%C3%A8me/";
const TALK: &str = "https://example.com/blog/cr%C3%A8me/talk.mp3";

#[test]
fn atom_holds_every_field() {
    let xml = write(&full(), FeedFormat::Atom);
    assert!(xml.contains(r#"xmlns="http://www.w3.org/2005/Atom""#));
    assert_holds(
        &xml,
        &[
            ("feed/@lang", "en"),
            ("feed/id", "tag:example.com,2026:notes"),
            ("feed/title", "Notes"),
            ("feed/subtitle", "On cooking"),
            ("feed/updated", "2026-02-03T00:00:00+00:00"),
            ("feed/link/@rel", "alternate | self"),
            (
                "feed/link/@href",
                "https://example.com/blog/ | https://example.com/blog/feed",
            ),
            ("feed/author/name", "Sam Doe"),
            ("feed/author/email", "sam@example.com"),
            ("feed/rights", "© Sam"),
            ("feed/generator", "Oriel"),
            ("entry/id", "urn:isbn:9780000000002"),
            ("entry/title", "crème"),
            ("entry/link/@href", &format!("{PAGE} | {TALK}")),
            ("entry/link/@type", "audio/mpeg"),
            ("entry/link/@length", "12"),
            ("entry/published", "2026-01-02T03:04:05+01:00"),
            ("entry/updated", "2026-02-03T00:00:00+00:00"),
            ("entry/summary", "1 < 2"),
            ("entry/content", "<p>Body</p>"),
            ("entry/content/@type", "html"),
            ("entry/author/name", "Ann | Bo"),
            ("entry/category/@term", "food | sweet"),
        ],
    );
}

#[test]
fn rss_2_holds_every_field() {
    assert_holds(
        &write(&full(), FeedFormat::Rss2),
        &[
            ("rss/@version", "2.0"),
            ("channel/title", "Notes"),
            ("channel/link", "https://example.com/blog/"),
            ("channel/link/@href", "https://example.com/blog/feed"),
            ("channel/description", "On cooking"),
            ("channel/language", "en"),
            ("channel/copyright", "© Sam"),
            ("channel/generator", "Oriel"),
            ("channel/managingEditor", "sam@example.com (Sam Doe)"),
            ("channel/pubDate", "Tue, 03 Feb 2026 00:00:00 +0000"),
            ("item/title", "crème"),
            ("item/link", PAGE),
            ("item/guid", "urn:isbn:9780000000002"),
            ("item/guid/@isPermaLink", "false"),
            ("item/description", "1 &lt; 2"),
            ("item/encoded", "<p>Body</p>"),
            ("item/pubDate", "Fri, 02 Jan 2026 03:04:05 +0100"),
            ("item/modified", "2026-02-03T00:00:00Z"),
            ("item/author", ""),
            ("item/creator", "Ann | Bo"),
            ("item/category", "food | sweet"),
            ("item/enclosure/@url", TALK),
            ("item/enclosure/@length", "12"),
            ("item/enclosure/@type", "audio/mpeg"),
        ],
    );
}

#[test]
fn rss_1_lists_its_items_and_holds_their_fields() {
    assert_holds(
        &write(&full(), FeedFormat::Rss1),
        &[
            ("RDF/channel/@about", "https://example.com/blog/feed"),
            ("channel/description", "On cooking"),
            ("channel/creator", "Sam Doe"),
            ("channel/rights", "© Sam"),
            ("channel/items/Seq/li/@resource", "urn:isbn:9780000000002"),
            ("RDF/item/@about", "urn:isbn:9780000000002"),
            ("item/link", PAGE),
            ("item/description", "1 &lt; 2"),
            ("item/encoded", "<p>Body</p>"),
            ("item/date", "2026-01-02T03:04:05+01:00"),
            ("item/modified", "2026-02-03T00:00:00Z"),
            ("item/subject", "food | sweet"),
            ("item/enclosure/@resource", TALK),
        ],
    );
}

#[test]
fn json_feed_holds_every_field_that_it_has_a_key_for() {
    let expected = json!({
        "version": "https://jsonfeed.org/version/1.1",
        "title": "Notes",
        "home_page_url": "https://example.com/blog/",
        "feed_url": "https://example.com/blog/feed",
        "description": "On cooking",
        "language": "en",
        "authors": [{"name": "Sam Doe", "url": "mailto:sam@example.com"}],
        "items": [{
            "id": "urn:isbn:9780000000002",
            "url": PAGE,
            "title": "crème",
            "summary": "1 < 2",
            "content_html": "<p>Body</p>",
            "date_published": "2026-01-02T03:04:05+01:00",
            "date_modified": "2026-02-03T00:00:00Z",
            "authors": [{"name": "Ann"}, {"name": "Bo"}],
            "tags": ["food", "sweet"],
            "attachments": [{"url": TALK, "mime_type": "audio/mpeg", "size_in_bytes": 12}],
        }],
    });
    assert_eq!(support::json(&full()), expected);
    assert_eq!(support::json(&blog())["items"], json!([]));
}

#[test]
fn rss_091_keeps_to_its_limits() {
    let long = |n| {
        Entry::new("é".repeat(101))
            .link(format!("{n}"))
            .summary("a&".repeat(200))
    };
    let xml = write(
        &blog()
            .description("é".repeat(500))
            .entries((0..20).map(long)),
        FeedFormat::Rss091,
    );
    assert_eq!(select(&xml, "rss/@version"), ["0.91"]);
    assert_eq!(select(&xml, "channel/description"), ["é".repeat(500)]);
    assert_eq!(select(&xml, "item/title"), vec!["é".repeat(99) + "…"; 15]);
    assert_eq!(
        select(&xml, "item/description")[0],
        "a&amp;".repeat(83) + "a…"
    );
    assert!(!write(&full(), FeedFormat::Rss091).contains("xmlns"));
}

#[test]
fn rss_091_never_cuts_a_character_reference() {
    let feed = blog().entry(post("a").summary("x".repeat(497) + "& more"));
    assert_eq!(
        select(&write(&feed, FeedFormat::Rss091), "item/description"),
        ["x".repeat(497) + "…"]
    );
}

#[test]
fn rss_091_describes_an_item_by_the_words_of_its_content() {
    let content = "<h1>Caf&eacute;</h1><script>if (a<b) x()</script><p>One <b>t</b>wo</p>";
    let xml = write(
        &blog().entry(post("a").content(content)),
        FeedFormat::Rss091,
    );
    assert_eq!(select(&xml, "item/description"), ["Café One two"]);
}

#[test]
fn an_author_is_read_in_each_common_spelling() {
    for (given, name, email) in [
        (
            "\"Doe, Sam\" <sam@example.com>",
            "Doe, Sam",
            "sam@example.com",
        ),
        ("sam@example.com (Sam)", "Sam", "sam@example.com"),
        ("sam@example.com", "sam@example.com", "sam@example.com"),
        ("Sam (editor)", "Sam (editor)", ""),
        (
            "Team <https://example.com/@team>",
            "Team <https://example.com/@team>",
            "",
        ),
    ] {
        let xml = write(&blog().author(given).entry(post("a")), FeedFormat::Atom);
        assert_holds(&xml, &[("author/name", name), ("author/email", email)]);
    }
}
