//! Sites in several languages.

use oriel_dispatch::App;
use oriel_site::Site;
use oriel_view::Home;

use crate::{Served, build, exported, serve, serve_with};

fn plain(files: &[(&str, &str)]) -> Served {
    serve_with(files, |site| site.languages(["en", "ar", "pt-BR"]))
}

fn post(title: &str, day: u8) -> String {
    format!("---\ntitle: {title}\ndate: 2026-03-0{day}\ntags: [hot]\n---\nsteam")
}

#[test]
fn a_plain_folder_tells_languages_by_file_name_and_by_folder() {
    let site = serve(&[
        (
            "config/app.toml",
            "[sites.site]\nlanguages = ['en', 'ar', 'pt-BR']",
        ),
        ("index.md", "![](logo.png)"),
        ("index.ar.md", "![](logo.png)"),
        ("logo.png", ""),
        ("tea.md", ""),
        ("tea.ar.md", ""),
        ("pt_br/tea.md", ""),
        ("en/cup.md", ""),
        ("pot/index.PT-br.md", "![](a.png)"),
        ("pot/a.png", ""),
        ("v1.fr.md", ""),
    ]);
    site.assert_there(&[
        "/tea/",
        "/ar/",
        "/ar/tea/",
        "/pt-BR/",
        "/pt-BR/tea/",
        "/cup/",
        "/v1.fr/",
    ]);
    site.assert_moved(&[("/tea.ar/", "/ar/tea/"), ("/en/cup/", "/cup/")]);
    assert_eq!(site.get("/ar/").attributes("img", "src"), ["/logo.png"]);
    assert_eq!(
        site.get("/pt-BR/pot/").attributes("img", "src"),
        ["/pt-BR/pot/a.png"]
    );
    assert_eq!(site.errors(), [""; 0]);
}

#[test]
fn each_language_has_its_own_menu_listings_tags_feeds_and_search() {
    let configs = [
        ("hugo.toml", "[languages.en]\n[languages.ar]"),
        ("config.toml", "base_url = '/'\n[languages.ar]"),
        ("config/app.toml", "[sites.site]\nlanguages = ['en', 'ar']"),
    ];
    for config in configs {
        let site = serve(&[
            config,
            ("content/a.md", "steam"),
            ("content/b.md", "b"),
            ("content/a.ar.md", "steam"),
            ("content/posts/one.md", &post("One", 1)),
            ("content/posts/two.ar.md", &post("Two", 2)),
            ("content/posts/three.ar.md", &post("Three", 3)),
        ]);
        let (english, arabic) = (["/posts/one/"], ["/ar/posts/three/", "/ar/posts/two/"]);
        for (root, posts) in [("/", &english[..]), ("/ar/", &arabic)] {
            let at = |key: &str| site.get(&format!("{root}{key}"));
            for listing in ["", "posts/", "tags/hot/"] {
                assert_eq!(
                    at(listing).links(".site-entries a"),
                    posts,
                    "{config:?} {listing}"
                );
            }
            let links = Vec::from_iter(posts.iter().map(|it| format!("https://example.com{it}")));
            assert_eq!(at("feed.atom").links("entry link"), links);
            let mut found = at("search/?q=steam").links(".site-entries a");
            assert_eq!(found.remove(0), format!("{root}a/"));
            assert_eq!(found, posts);
            assert_eq!(
                at("a/").attributes("form", "action"),
                [format!("{root}search/")]
            );
        }
        assert_eq!(
            site.get("/a/").links(".site-menu a"),
            ["/a/", "/b/", "/posts/"]
        );
        assert_eq!(
            site.get("/ar/a/").links(".site-menu a"),
            ["/ar/a/", "/ar/posts/"]
        );
        assert_eq!(site.get("/b/").links(".site-turn a"), ["/a/"]);
        assert_eq!(
            site.get("/ar/posts/two/").links(".site-turn a"),
            ["/ar/posts/three/"]
        );
        site.assert_there(&[
            "/ar/feed.rss",
            "/ar/oriel-search.js",
            "/ar/oriel-index/contents.json",
        ]);
    }
}

