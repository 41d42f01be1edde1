use oriel_view::{Urls, asset, url};

fn urls() -> Urls {
    Urls::new("HTTPS://Example.com/Shop/")
        .unwrap()
        .route("show", "/书/{id}", ["json"])
        .route("page", "/docs/{*path}", [])
}

#[test]
fn each_part_is_encoded_for_its_place() {
    let link = url("show")
        .param("a/b c")
        .extension("json")
        .query("q", "&é")
        .query("q", 2)
        .fragment("a b#");
    assert_eq!(
        urls().build(&link).unwrap(),
        "/Shop/%E4%B9%A6/a%2Fb%20c.json?q=%26%C3%A9&q=2#a%20b%23"
    );
    let link = url("page").param("a/b?").absolute();
    assert_eq!(
        urls().build(&link).unwrap(),
        "https://example.com/Shop/docs/a/b%3F"
    );
    assert_eq!(
        urls().build(&asset("a b.css")).unwrap(),
        "/Shop/static/a%20b.css"
    );
}

#[test]
fn link_that_does_not_fit_is_an_error() {
    for (link, wanted) in [
        (url("shwo"), "did you mean `show`"),
        (
            url("show"),
            "takes the parameters (id), but the link gives 0",
        ),
        (url("show").param(1).param(2), "but the link gives 2"),
        (
            url("show").param(1).extension("rss"),
            "no format with the extension `rss`",
        ),
        (url("show").param(""), "cannot take"),
        (url("show").param(".."), "cannot take"),
        (url("page").param("a/../b"), "cannot take"),
        (url("page").param("/host"), "cannot take"),
    ] {
        let error = urls().build(&link).unwrap_err();
        assert!(error.message().contains(wanted), "{error}");
    }
}

#[test]
fn base_url_needs_a_scheme_and_a_host() {
    for base in [
        "example.com",
        "ftp://a",
        "https://",
        "https:///a",
        "https://a?b",
        "https://a b",
    ] {
        assert!(Urls::new(base).is_err(), "{base}");
    }
}
