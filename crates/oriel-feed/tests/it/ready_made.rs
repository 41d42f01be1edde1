use oriel_feed::{FeedFormat, atom_syndication, rss};
use oriel_view::{ErrorKind, Format, Output, Result, Stash};

use crate::support::{FORMATS, assert_holds, full, show, urls, write};

fn send(feed: impl Send + Sync + 'static) -> Result<Output> {
    show(Stash::new().set_opaque("feed", feed), Format::JSON_FEED)
}

#[test]
fn xml_text_is_sent_as_it_is_with_its_type_and_date() {
    for format in &FORMATS[..4] {
        let made = full()
            .format(*format)
            .render(Format::HTML, &urls())
            .unwrap();
        let text = write(&full(), *format);
        let out = send(text.clone()).unwrap();
        assert_eq!(
            (out.format(), out.modified(), out.etag()),
            (made.format(), made.modified(), made.etag())
        );
        assert_eq!(out.into_string().unwrap(), text);
    }
}

#[test]
fn xml_text_is_declared_as_the_utf_8_that_it_is() {
    let out = send("\u{feff}\r\n<?xml version='1.0' encoding='ISO-8859-1'?><rss>caf\u{b}é</rss>");
    assert_eq!(
        out.unwrap().into_string().unwrap(),
        r#"<?xml version="1.0" encoding="utf-8"?><rss>café</rss>"#
    );
}

#[test]
fn text_that_is_no_feed_is_refused() {
    for (text, kind, part) in [
        (
            "<rss>\n<a></b></rss>".to_owned(),
            ErrorKind::Syntax,
            "on line 2",
        ),
        (
            "<rss>\n&nbsp;</rss>".to_owned(),
            ErrorKind::Syntax,
            "at 2:1",
        ),
        ("hello".to_owned(), ErrorKind::Syntax, "not well-formed"),
        ("<html/>".to_owned(), ErrorKind::Data, "starts with <html>"),
        (
            "<feed>".repeat(100_000),
            ErrorKind::Limit,
            "more than 100 deep",
        ),
    ] {
        let error = send(text).unwrap_err();
        assert_eq!(error.kind(), kind);
        assert!(error.message().contains(part), "{error}");
    }
}

#[test]
fn an_atom_feed_keeps_what_the_model_lacks() {
    let mut feed: atom_syndication::Feed = write(&full(), FeedFormat::Atom).parse().unwrap();
    feed.icon = Some("https://example.com/icon.png".into());
    feed.title = "a\u{c}b".into();
    let out = send(feed).unwrap();
    assert_eq!(out.format(), Format::ATOM);
    assert_holds(
        &out.into_string().unwrap(),
        &[
            ("icon", "https://example.com/icon.png"),
            ("feed/title", "ab"),
        ],
    );
}

#[test]
fn an_rss_channel_keeps_what_the_model_lacks() {
    let mut channel: rss::Channel = write(&full(), FeedFormat::Rss2).parse().unwrap();
    channel.ttl = Some("60".into());
    channel.items[0].content = Some("a]]\u{b}>b".into());
    let out = send(channel).unwrap();
    assert_eq!(out.format(), Format::RSS);
    assert_holds(
        &out.into_string().unwrap(),
        &[("ttl", "60"), ("encoded", "a]]>b")],
    );
}

#[test]
fn a_crates_defaults_are_not_sent_as_facts() {
    let mut feed = atom_syndication::Feed::default();
    assert_eq!(
        send(feed.clone()).unwrap_err().message(),
        "feed: Atom needs `id`"
    );
    feed.id = "urn:a".into();
    assert_eq!(
        send(feed).unwrap_err().message(),
        "feed: Atom needs `updated`"
    );
    assert_eq!(
        send(rss::Channel::default()).unwrap_err().message(),
        "feed: RSS 2.0 needs `title`"
    );
}
