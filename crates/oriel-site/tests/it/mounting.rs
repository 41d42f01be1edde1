//! Sites inside an application.

use oriel_dispatch::App;
use oriel_site::Site;
use oriel_tera::TeraView;
use oriel_view::{Home, url};

use crate::{Served, build, folder, save};

const LAYOUT: &str = "<!DOCTYPE html><title>{{ slot(name='title') }}</title>{{ slot(name='head') }}\
                      <body><header>Shop</header>{{ content() }}";

fn shop(files: &[(&str, &str)], environment: &str) -> Served {
    let usual = [
        ("templates/layout.html", LAYOUT),
        (
            "manual/intro.md",
            "# Q&A\n[a](setup.md) [b](/books) [c](/docs/setup) [d](/) [e](/docs/gone)",
        ),
        ("manual/setup.md", "Setup"),
        ("news/2020-01-01-open.md", "---\ntags: [a]\n---\nOpen"),
    ];
    let folder = folder(&[&usual, files].concat());
    let app = App::new(Home::new(folder.path()))
        .view("tera", TeraView::new())
        .layout("layout")
        .plugin(Site::new("manual").at("/docs"))
        .plugin(Site::new("news").at("/blog/").name("news"));
    Served {
        app: build(app, environment, "https://example.com/shop"),
        folder,
    }
}

#[test]
fn sites_sit_in_the_layout_under_their_own_paths() {
    let shop = shop(&[], "test");
    let page = shop.get("/shop/docs/intro/");
    assert_eq!(page.texts("title, header, h1"), ["Q&A", "Shop", "Q&A"]);
    assert_eq!(page.links("head link"), ["/shop/docs/oriel-site.css"]);
    assert_eq!(
        shop.get("/shop/blog/").links("head link")[1],
        "/shop/blog/feed.atom"
    );
    assert_eq!(shop.get("/shop/docs").header("location"), "/shop/docs/");
    assert_eq!(shop.get("/shop/docs/gone/").status, 404);
    assert!(
        shop.get("/shop/blog/feed.atom")
            .body
            .contains("https://example.com/shop/blog/2020-01-01-open/")
    );
}

#[test]
fn each_site_has_its_own_actions() {
    let app = shop(&[], "test").app;
    assert_eq!(app.url("news/index").unwrap(), "/shop/blog/");
    assert_eq!(
        app.url(url("docs/page").param("intro/")).unwrap(),
        "/shop/docs/intro/"
    );
}

#[test]
fn links_to_the_rest_of_the_application_get_its_prefix_and_are_not_errors() {
    let shop = shop(&[], "test");
    assert_eq!(
        shop.get("/shop/docs/intro/").links(".markdown a"),
        [
            "/shop/docs/setup/",
            "/shop/books",
            "/shop/docs/setup/",
            "/shop/",
            "/shop/docs/gone"
        ]
    );
    assert_eq!(
        shop.errors(),
        ["manual/intro.md:2:51: the link `/docs/gone` leads to no page or file"]
    );
}

#[test]
fn every_page_offered_for_export_answers() {
    let shop = shop(&[], "test");
    let pages = shop.app.pages().unwrap();
    assert!(pages.contains(&"/shop/blog/tags/a/".to_owned()));
    for url in pages {
        assert_eq!(shop.get(&url).status, 200, "{url}");
    }
}

#[test]
fn a_template_of_the_application_replaces_a_built_in_one() {
    let own =
        "<h6>{{ site.title }}|{{ page.date.day }}|{{ page.tags[0].name }}</h6>{{ page.content }}";
    let page =
        shop(&[("templates/oriel/site/page.html", own)], "test").get("/shop/blog/2020-01-01-open/");
    assert_eq!(page.texts("h6, h6 + p"), ["News|2020-01-01|a", "Open"]);
}

#[test]
fn edits_show_in_development_only() {
    for (environment, expected) in [("development", "Edited text"), ("production", "Setup")] {
        let shop = shop(&[], environment);
        shop.get("/shop/docs/setup/");
        save(&shop.folder, "manual/setup.md", "Edited text");
        assert_eq!(
            shop.get("/shop/docs/setup/").texts(".markdown p"),
            [expected]
        );
    }
}

#[test]
fn config_sets_a_sites_options() {
    let shop = shop(
        &[("config/app.toml", "[sites.docs]\ntitle = \"Handbook\"")],
        "test",
    );
    assert_eq!(shop.get("/shop/docs/").texts("h1"), ["Handbook"]);
}

#[test]
fn an_embedded_folder_is_served_like_one_on_disk() {
    let home = Home::default().embedding(&[
        ("../docs/a.md", b"![](b.svg)"),
        ("../docs/b.svg", b"<svg/>"),
    ]);
    let app = build(
        App::new(home).plugin(Site::new("../docs").at("/docs")),
        "production",
        "https://example.com",
    );
    let site = Served {
        app,
        folder: folder(&[]),
    };
    assert_eq!(
        site.get(&site.get("/docs/a/").attributes("img", "src")[0])
            .body,
        "<svg/>"
    );
}

#[test]
fn a_missing_folder_is_named() {
    let error = Site::new("no-such-folder").into_app().build().unwrap_err();
    assert!(error.to_string().contains("no-such-folder"), "{error}");
}
