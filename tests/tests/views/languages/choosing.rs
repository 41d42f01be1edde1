use oriel::prelude::*;
use oriel::view::Home;
use oriel_test::{Client, Response};

use super::{app, get_in};

fn root() -> Controller {
    Controller::root()
        .action(post("language", switch_language))
        .action(get("home", async |c: &mut Context| c.redirect_to("about")))
        .action(post("edit", async |c: &mut Context| {
            c.check_version(1)?;
            c.send(Format::TEXT, "saved")
        }))
}

fn varies(page: &Response) -> bool {
    (page.header("vary")).is_some_and(|names| names.contains("Accept-Language"))
}

#[test]
fn accept_language_counts_with_its_weights_and_regions() {
    let client = Client::new(app(root()));
    for (header, expected) in [
        ("es-MX,en;q=0.9", "es"),
        ("en;q=0.3, JA ; Q=0.8, ar;q=0.8", "ja"),
        ("it, ar-EG;q=0.1", "ar"),
        ("es-MX, es;q=0, ja;q=0.5", "ja"),
        ("en;q=0, *", "ar"),
        ("it", "en"),
        ("es;q=0", "en"),
        ("es;q=x, ;;, ja;q=NaN,-", "en"),
    ] {
        let page = get_in(&client, header, "/about");
        page.assert_header("content-language", expected);
        page.css("html").attr("lang").is(expected);
        assert!(varies(&page));
    }
    get_in(&client, "ar", "/about")
        .css("html")
        .attr("dir")
        .is("rtl");
}

#[test]
fn what_no_language_touches_says_nothing_of_one() {
    let health = get_in(&Client::new(app(root())), "es", "/healthz");
    let untranslated = Client::new(oriel::app_at(Home::default()));
    let missing = get_in(&untranslated, "es", "/nothing");
    missing.css("h1").is("Not Found");
    for page in [health, missing] {
        assert!(page.header("content-language").is_none() && !varies(&page));
    }
}

#[test]
fn the_users_choice_outranks_the_browser() {
    let client = Client::new(app(root()));
    let switch = |tag, from| {
        let request = client.request("POST", "/language").header("Referer", from);
        request.form([("language", tag)]).send()
    };
    switch("ja", "/about?page=2").assert_redirect("/about?page=2");
    switch("it", "/about").assert_status(422);
    get_in(&client, "es", "/about").assert_header("content-language", "ja");
    switch("ar", "https://example.org/about").assert_redirect("/");

    client.set_cookie("language", "withdrawn");
    get_in(&client, "es", "/about").assert_header("content-language", "es");
}

#[test]
fn the_prefix_outranks_both_and_links_keep_it() {
    let client = Client::new(
        app(root())
            .set("i18n.prefix", true)
            .set("server.prefix", "/shop"),
    );
    client.set_cookie("language", "ar");
    let page = get_in(&client, "ja", "/shop/es/about");
    page.assert_header("content-language", "es")
        .css("h1")
        .is("Acerca de");
    page.css("a").attr("href").is("/shop/es/about");
    page.css("link").attr("href").is("/shop/ja/about");
    assert!(!varies(&page));

    client
        .get("/shop/es/home")
        .assert_redirect("/shop/es/about");
    assert!(varies(
        client.get("/shop/home").assert_redirect("/shop/ar/about")
    ));
    client.get("/shop/essay").assert_status(404);
    let fields = [("language", "ja"), ("return_to", "/shop/es/about?q=1")];
    (client.post("/shop/es/language", fields)).assert_redirect("/shop/ja/about?q=1");
}

#[test]
fn each_language_has_its_own_etag_and_any_of_them_names_the_version() {
    let client = Client::new(app(root()));
    let spanish = get_in(&client, "es", "/about");
    let tag = spanish.header("etag").unwrap();
    for (language, status) in [("es", 304), ("en", 200), ("ja", 200)] {
        let request = client.request("GET", "/about").header("If-None-Match", tag);
        assert!(varies(
            request
                .header("Accept-Language", language)
                .send()
                .assert_status(status)
        ));
    }
    let edit = |tag| {
        client
            .request("POST", "/edit")
            .header("If-Match", tag)
            .send()
    };
    edit(tag).assert_status(200);
    edit("\"0-es\"").assert_status(412);
}

#[test]
fn an_error_page_is_in_the_readers_language() {
    let page = get_in(&Client::new(app(root())), "ar", "/nothing");
    page.assert_status(404)
        .assert_header("content-language", "ar");
    page.css("h1").is("غير موجود");
    page.css(".error-page p").is("لا توجد صفحة في هذا العنوان.");
    assert!(varies(&page));
}
