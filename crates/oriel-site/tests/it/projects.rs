//! The root of another generator's project.

use crate::serve;

#[test]
fn zola_and_hugo_have_content_and_static_files() {
    for config in ["config.toml", "hugo.toml"] {
        let site = serve(&[
            (config, "title = \"Notes\"\nlanguageCode = \"pt_BR\""),
            ("README.md", "How to build"),
            ("content/a.md", "# A\n![](/logo.png)"),
            ("static/logo.png", "logo"),
            ("themes/x/b.md", ""),
        ]);
        let page = site.get("/a/");
        assert_eq!(page.texts("title"), ["A · Notes"]);
        assert_eq!(page.attributes("html", "lang"), ["pt-BR"]);
        assert_eq!(page.links(".site-menu a"), ["/a/"]);
        assert_eq!(site.get("/logo.png").body, "logo");
        assert_eq!(site.errors(), [""; 0]);
    }
}

#[test]
fn mdbook_has_its_summary() {
    let site = serve(&[
        ("book.toml", "[book]\ntitle = \"Book\""),
        ("src/SUMMARY.md", "- [One](a.md)"),
        ("src/a.md", ""),
    ]);
    assert_eq!(
        site.get("/a/").texts(".site-title, .site-menu a"),
        ["Book", "One"]
    );
}

#[test]
fn mkdocs_has_its_nav() {
    let config = "site_name: Manual\nnav:\n  - b.md\n  - Guide:\n    - First: a.md\n  - Home: https://example.org\n\
                  emoji: !!python/name:material.emoji.twemoji\nkey: !ENV [KEY, none]\n";
    let site = serve(&[
        ("mkdocs.yml", config),
        ("docs/a.md", ""),
        ("docs/b.md", "# Bee"),
    ]);
    assert_eq!(site.warnings(), [""; 0]);
    assert_eq!(
        site.get("/a/")
            .texts(".site-title, .site-menu :is(a, span)"),
        ["Manual", "Bee", "Guide", "First", "Home"]
    );
}

#[test]
fn jekyll_posts_keep_their_urls() {
    for (config, url) in [
        ("title: Blog", "/news/2020/01/02/tea.html"),
        ("title: Blog\npermalink: /:year/:title/", "/2020/tea/"),
    ] {
        let site = serve(&[
            ("_config.yml", config),
            ("index.md", "---\nlayout: home\n---\nHello"),
            (
                "_posts/2020-01-02-tea.md",
                "---\nlayout: post\ncategory: News\n---\n",
            ),
            ("_drafts/milk.md", ""),
            ("_includes/part.md", ""),
            ("_docs/a.md", ""),
            ("archive.html", "---\n---\n{% for post in site.posts %}"),
        ]);
        let front = site.get("/");
        assert_eq!(front.links(".site-entries a"), [url]);
        assert_eq!(front.links(".site-menu a"), ["/docs/", "/docs/a/"]);
        assert_eq!(site.get(url).texts("title"), ["Tea · Blog"]);
        assert_eq!(site.get("/archive.html").status, 404);
    }
}

#[test]
fn a_readme_beside_a_docs_folder_is_the_front_page() {
    let site = serve(&[("README.md", "# Tool\n[a](docs/a.md)"), ("docs/a.md", "")]);
    assert_eq!(site.get("/").links(".markdown a"), ["/docs/a/"]);
}

#[test]
fn a_config_file_that_does_not_parse_is_a_warning() {
    let site = serve(&[("config.toml", "\ntitle ="), ("content/a.md", "")]);
    assert_eq!(site.get("/a/").status, 200);
    assert!(site.warnings()[0].starts_with("config.toml:2:8: these settings are ignored"));
}

#[test]
fn a_folder_called_static_among_the_pages_is_served() {
    let site = serve(&[
        ("mkdocs.yml", ""),
        ("docs/static/a.md", "# A"),
        ("docs/static/b.png", "b"),
    ]);
    assert_eq!(site.get("/static/a/").texts("h1"), ["A"]);
    assert_eq!(site.get("/static/b.png").body, "b");
}
