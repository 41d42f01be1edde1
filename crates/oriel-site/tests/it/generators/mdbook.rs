use crate::serve;

#[test]
fn chapters_are_html_files_and_only_those_of_the_summary() {
    let site = serve(&[
        ("book.toml", "[book]\nsrc = 'text'"),
        (
            "text/SUMMARY.md",
            "- [A](./guide/setup.md)\n- [B](guide/README.md)\n- [C](a%20b.md)\n- [Later]()\n<!-- - [D](secret.md) -->",
        ),
        ("text/guide/setup.md", ""),
        ("text/guide/README.md", ""),
        ("text/guide/main.rs", ""),
        ("text/a b.md", ""),
        ("text/secret.md", "secret"),
        ("text/404.md", "Lost"),
    ]);
    site.assert_there(&[
        "/guide/setup.html",
        "/guide/",
        "/a%20b.html",
        "/guide/main.rs",
        "/404.html",
    ]);
    site.assert_moved(&[
        ("/guide/setup/", "/guide/setup.html"),
        ("/", "/guide/setup.html"),
        ("/print.html", "/"),
    ]);
    site.assert_keeps_secrets();
    assert!(!site.get("/sitemap.xml").body.contains("404"));
}

#[test]
fn redirects_start_from_their_own_folder() {
    let config = "[output.html.redirect]\n'/old/a.html' = '../new/index.html'\n'b.html' = 'new/index.html#top'\n\
                  '/c.html' = 'https://example.org/c'\n'/d.html' = 'javascript:alert(1)'";
    let site = serve(&[
        ("book.toml", config),
        ("src/SUMMARY.md", "[N](new/README.md)"),
        ("src/new/README.md", ""),
    ]);
    site.assert_moved(&[
        ("/old/a.html", "/new/"),
        ("/b.html", "/new/#top"),
        ("/c.html", "https://example.org/c"),
        ("/d.html", "/javascript:alert(1)"),
    ]);
    assert_eq!(site.get("/b.html?x=1").header("location"), "/new/?x=1#top");
}

#[test]
fn a_chapter_shows_its_title_once() {
    for text in ["# Title", "## Title", "<a id=\"old\"></a>\n\n# Title"] {
        let site = serve(&[
            ("book.toml", ""),
            ("src/SUMMARY.md", "[Label](a.md)"),
            ("src/a.md", text),
        ]);
        assert_eq!(site.get("/a.html").texts("h1, h2"), ["Title"], "{text}");
    }
}
