use super::{page, secret};
use crate::serve;

#[test]
fn excluded_documents_and_drafts_are_hidden() {
    let config = "INHERIT: base.yml\nexclude_docs: |\n  _*.md  # parts\n  /top.md\n  private/\n  !_keep.md\ndraft_docs: '*.wip.*'";
    let site = serve(&[
        ("mkdocs.yml", config),
        (
            "base.yml",
            "plugins:\n- meta\n- blog\n- exclude: {glob: ['gen/*'], regex: '.*\\.bak'}",
        ),
        ("docs/index.md", ""),
        ("docs/README.md", "secret"),
        ("docs/a/_part.md", "secret"),
        ("docs/a/_keep.md", ""),
        ("docs/top.md", "secret"),
        ("docs/a/top.md", ""),
        ("docs/a/private/secret.png", ""),
        ("docs/b.wip.md", "secret"),
        ("docs/secret.wip.png", ""),
        ("docs/gen/deep/c.md", "secret"),
        ("docs/secret.bak", ""),
        ("docs/templates/d.md", "secret"),
        ("docs/blog/posts/next/.meta.yml", "draft: true"),
        ("docs/blog/posts/next/e.md", &secret("date: 2020-01-02")),
        ("static/secret.css", ""),
    ]);
    site.assert_keeps_secrets();
    site.assert_there(&["/a/_keep/", "/a/top/"]);
}

#[test]
fn pages_may_be_files_and_redirects_keep_their_fragments() {
    let config = "use_directory_urls: false\nplugins:\n  redirects:\n    redirect_maps:\n      old/a.md: 'a.md#part'\n      b/README.md: https://example.org/";
    let site = serve(&[
        ("mkdocs.yml", config),
        ("docs/a.md", "# Part"),
        ("docs/data.csv", ""),
    ]);
    site.assert_there(&["/a.html", "/data.csv"]);
    site.assert_moved(&[
        ("/a/", "/a.html"),
        ("/old/a.html", "/a.html#part"),
        ("/b/", "https://example.org/"),
    ]);
}

#[test]
fn a_blog_has_its_posts_archives_and_categories() {
    let site = serve(&[
        (
            "mkdocs.yml",
            "plugins:\n- blog: {blog_dir: news, pagination_per_page: 1, authors_profiles: true}",
        ),
        (
            "docs/news/.authors.yml",
            "authors:\n  ed: {name: Editor, slug: desk}",
        ),
        (
            "docs/news/posts/a.md",
            &(page("date: {created: 2020-01-02}\ncategories: [Tea Time]\nauthors: [ed]")
                + "# It's *Hot*\n![](cup.png)"),
        ),
        ("docs/news/posts/b.md", &page("date: 9999-01-02\nslug: Own")),
        ("docs/news/posts/cup.png", ""),
    ]);
    let post = "/news/2020/01/02/its-hot/";
    site.assert_there(&[
        post,
        "/news/9999/01/02/Own/",
        "/news/cup.png",
        "/news/archive/2020/",
        "/news/author/desk/",
    ]);
    site.assert_moved(&[("/news/posts/a/", post), ("/news/page/2/", "/news/")]);
    assert_eq!(
        site.get("/news/category/tea-time/")
            .links(".site-entries a"),
        [post]
    );
    assert_eq!(
        site.get(post).attributes(".markdown img", "src"),
        ["/news/cup.png"]
    );
}

#[test]
fn translations_are_under_their_language() {
    let config = "plugins:\n- i18n:\n    languages: [{locale: en, default: true}, {locale: fr}, {locale: de, build: false}]";
    let site = serve(&[
        ("mkdocs.yml", config),
        ("docs/a.en.md", ""),
        ("docs/a.fr.md", ""),
        ("docs/a.de.md", "secret"),
        ("docs/b.md", ""),
    ]);
    site.assert_there(&["/a/", "/fr/a/"]);
    site.assert_moved(&[("/fr/b/", "/b/")]);
    site.assert_keeps_secrets();
}

#[test]
fn the_sitemap_is_also_there_compressed() {
    let site = serve(&[("mkdocs.yml", ""), ("docs/a.md", "")]);
    let packed = std::fs::File::open(site.exported().path().join("sitemap.xml.gz")).unwrap();
    let text = std::io::read_to_string(flate2::read::GzDecoder::new(packed)).unwrap();
    assert_eq!(text, site.get("/sitemap.xml").body);
}

#[test]
fn a_page_without_a_headline_has_the_title_of_its_label_or_its_file() {
    let site = serve(&[
        (
            "mkdocs.yml",
            "nav:\n- Part:\n  - Models: a.md\n  - Other: b.md",
        ),
        ("docs/a.md", "Text\n\n### In short"),
        ("docs/b.md", "# Own"),
        ("docs/first-steps.md", "## Install"),
    ]);
    for (url, title) in [
        ("/a/", "Models"),
        ("/b/", "Own"),
        ("/first-steps/", "First steps"),
    ] {
        assert_eq!(site.get(url).texts("h1"), [title]);
    }
}

#[test]
fn a_config_may_inherit_by_way_of_its_own_folder() {
    let project = crate::folder(&[
        ("en/mkdocs.yml", "INHERIT: !ENV [BASE, '../en/base.yml']"),
        ("en/base.yml", "exclude_docs: b.md"),
        ("en/docs/a.md", ""),
        ("en/docs/b.md", ""),
    ]);
    let site = oriel_site::Site::new(project.path().join("en").to_str().unwrap());
    let app = crate::build(site.into_app(), "test", "https://example.com");
    assert_eq!(oriel_site::check(&app).unwrap().pages, 1);
}

#[test]
fn a_cross_reference_to_python_shows_its_text() {
    let page = "[`Pot`][tea.Pot], [`tea.brew`][], [own][it], rows[i][j], ![a][b], [x] [1][2]\n\n[it]: a.md";
    let site = serve(&[
        ("mkdocs.yml", "plugins: [mkdocstrings]"),
        ("docs/a.md", page),
    ]);
    let shown = site.get("/a/");
    assert_eq!(
        shown.texts(".markdown p"),
        ["Pot, tea.brew, own, rows[i][j], ![a][b], [x] [1][2]"]
    );
    assert_eq!(
        shown.attributes(".markdown span", "title"),
        ["tea.Pot", "tea.brew"]
    );
    assert_eq!(shown.links(".markdown a"), ["/a/"]);

    let plain = serve(&[("mkdocs.yml", ""), ("docs/a.md", "[Pot][tea.Pot]")]);
    assert_eq!(plain.get("/a/").texts(".markdown p"), ["[Pot][tea.Pot]"]);
}
