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
        site.page("/a/").texts(".site-title, .site-menu a"),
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
            (
                "_config.yml",
                &format!("{config}\ncollections: {{docs: {{output: true}}}}"),
            ),
            ("index.md", "---\nlayout: home\n---\nHello"),
            (
                "_posts/2020-01-02-tea.md",
                "---\nlayout: post\ncategory: News\n---\n",
            ),
            ("_drafts/milk.md", ""),
            ("_includes/part.md", ""),
            ("_docs/a.md", ""),
        ]);
        let front = site.get("/");
        assert_eq!(front.links(".site-entries a"), [url]);
        assert_eq!(front.texts(".site-menu a"), ["Docs", "A"]);
        assert_eq!(site.get(url).texts("title"), ["Tea · Blog"]);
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

#[test]
fn other_spellings_of_a_name_lead_to_its_page() {
    let site = serve(&[
        ("config.toml", ""),
        (
            "content/_index.md",
            "[a](/blog/x-y/) [b](/Posts/My%20Post/) [c](/blog/z/)",
        ),
        ("content/blog/2020-01-02-x_y.md", ""),
        ("content/blog/2020-01-02-z.md", ""),
        ("content/blog/z.md", ""),
        ("content/Posts/My Post.md", ""),
    ]);
    let urls = ["/blog/2020-01-02-x_y/", "/posts/my-post/", "/blog/z/"];
    assert_eq!(site.get("/").links(".markdown a"), urls);
    site.assert_moved(&[("/blog/x-y/", urls[0]), ("/Posts/", "/posts/")]);
    assert_eq!(site.errors(), [""; 0]);
}

#[test]
fn an_mdbook_opens_at_its_first_chapter_and_hides_lines_of_rust() {
    let code = "```rust,no_run\n# use a;\n#\n#[b]\n  ## c\n```\n```sh\n# d\n```";
    let site = serve(&[
        ("book.toml", ""),
        ("src/SUMMARY.md", "- [One](b.md)\n- [Two](a.md)"),
        ("src/a.md", ""),
        ("src/b.md", code),
    ]);
    assert_eq!(site.get("/").header("location"), "/b.html");
    assert_eq!(site.page("/b/").texts("pre"), ["#[b]\n  # c", "# d"]);
    assert!(serve(&[("b.md", code)]).get("/b/").texts("pre")[0].starts_with("# use a;"));
}

#[test]
fn a_weight_does_not_take_a_post_out_of_its_blog() {
    let page = "---\ndate: 2020-01-02\nweight: 1\n---\n";
    let site = serve(&[
        ("posts/a.md", page),
        ("blog/b/index.md", page),
        ("guide/c.md", page),
    ]);
    let feed = site.get("/feed.atom").body;
    let listed = ["/posts/a/", "/blog/b/", "/guide/c/"].map(|url| feed.contains(url));
    assert_eq!(listed, [true, true, false]);
}

#[test]
fn shortcodes_are_text_and_highlight_blocks_are_code() {
    let text = "{% highlight html %}<script src=\"x.js\">{% endhighlight %}\n\n{{ yt(t=\"*x*\") }}";
    assert_eq!(
        serve(&[("a.md", text)])
            .get("/a/")
            .texts(".markdown :is(pre, p)"),
        ["<script src=\"x.js\">", "{{ yt(t=\"*x*\") }}"]
    );
}

#[test]
fn hugo_pages_keep_their_permalinks() {
    let post = "+++\ntitle = \"Tea++ at Five!\"\ndate = 2020-01-02\n+++\n![](cup.png)";
    for (patterns, url) in [
        ("posts = '/:year/:month/:title/'", "/2020/01/tea-at-five/"),
        (
            "page.Posts = '/a/:06-:yearday/:slug'",
            "/a/20-2/tea-at-five/",
        ),
        (
            "posts = '/:section/:monthname/:filename/'",
            "/posts/january/my-tea/",
        ),
        ("notes = '/:title/'", "/posts/my-tea/"),
    ] {
        let site = serve(&[
            ("hugo.toml", &format!("[permalinks]\n{patterns}")),
            ("content/posts/_index.md", "# Posts"),
            ("content/posts/My Tea/index.md", post),
            ("content/posts/My Tea/cup.png", "cup"),
        ]);
        assert_eq!(site.get("/posts/").links(".site-entries a"), [url]);
        assert_eq!(site.get(&format!("{url}cup.png")).body, "cup");
        assert_eq!((site.errors(), site.warnings()), (vec![], vec![]));
    }
}

#[test]
fn a_permalink_with_an_unknown_part_leaves_the_page_where_it_is() {
    let site = serve(&[
        ("hugo.toml", "[permalinks]\nb = '/:colour/:title/'"),
        ("content/b/page.md", ""),
    ]);
    assert_eq!(site.get("/b/page/").status, 200);
    assert_eq!(site.warnings().len(), 1);
    assert!(
        site.warnings()[0].starts_with("hugo.toml: the permalink `/:colour/:title/` is ignored")
    );
}

#[test]
fn links_may_start_with_the_path_that_the_site_was_published_under() {
    for (config, setting, folder) in [
        ("_config.yml", "baseurl: /tool\npermalink: pretty", ""),
        (
            "hugo.toml",
            "baseURL = 'https://example.org/tool/'",
            "content/",
        ),
        (
            "config.toml",
            "base_url = 'https://example.org/tool'",
            "content/",
        ),
        ("mkdocs.yml", "site_url: https://example.org/tool/", "docs/"),
    ] {
        let site = serve(&[
            (config, setting),
            (
                &format!("{folder}a.md"),
                "[b](/tool/b/) [c](/tool/c.png) [home](/tool/)",
            ),
            (&format!("{folder}b.md"), ""),
            (&format!("{folder}c.png"), ""),
        ]);
        assert_eq!(site.get("/a/").links(".markdown a"), ["/b/", "/c.png", "/"]);
    }
}