#[test]
fn a_page_names_its_translations_and_so_does_the_sitemap() {
    let site = plain(&[
        ("tea.md", ""),
        ("tea.ar.md", ""),
        ("tea.pt-BR.md", "---\ndraft: true\n---"),
        ("cup.md", "---\ntranslationKey: cup\n---"),
        ("pt-BR/xicara.md", "---\ntranslationKey: cup\n---"),
        ("alone.md", ""),
    ]);
    let tea = site.get("/ar/tea/");
    assert_eq!(
        tea.links(".site-languages a"),
        ["/tea/", "/ar/tea/", "/pt-BR/"]
    );
    assert_eq!(tea.texts(".site-languages [aria-current]"), ["العربية"]);
    assert_eq!(
        tea.attributes("link", "hreflang"),
        ["en", "ar", "x-default"]
    );
    let whole = ["/tea/", "/ar/tea/", "/tea/"].map(|it| format!("https://example.com{it}"));
    assert_eq!(tea.links("link[hreflang]"), whole);
    assert_eq!(
        site.get("/cup/").links(".site-languages a"),
        ["/cup/", "/ar/", "/pt-BR/xicara/"]
    );
    assert_eq!(site.get("/alone/").links("link[hreflang]"), [""; 0]);

    let alternate =
        |tag, url| format!("<xhtml:link rel=\"alternate\" hreflang=\"{tag}\" href=\"{url}\"/>");
    let (sitemap, links) = (
        site.get("/sitemap.xml").body,
        alternate("en", &whole[0]) + &alternate("ar", &whole[1]),
    );
    for url in &whole {
        assert!(
            sitemap.contains(&format!("<loc>{url}</loc>{links}</url>")),
            "{sitemap}"
        );
    }
    assert_eq!(
        serve(&[("a.md", "")]).get("/a/").texts(".site-languages"),
        [""; 0]
    );
}

#[test]
fn a_link_stays_in_its_language_where_it_can() {
    let page = "[](b.md) [](../c.md#top) [](a.md) [](b.en.md) [](../index.md)";
    let site = plain(&[
        ("index.md", ""),
        ("index.ar.md", ""),
        ("guide/a.md", "[](b.md)"),
        ("guide/a.ar.md", page),
        ("guide/b.en.md", ""),
        ("guide/b.ar.md", ""),
        ("c.md", ""),
        ("pt-BR/d.md", "[](c.md)"),
    ]);
    let links = |url| site.get(url).links(".markdown a");
    assert_eq!(
        links("/ar/guide/a/"),
        ["/ar/guide/b/", "/c/#top", "/guide/a/", "/guide/b/", "/ar/"]
    );
    assert_eq!(links("/guide/a/"), ["/guide/b/"]);
    assert_eq!(links("/pt-BR/d/"), ["/c/"]);
}

#[test]
fn a_written_menu_is_a_languages_own_or_else_the_first_ones() {
    let site = plain(&[
        ("SUMMARY.md", "- [Bee](b.md)\n- [Ant](a.md)"),
        ("pt-BR/SUMMARY.md", "- [Formiga](a.md)"),
        ("a.md", ""),
        ("a.ar.md", "# نملة"),
        ("pt-BR/a.md", ""),
        ("b.md", ""),
    ]);
    let arabic = site.get("/ar/a/");
    assert_eq!(arabic.links(".site-menu a"), ["/b/", "/ar/a/"]);
    assert_eq!(arabic.texts(".site-menu a"), ["Bee", "نملة"]);
    assert_eq!(
        site.get("/pt-BR/a/").texts(".site-menu [aria-current]"),
        ["Formiga"]
    );
    site.assert_moved(&[("/", "/b/"), ("/pt-BR/", "/pt-BR/a/")]);
}

#[test]
fn a_draft_section_hides_its_language_or_if_it_is_the_first_all() {
    let draft = "---\ndraft: true\n---";
    let site = plain(&[
        ("a/index.ar.md", draft),
        ("a/x.ar.md", "secret"),
        ("a/x.md", ""),
        ("b/index.md", draft),
        ("b/x.ar.md", "secret"),
        ("ar/b/y.md", "open"),
    ]);
    site.assert_there(&["/a/x/", "/ar/b/y/"]);
    site.assert_keeps_secrets();
}

#[test]
fn hugos_settings_name_and_turn_a_language() {
    let config = "title = 'Tea'\nlanguageCode = 'en-GB'\ndefaultContentLanguageInSubdir = true\n\
                  [languages.en]\n[languages.ku]\nlabel = 'Sorani'\ndirection = 'rtl'\ntitle = 'Ça'\nweight = 2\n\
                  [languages.br]\nlanguageName = 'Brasil'\nlanguageCode = 'pt-BR'\nweight = 3\n\
                  [languages.de]\ndisabled = true";
    let site = serve(&[
        ("hugo.toml", config),
        ("content/a.md", ""),
        ("content/a.ku.md", ""),
    ]);
    let page = site.get("/ku/a/");
    assert_eq!(page.texts(".site-languages a")[1..], ["Sorani", "Brasil"]);
    assert_eq!(
        page.attributes(".site-languages a", "lang"),
        ["en-GB", "ku", "pt-BR"]
    );
    assert_eq!(page.attributes("html", "dir"), ["rtl"]);
    assert_eq!(page.texts(".site-title"), ["Ça"]);
    assert_eq!(
        site.get("/br/").links(".site-languages a"),
        ["/en/", "/ku/", "/br/"]
    );
    assert_eq!(site.get("/en/a/").attributes("html", "dir"), ["ltr"]);
}

