//! Which layout a page gets.

use oriel::html::no_layout;
use oriel::prelude::*;
use oriel_test::Client;

use crate::site::{GUESTS, app, dom, layout_of, show};

#[template(path = "picky/html")]
fn picky() -> impl Html {
    html! { (wrap_in("layout/dom")) h1 { "Picky" } }
}

#[template(path = "alone/html")]
fn alone() -> impl Html {
    html! { (no_layout()) h1 { "Alone" } }
}

fn client() -> Client {
    let files = [
        (
            "picky/tera.html",
            r#"{{ layout(name="layout/dom") }}<h1>Picky</h1>"#,
        ),
        ("picky/dom.dom.html", "<h1>Picky</h1>"),
        ("picky/markdown.md", "---\nlayout: layout/dom\n---\n# Picky"),
        ("alone/tera.html", "{{ no_layout() }}<h1>Alone</h1>"),
        ("alone/markdown.md", "---\nlayout: false\n---\n# Alone"),
        ("whole.html", "<!DOCTYPE html><h1>Whole</h1>"),
        ("page/tera.txt", "Plain"),
    ];
    let controller = |name| Controller::new(name).action(get("show", show));
    let admin = controller("admin")
        .layout("layout/tera")
        .nest(controller("users"));
    let text = Controller::new("text").action(get("show", show).formats([Format::TEXT]));
    Client::new(
        app(&files)
            .view(
                "dom",
                dom().page("picky/dom", |page| page.layout("layout/dom")),
            )
            .layout("layout/html")
            .controller(admin.nest(controller("print").no_layout()))
            .controller(text),
    )
}

#[test]
fn the_nearest_of_request_controller_and_app_chooses() {
    let client = client();
    for view in GUESTS {
        for (address, layout) in [
            ("/show?", Some("html")),
            ("/admin/show?", Some("tera")),
            ("/admin/users/show?", Some("tera")),
            ("/admin/print/show?", None),
            ("/admin/show?layout=layout/dom", Some("dom")),
            ("/admin/print/show?layout=layout/dom", Some("dom")),
            ("/admin/show?layout=off", None),
        ] {
            let page = client.get(&format!("{address}&template=page/{view}"));
            assert_eq!(layout_of(&page).as_deref(), layout, "{page}");
        }
    }
}

#[test]
fn a_page_overrules_its_controller_but_not_the_request() {
    let client = client();
    for view in GUESTS {
        for (address, layout) in [
            ("/admin/show?", Some("dom")),
            ("/admin/print/show?", Some("dom")),
            ("/show?layout=layout/tera", Some("tera")),
            ("/show?layout=off", None),
        ] {
            let page = client.get(&format!("{address}&template=picky/{view}"));
            assert_eq!(layout_of(&page).as_deref(), layout, "{page}");
        }
    }
}

#[test]
fn a_page_can_do_without() {
    let client = client();
    for template in ["alone/html", "alone/tera", "alone/markdown", "whole"] {
        assert_eq!(
            layout_of(&client.get(&format!("/show?template={template}"))),
            None
        );
    }
}

#[test]
fn other_formats_get_no_default_layout() {
    assert_eq!(
        client().get("/text/show.txt?template=page/tera").text(),
        "Plain"
    );
}

#[test]
fn an_error_page_is_in_the_layout() {
    client()
        .get("/nowhere")
        .assert_status(404)
        .css("body.html main h1")
        .is("Not Found");
}

#[test]
fn a_missing_layout_is_named_with_the_nearest_that_exists() {
    let page = client().get("/show?template=page/dom&layout=layout/terra");
    let error = page.assert_status(500).error().unwrap().to_string();
    assert!(
        error.contains("`layout/terra`") && error.contains("`layout/tera`?"),
        "{error}"
    );
}
