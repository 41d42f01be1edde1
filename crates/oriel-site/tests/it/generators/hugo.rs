use super::{page, secret};
use crate::serve;

#[test]
fn build_options_cascades_and_ignored_files_hide_pages() {
    let config = "ignoreFiles = ['\\.old\\.md$']\ndisableLanguages = ['de']\n[languages.en]\n[languages.de]\n\
                  [[cascade]]\ndraft = true\ntarget.path = '/wip/**'";
    let site = serve(&[
        ("hugo.toml", config),
        (
            "content/a/index.md",
            &secret("headless: true\ntags: [secret]"),
        ),
        (
            "content/b.md",
            &secret("build: {render: never}\naliases: [/secret]"),
        ),
        ("content/c.md", &secret("_build: {render: link}")),
        ("content/d/_index.md", &secret("cascade: {draft: true}")),
        ("content/d/secret.png", ""),
        ("content/d/deep/e.md", "secret"),
        ("content/d/ready.md", &page("draft: false")),
        (
            "content/f/_index.md",
            &page("cascade:\n- build: {render: never}\n  target: {kind: page, path: '/f/x*'}"),
        ),
        ("content/f/x1.md", "secret"),
        ("content/f/y.md", ""),
        ("content/g/index.md", ""),
        ("content/g/part.md", "secret"),
        ("content/h.old.md", "secret"),
        ("content/i.de.md", "secret"),
        ("content/wip/j.md", "secret"),
        ("content/k.adoc", "secret"),
    ]);
    site.assert_keeps_secrets();
    site.assert_there(&["/d/ready/", "/f/", "/f/y/", "/g/"]);
    assert_eq!(
        ["/a/", "/b/", "/d/", "/d/index.xml"].map(|url| site.get(url).status),
        [404; 4]
    );
}

#[test]
fn a_page_that_is_never_listed_answers_only_at_its_url() {
    let site = serve(&[
        ("hugo.toml", ""),
        (
            "content/s/quiet.md",
            &(page("date: 2020-01-02\nbuild: {list: never}") + "whisper"),
        ),
        ("content/s/loud.md", &page("date: 2020-01-01")),
    ]);
    site.assert_there(&["/s/quiet/"]);
    for url in [
        "/",
        "/s/",
        "/s/loud/",
        "/index.xml",
        "/feed.atom",
        "/sitemap.xml",
        "/search?q=whisper",
    ] {
        assert!(!site.get(url).body.contains("quiet"), "{url}");
    }
}

#[test]
fn names_are_lowered_and_files_go_with_their_pages() {
    let site = serve(&[
        ("hugo.toml", ""),
        (
            "content/functions/Apply.md",
            &page("aliases: [old, /Abs.html]"),
        ),
        ("content/functions/README.md", ""),
        ("content/A & B/It's (x).md", ""),
        ("content/Leaf/index.md", &page("slug: Moved")),
        ("content/Leaf/Data.csv", "1"),
        ("content/Up/_index.md", &page("slug: other")),
        ("content/Up/Sub/G.png", "2"),
        ("content/Up/a.md", ""),
        ("content/u.md", &page("url: /Own/:slug\nslug: S s")),
    ]);
    site.assert_there(&[
        "/functions/apply/",
        "/functions/readme/",
        "/a--b/its-x/",
        "/moved/Data.csv",
        "/other/Sub/G.png",
        "/other/a/",
        "/Own/s-s/",
    ]);
    site.assert_moved(&[
        ("/functions/Apply/", "/functions/apply/"),
        ("/functions/old/", "/functions/apply/"),
        ("/old/", "/functions/apply/"),
        ("/Abs.html", "/functions/apply/"),
        ("/up/a/", "/other/a/"),
    ]);
    assert_eq!(site.page("/Up/Sub/G.png").body, "2");
    assert_eq!(
        crate::exported(&site.exported(), "/Up/Sub/G.png").unwrap(),
        "2"
    );
}

