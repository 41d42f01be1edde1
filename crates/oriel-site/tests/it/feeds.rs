use serde_json::Value;

use crate::{serve, serve_with};

#[test]
fn feeds_hold_the_latest_posts_with_absolute_urls() {
    let files = [
        ("2020-01-01-old.md", ""),
        (
            "x/2020-01-02-new.md",
            "# Salt & pepper\n![](/a.png) [b](../b.md) \u{b}",
        ),
        ("a.png", ""),
        ("b.md", ""),
    ];
    let site = serve_with(&files, |site| site.title("Notes").feed_entries(1));
    let feed: Value = serde_json::from_str(&site.get("/feed.json").body).unwrap();
    let [post] = &feed["items"].as_array().unwrap()[..] else {
        panic!("{feed}")
    };
    assert_eq!(
        (&feed["title"], &post["title"]),
        (&"Notes".into(), &"Salt & pepper".into())
    );
    assert_eq!(post["url"], "https://example.com/x/2020-01-02-new/");
    let html = post["content_html"].as_str().unwrap();
    assert!(
        html.contains("\"https://example.com/a.png\"")
            && html.contains("\"https://example.com/b/\""),
        "{html}"
    );
}

#[test]
fn every_discovery_link_leads_to_a_feed_of_its_type() {
    let site = serve(&[("2020-01-01-a.md", "")]);
    let page = site.get("/");
    let urls = page.links("head [rel=alternate]");
    assert_eq!(urls, ["/feed.atom", "/feed.rss", "/feed.rdf", "/feed.json"]);
    for (url, media_type) in urls
        .iter()
        .zip(page.attributes("head [rel=alternate]", "type"))
    {
        let feed = site.get(url);
        assert!(
            feed.header("content-type").starts_with(&media_type),
            "{url}"
        );
        assert_eq!(
            feed.header("last-modified"),
            "Wed, 01 Jan 2020 00:00:00 GMT"
        );
    }
}

#[test]
fn a_site_without_dates_invents_none() {
    let site = serve(&[("a.md", "")]);
    assert_eq!(site.get("/feed.atom").status, 404);
    assert_eq!(site.get("/").links("[rel=alternate]"), [""; 0]);
    assert_eq!(site.get("/sitemap.xml").texts("lastmod"), [""; 0]);
}

#[test]
fn the_sitemap_lists_pages_and_no_aliases() {
    let map = serve(&[(
        "a&b.md",
        "---\ndate: 2020-01-01\nupdated: 2021-02-03\naliases: [old]\n---\n",
    )])
    .get("/sitemap.xml");
    assert_eq!(
        map.texts("loc"),
        ["https://example.com/", "https://example.com/a%26b/"]
    );
    assert_eq!(map.texts("lastmod"), ["2021-02-03"]);
}