#[test]
fn a_missing_page_is_in_the_language_of_its_url() {
    let site = plain(&[("a.ar.md", "")]);
    let missing = site.get("/ar/nothing/");
    assert_eq!(
        (missing.status, missing.header("content-language")),
        (404, "ar")
    );
    assert_eq!(missing.links(".markdown a"), ["/ar/"]);
    assert_eq!(
        exported(&site.exported(), "/ar/404.html"),
        Some(missing.body)
    );
}

#[test]
fn a_list_of_languages_with_a_wrong_tag_stops_the_start() {
    let fault = |tags: [&str; 2]| {
        let home = Home::default().embedding(&[("manual/a.md", b"")]);
        let app = App::new(home).plugin(Site::new("manual").languages(tags));
        app.build().unwrap_err().to_string()
    };
    assert!(
        fault(["en", "../x"]).contains("`sites.site.languages` has `../x`, which is no language")
    );
    assert!(fault(["pt-BR", "pt_br"]).contains("has `pt_br` twice"));
}

#[test]
fn a_mounted_site_keeps_its_languages_under_its_path() {
    let folder = crate::folder(&[("m/a.md", ""), ("m/a.ar.md", "")]);
    let site = Site::new("m").at("/docs").languages(["en", "ar"]);
    let app = build(
        App::new(Home::new(folder.path())).plugin(site),
        "test",
        "https://example.com/x",
    );
    let page = Served { folder, app }.get("/x/docs/ar/a/");
    assert_eq!(
        page.links(".site-languages a"),
        ["/x/docs/a/", "/x/docs/ar/a/"]
    );
    assert_eq!(page.attributes(".site", "dir"), ["rtl"]);
}

#[cfg(feature = "i18n")]
#[test]
fn the_theme_speaks_the_sites_language_served_and_exported() {
    let files = [("a.md", &*post("A", 4)), ("b.md", &*post("B", 5))];
    for (language, next, day, matches) in [
        ("en", "Next", "4 March 2026", "2 pages match."),
        (
            "es-MX",
            "Siguiente",
            "4 de marzo de 2026",
            "2 páginas coinciden.",
        ),
        ("fr", "Suivant", "4 mars 2026", "2 pages correspondent."),
        ("de", "Weiter", "4. März 2026", "2 Seiten gefunden."),
        (
            "pt-BR",
            "Seguinte",
            "4 de março de 2026",
            "2 páginas encontradas.",
        ),
        ("ja", "次へ", "2026年3月4日", "2件のページが一致しました。"),
        ("ar", "التالي", "4 مارس 2026", "صفحتان مطابقتان."),
        ("he", "הבא", "4 במרץ 2026", "נמצאו שני דפים."),
        ("zh", "下一页", "2026年3月4日", "有 2 个页面匹配。"),
    ] {
        let site = serve_with(&files, |site| site.language(language));
        let page = site.get("/a/");
        assert_eq!(page.texts(".site-turn small"), [next]);
        assert_eq!(page.texts(".site-meta time"), [day]);
        assert_eq!(
            site.get("/search/?q=steam").texts(".site-status"),
            [matches]
        );
        assert_eq!(exported(&site.exported(), "/a/"), Some(page.body));
    }
}

#[cfg(feature = "i18n")]
#[test]
fn a_site_replaces_the_themes_words_and_its_arguments_stay_text() {
    let files = [
        (
            "locales/it/site.ftl",
            "oriel-site-tagged = <{ $tag }>\noriel-site-missing-help = { $link }, <prego>",
        ),
        ("a.md", "---\ntags: ['<b>']\n---"),
    ];
    let site = serve_with(&files, |site| site.language("it"));
    assert_eq!(site.get("/tags/b/").texts("h1"), ["<<b>>"]);
    assert_eq!(
        site.get("/nothing/").texts(".markdown p"),
        ["the front page, <prego>"]
    );
}