#[test]
fn permalinks_mounts_and_config_folders_decide_urls() {
    let site = serve(&[
        (
            "config/_default/hugo.toml",
            "timeZone = 'Asia/Tokyo'\nfrontmatter.date = [':filename', ':default']\n\
             [[permalinks]]\npattern = '/:2006/:day/:slug'\ntarget = {path = '/blog/**', kind = 'page'}\n\
             [[permalinks]]\npattern = '/d/:sections[1:]/:filename'\ntarget.path = '/docs/**'",
        ),
        (
            "config/production/module.yaml",
            "mounts:\n- {source: content, target: content}\n- {source: README.md, target: content/_index.md}\n\
             - {source: more, target: content/docs, files: ['! tmp/**']}\n- {source: web, target: static/w}",
        ),
        ("README.md", "# Front"),
        ("content/blog/2020-01-02-First Post.md", ""),
        ("more/a/_index.md", ""),
        ("more/a/b/c.md", ""),
        ("more/tmp/d.md", "secret"),
        ("web/e.txt", ""),
        ("static/secret.txt", ""),
    ]);
    site.assert_there(&["/2020/02/first-post/", "/d/a/", "/d/a/c/", "/w/e.txt"]);
    site.assert_keeps_secrets();
    assert_eq!(site.get("/").texts("h1"), ["Front"]);
    assert!(
        site.get("/feed.atom")
            .body
            .contains("2020-01-02T00:00:00+09:00")
    );
}

#[test]
fn each_language_has_its_own_urls() {
    let config = "defaultContentLanguageInSubdir = true\n[languages.en]\n[languages.fr]\npermalinks.posts = '/art/:slug'\n\
                  [languages.pt-BR]\ncontentDir = 'pt'";
    let site = serve(&[
        ("hugo.toml", config),
        ("content/posts/a.md", ""),
        (
            "content/posts/a.fr.md",
            &page("title: Thé\ntags: [x]\naliases: [/vieux]"),
        ),
        ("pt/posts/a.md", "[b](b.md)"),
        ("pt/posts/b.md", ""),
    ]);
    site.assert_there(&[
        "/en/",
        "/en/posts/a/",
        "/fr/art/th%C3%A9/",
        "/fr/tags/x/",
        "/fr/index.xml",
        "/fr/sitemap.xml",
    ]);
    site.assert_moved(&[
        ("/", "/en/"),
        ("/posts/a/", "/en/posts/a/"),
        ("/fr/vieux/", "/fr/art/th%C3%A9/"),
    ]);
    assert_eq!(
        site.get("/pt-br/posts/a/").links(".markdown a"),
        ["/pt-br/posts/b/"]
    );
}

#[test]
fn taxonomies_numbered_pages_and_feeds_answer() {
    let config = "baseURL = 'https://old.example/'\npagination.pagerSize = 1\n[taxonomies]\ntag = 'tags'\nline = 'series'";
    let site = serve(&[
        ("hugo.toml", config),
        (
            "content/posts/C++.md",
            &page("date: 2020-01-02\ntags: [C++, 3.10]\nseries: [Go Far]"),
        ),
        ("content/posts/b.md", &page("date: 2020-01-01")),
    ]);
    site.assert_there(&[
        "/tags/c%2B%2B/",
        "/tags/3.10/",
        "/series/go-far/",
        "/series/go-far/index.xml",
        "/posts/index.xml",
    ]);
    site.assert_moved(&[("/page/1/", "/"), ("/posts/page/2/", "/posts/")]);
    assert_eq!(
        site.get("/series/").links(".site-tags a"),
        ["/series/go-far/"]
    );
    assert_eq!(
        site.get("/series/index.xml").texts("guid"),
        ["https://old.example/series/go-far/"]
    );
    assert_eq!(
        site.get("/index.xml").texts("guid"),
        [
            "https://old.example/posts/c++/",
            "https://old.example/posts/b/"
        ]
    );
    assert_eq!(
        site.get("/feed.atom").texts("entry > id")[0],
        "https://example.com/posts/C%2B%2B/"
    );
}
