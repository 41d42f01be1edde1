use oriel::prelude::*;
use oriel_test::Client;

use crate::site::{app, dom};

#[template(path = "ring/html")]
fn ring() -> impl Html {
    html! { (partial("ring/tera")) }
}

#[template(path = "onion/html")]
fn onion() -> impl Html {
    html! { (wrap_in("onion/tera")) (content()) }
}

fn error_of(query: &str) -> String {
    let files = [
        ("ring/tera.html", r#"{{ partial(name="ring/dom") }}"#),
        ("ring/dom.dom.html", "<div></div>"),
        (
            "onion/tera.html",
            r#"{{ layout(name="onion/dom") }}{{ content() }}"#,
        ),
        ("onion/dom.dom.html", "<div id=content></div>"),
    ];
    let dom = dom()
        .page("ring/dom", |page| {
            page.select("div", |div, _| div.partial(partial("ring/html")))
        })
        .page("onion/dom", |page| page.automatic().layout("onion/html"));
    let page = Client::new(app(&files).view("dom", dom)).get(&format!("/show?{query}"));
    page.assert_status(500).error().unwrap().to_string()
}

#[test]
fn a_cycle_of_partials_shows_its_chain_once() {
    let error = error_of("template=ring/html");
    assert!(
        error.contains("ring/html → ring/tera → ring/dom → ring/html"),
        "{error}"
    );
    assert!(error.len() < 300, "{error}");
}

#[test]
fn a_cycle_of_layouts_shows_its_chain_once() {
    let error = error_of("template=page/markdown&layout=onion/html");
    let chain = "page/markdown → onion/html → onion/tera → onion/dom → onion/html";
    assert!(error.ends_with(chain), "{error}");
}
