use oriel_test::{Client, Response};

use crate::site::{GUESTS, HOSTS, TEXT, app, layout_of};

fn ask(client: &Client, view: &str, headers: &[&str]) -> Response {
    let request = client.request("GET", &format!("/show?template=page/{view}"));
    let page = (headers.iter())
        .fold(request, |request, name| request.header(name, "true"))
        .send();

    // A cache that overlooked one of these would give a browser the fragment, or htmx the page.
    let vary: Vec<_> = page
        .header("vary")
        .unwrap_or_default()
        .split(", ")
        .collect();
    for name in [
        "HX-Request",
        "HX-Request-Type",
        "HX-Boosted",
        "HX-History-Restore-Request",
    ] {
        assert!(vary.contains(&name), "{name} is not in {vary:?}");
    }
    page
}

#[test]
fn htmx_gets_exactly_what_the_layout_would_have_wrapped() {
    for layout in HOSTS {
        let client = Client::new(app(&[]).layout(&format!("layout/{layout}")));
        for view in GUESTS {
            let fragment = ask(&client, view, &["HX-Request"]);
            fragment.css("body > *").is(TEXT);
            let inside = format!("<main>{}</main>", fragment.text());
            let whole = ask(&client, view, &[]);
            assert!(
                whole.text().contains(&inside),
                "{inside} is not in {}",
                whole.text()
            );
        }
    }
}

#[test]
fn a_boosted_or_restoring_request_gets_the_whole_page() {
    let client = Client::new(app(&[]).layout("layout/dom"));
    for view in GUESTS {
        for header in ["HX-Boosted", "HX-History-Restore-Request"] {
            let page = ask(&client, view, &["HX-Request", header]);
            assert_eq!(layout_of(&page).as_deref(), Some("dom"));
        }
    }
}

#[test]
fn htmx_4_gets_the_kind_of_page_that_it_names() {
    let client = Client::new(app(&[]).layout("layout/dom"));
    for boosted in ["false", "true"] {
        for (kind, layout) in [("full", Some("dom")), ("partial", None)] {
            let page = (client.request("GET", "/show?template=page/tera"))
                .header("HX-Request", "true")
                .header("HX-Boosted", boosted)
                .header("HX-Request-Type", kind);
            assert_eq!(layout_of(&page.send()).as_deref(), layout);
        }
    }
}

#[test]
fn htmx_also_drops_a_layout_that_the_request_names() {
    let request =
        Client::new(app(&[])).request("GET", "/show?template=page/tera&layout=layout/html");
    assert_eq!(
        layout_of(&request.header("HX-Request", "true").send()),
        None
    );
}
