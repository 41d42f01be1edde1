use super::{page, secret};
use crate::serve;

const BASE: &str = "base_url = 'https://old.example'\n";

#[test]
fn drafts_ignored_files_and_unrendered_pages_are_hidden() {
    let site = serve(&[
        (
            "config.toml",
            &format!(
                "{BASE}ignored_content = ['*.{{xlsx,wip.md}}']\nignored_static = ['secret.*']"
            ),
        ),
        ("content/a/_index.md", &secret("draft: true")),
        ("content/a/b/c.md", "secret"),
        ("content/d.md", &secret("render: false")),
        (
            "content/e/_index.md",
            &secret("render: false\nsort_by: weight"),
        ),
        ("content/e/f.md", &page("weight: 1")),
        ("content/e/g.md", "secret"),
        ("content/e/secret.xlsx", ""),
        ("content/h.wip.md", "secret"),
        ("content/loose/secret.png", ""),
        ("static/secret.txt", ""),
    ]);
    site.assert_keeps_secrets();
    site.assert_there(&["/e/f/"]);
    assert_eq!(site.get("/e/").status, 404);
    assert!(site.warnings()[0].starts_with("content/e/g.md: this is left out"));
}

#[test]
fn slugs_are_in_latin_letters_unless_the_config_says_otherwise() {
    for (setting, url) in [
        ("", "/Blog/privet-x/"),
        (
            "slugify.paths_keep_dates = true",
            "/Blog/2020-01-02-privet-x/",
        ),
        (
            "slugify.paths = 'safe'",
            "/Blog/%D0%9F%D1%80%D0%B8%D0%B2%D0%B5%D1%82_X/",
        ),
    ] {
        let site = serve(&[
            ("config.toml", &format!("{BASE}{setting}")),
            ("content/Blog/2020-01-02_Привет_X/index.md", ""),
            ("content/Blog/2020-01-02_Привет_X/data.csv", ""),
        ]);
        site.assert_there(&[url, &format!("{url}data.csv")]);
    }
}

#[test]
fn taxonomies_languages_numbered_pages_and_feeds_answer() {
    let config = format!(
        "{BASE}taxonomies = [{{name = 'Authors', feed = true, paginate_by = 1}}]\n[languages.fr]"
    );
    let site = serve(&[
        ("config.toml", &config),
        (
            "content/blog/_index.md",
            &page("paginate_by: 1\npaginate_path: p\ngenerate_feeds: true"),
        ),
        (
            "content/blog/2020/_index.md",
            &page("transparent: true\nredirect_to: blog"),
        ),
        (
            "content/blog/2020/a_b.md",
            &page("date: 2020-01-02\ntaxonomies: {Authors: [Zoë]}"),
        ),
        (
            "content/blog/c.md",
            &page("date: 9999-01-01\ninclude_in_feeds: false"),
        ),
        ("content/blog/c.fr.md", &page("date: 2020-01-01")),
    ]);
    site.assert_there(&[
        "/authors/",
        "/authors/zoe/",
        "/authors/zoe/atom.xml",
        "/blog/atom.xml",
        "/blog/c/",
        "/fr/blog/c/",
        "/fr/atom.xml",
    ]);
    site.assert_moved(&[
        ("/blog/p/2/", "/blog/"),
        ("/blog/2020/", "/blog/"),
        ("/blog/2020/a_b/", "/blog/2020/a-b/"),
    ]);
    assert_eq!(
        site.get("/atom.xml").texts("entry > id"),
        ["https://old.example/blog/2020/a-b/"]
    );
}

#[test]
fn robots_keep_the_rules_that_depend_on_nothing() {
    for (template, rules) in [
        (
            "User-agent: *\nDisallow: /a/\nSitemap: {{ url }}",
            "User-agent: *\nDisallow: /a/",
        ),
        (
            "User-agent: *\n{% if test %}\nDisallow: /\n{% endif %}",
            "User-agent: *\nDisallow:",
        ),
    ] {
        let site = serve(&[
            ("config.toml", BASE),
            ("content/a.md", ""),
            ("templates/robots.txt", template),
        ]);
        assert_eq!(
            site.get("/robots.txt").body,
            format!("{rules}\nSitemap: https://example.com/sitemap.xml\n")
        );
    }
}

#[test]
fn a_config_is_zolas_however_it_spells_its_base_url() {
    for config in [
        "\"base_url\" = '/'",
        "a = [\n[1],\n]\n  base_url='/'",
        "base_url = '/'\ntitle =",
    ] {
        let site = serve(&[("config.toml", config), ("content/a_b.md", "")]);
        assert_eq!(site.get("/a-b/").status, 200, "{config}");
    }
}
