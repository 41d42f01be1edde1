use oriel_feed::{Feed, FeedFormat};
use oriel_view::url;

use crate::support::{assert_holds, blog, json, post, try_write, write};

fn content(html: &str) -> String {
    let feed = json(&blog().entry(post("2026/post").content(html)));
    feed["items"][0]["content_html"]
        .as_str()
        .unwrap()
        .to_owned()
}

#[test]
fn urls_in_a_post_become_absolute() {
    let feed =
        blog().entry(post("2026/post").content(r#"<img src="/a.png" alt=""><a href="../b">x</a>"#));
    let html = r#"<img src="https://example.com/a.png" alt=""><a href="https://example.com/blog/2026/b">x</a>"#;
    assert_holds(&write(&feed, FeedFormat::Atom), &[("content", html)]);
    assert_holds(&write(&feed, FeedFormat::Rss2), &[("encoded", html)]);
    assert_holds(&write(&feed, FeedFormat::Rss1), &[("encoded", html)]);
    assert_eq!(json(&feed)["items"][0]["content_html"], html);
}

#[test]
fn a_url_is_found_however_it_is_written() {
    for (given, expected) in [
        ("<A HREF = /a>", r#"<A HREF = "https://example.com/a">"#),
        (
            "<a title='>' href='/é \"'>",
            r#"<a title='>' href="https://example.com/%C3%A9%20%22">"#,
        ),
        (
            r##"<a href="#fn1">"##,
            r#"<a href="https://example.com/blog/2026/post/#fn1">"#,
        ),
        (
            r#"<a href="/?a=1&amp;b=2&copy=3">"#,
            r#"<a href="https://example.com/?a=1&amp;b=2&amp;copy=3">"#,
        ),
        (
            r#"<a href="&#x2F;a">"#,
            r#"<a href="https://example.com/a">"#,
        ),
        (
            r#"<video controls poster="//cdn.example/p">"#,
            r#"<video controls poster="https://cdn.example/p">"#,
        ),
        (
            r#"<img srcset="/a,b.png 1x,/c.png, /d.png 2x">"#,
            r#"<img srcset="https://example.com/a,b.png 1x, https://example.com/c.png, https://example.com/d.png 2x">"#,
        ),
        (
            "<!--><style>a</STYLE>1 < 2<br/><img src=/a>",
            r#"<!--><style>a</STYLE>1 < 2<br/><img src="https://example.com/a">"#,
        ),
    ] {
        assert_eq!(content(given), expected);
    }
}

#[test]
fn what_is_not_a_relative_url_stays_byte_for_byte() {
    for html in [
        "<a href='mailto:a@example.com'><a href=HTTP://Example.com><img src='data:image/png,a'>",
        r#"<code>&lt;a href="/a"&gt;</code> href="/a""#,
        r#"<!-- <a href="/a"> --><script>"</b><a href='/a'>"</script>"#,
        r#"<a title="href=/a" data-href="/a">"#,
        r#"<a href="/never closed"#,
    ] {
        assert_eq!(content(html), html);
    }
}

#[test]
fn a_relative_link_resolves_against_the_nearest_base() {
    let link = |feed: Feed, entry| json(&feed.entry(entry))["items"][0]["url"].clone();
    assert_eq!(
        link(Feed::new("x"), post("a")),
        "https://example.com/shop/a/"
    );
    assert_eq!(link(blog(), post("a")), "https://example.com/blog/a/");
    assert_eq!(
        link(blog().base("https://b.example/c/"), post("a")),
        "https://b.example/c/a/"
    );
    assert_eq!(
        link(blog(), post("a").base("old/")),
        "https://example.com/blog/old/a/"
    );
}

#[test]
fn an_entrys_base_rules_its_content() {
    let entry = post("a")
        .link("https://other.example/")
        .base("/files/")
        .content("<img src=a>");
    assert_eq!(
        json(&blog().entry(entry))["items"][0]["content_html"],
        r#"<img src="https://example.com/files/a">"#
    );
}

#[test]
fn a_link_to_an_action_is_built_on_the_base_url() {
    let feed = blog()
        .base("https://other.example/")
        .self_link(url("books/feed").extension("atom"))
        .entry(post("a").link(url("books/show").param("a/b")));
    let feed = json(&feed);
    assert_eq!(feed["feed_url"], "https://example.com/shop/books/feed.atom");
    assert_eq!(
        feed["items"][0]["url"],
        "https://example.com/shop/books/a%2Fb"
    );
}

#[test]
fn a_link_to_no_action_names_its_entry() {
    let feed = blog().entry(post("a").link(url("books/shwo")));
    let message = try_write(&feed, FeedFormat::Atom).unwrap_err().to_string();
    assert!(
        message.starts_with("feed entry 1 (\"a\"): `link`: no action"),
        "{message}"
    );
}

#[test]
fn a_link_is_a_strict_uri() {
    let feed = json(&blog().entry(post("a").link("/100% a|b%20[c]?x=^#a#b")));
    assert_eq!(
        feed["items"][0]["url"],
        "https://example.com/100%25%20a%7Cb%20%5Bc%5D?x=%5E#a%23b"
    );
}
