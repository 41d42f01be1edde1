use super::{page, secret};
use crate::serve;

#[test]
fn what_jekyll_does_not_read_or_write_is_hidden() {
    let config = "exclude: [tmp, '*.notes.md']\ninclude: [_pages]\ncollections: [people]\n\
                  defaults:\n- {scope: {path: 'wip'}, values: {published: false}}";
    let site = serve(&[
        ("_config.yml", config),
        ("tmplate.md", &secret("")),
        ("a/b.notes.md", &secret("")),
        ("a/_part.md", &secret("")),
        ("_other/c.md", &secret("")),
        ("_other/secret.png", ""),
        ("_people/d.md", &secret("")),
        ("_people/secret.png", ""),
        ("_posts/undated.md", &secret("")),
        ("_posts/9999-01-01-later.md", &secret("")),
        ("wip/e.md", &secret("")),
        ("wip/secret.pdf", ""),
        ("wip/ready.md", &page("published: true")),
        ("f/index.md", &secret("published: false")),
        ("f/g.md", &page("date: 9999-01-01")),
        ("_pages/h.md", &page("permalink: /h/")),
        ("vendor/lib/data.json", "{}"),
    ]);
    site.assert_keeps_secrets();
    site.assert_there(&[
        "/wip/ready.html",
        "/f/g.html",
        "/h/",
        "/vendor/lib/data.json",
    ]);
}

#[test]
fn patterns_come_from_collections_and_defaults() {
    let config = "collections_dir: all\ncollections:\n  posts: {permalink: '/:categories/:short_year/:title/'}\n  docs: {output: true}\n\
                  defaults:\n- {scope: {path: '', type: docs}, values: {permalink: '/any/:name/'}}\n\
                  - {scope: {path: 'all/_docs/*/b*'}, values: {permalink: '/deep/:path:output_ext'}}";
    let site = serve(&[
        ("_config.yml", config),
        (
            "all/news/_posts/2020-1-2-Tea, Hot!?.md",
            &page("categories: One two"),
        ),
        ("all/_docs/My Doc.md", &page("")),
        ("all/_docs/x/b.md", &page("")),
        ("all/_docs/x/c.png", ""),
        ("about.md", &page("redirect_from: /old")),
        ("away.md", &page("redirect_to: https://example.org/")),
    ]);
    site.assert_there(&[
        "/news/one/two/20/Tea%2C-Hot%21/",
        "/any/my-doc/",
        "/deep/x/b.html",
        "/docs/x/c.png",
        "/about.html",
    ]);
    site.assert_moved(&[
        ("/about/", "/about.html"),
        ("/old.html", "/about.html"),
        ("/old/", "/about.html"),
        ("/away.html", "https://example.org/"),
    ]);
}

#[test]
fn a_post_has_its_day_in_the_sites_time_zone() {
    for (date, url) in [
        ("2020-01-02 03:00:00 +0000", "/2020/01/01/a.html"),
        ("2020-01-02 03:00:00", "/2020/01/01/a.html"),
        ("'2020-01-02 03:00:00'", "/2020/01/02/a.html"),
        ("2020-01-02 03:00", "/2020/01/02/a.html"),
        ("2020-01-02", "/2020/01/02/a.html"),
    ] {
        let site = serve(&[
            ("_config.yml", "timezone: America/Los_Angeles"),
            ("_posts/2020-01-05-a.md", &page(&format!("date: {date}"))),
        ]);
        assert_eq!(site.get("/").links(".site-entries a"), [url], "{date}");
        assert_eq!(site.page("/2020/01/02/a.html").status, 200, "{date}");
    }
}

#[test]
fn feeds_keep_their_ids_and_plugins_their_urls() {
    let config = "url: https://old.example\nbaseurl: /blog\npaginate: 1\njekyll-archives: {enabled: [year, tags]}";
    let site = serve(&[
        ("_config.yml", config),
        ("_posts/2020-01-02-a.md", &page("tags: one Two")),
        ("_posts/2020-01-01-b.md", &page("")),
        (
            "rss.xml",
            &(page("")
                + "<rss><item><guid isPermaLink=\"true\">{{ site.url }}{{ post.url }}</guid></item></rss>"),
        ),
    ]);
    site.assert_there(&["/feed.xml", "/rss.xml", "/2020/", "/tag/two/"]);
    site.assert_moved(&[("/page2/", "/")]);
    assert_eq!(
        site.get("/feed.xml").texts("entry > id")[0],
        "https://old.example/blog/2020/01/02/a"
    );
    assert_eq!(
        site.get("/rss.xml").texts("guid")[0],
        "https://old.example/2020/01/02/a.html"
    );
}

#[test]
fn two_posts_with_one_id_do_not_fail_a_feed() {
    let site = serve(&[
        ("_config.yml", ""),
        ("_posts/2020-01-01-a.md", &page("permalink: /one/")),
        ("_posts/2020-01-02-a.md", &page("permalink: /two/")),
    ]);
    assert_eq!(
        site.get("/feed.xml").texts("entry > id"),
        ["https://example.com/a", "https://example.com/one/"]
    );
}
