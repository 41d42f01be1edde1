use oriel::prelude::*;
use oriel_test::Client;
use serde::Deserialize;
use validator::Validate;

use crate::site::{File, HOSTS, TEXT, app, dom, show};

#[template(path = "form/html")]
fn form() -> impl Html {
    html! { form method="post" { div { (field("name").label("Q & A")) } } }
}

#[derive(Deserialize, Validate)]
struct Entry {
    #[validate(length(max = 5, message = "Use <= 5 letters."))]
    name: String,
}

async fn save(c: &mut Context, Form(entry): Form<Entry>) -> Result {
    c.send(Format::TEXT, entry.name)
}

fn client(more: &[File]) -> Client {
    let files = [
        (
            "form/tera.html",
            r#"<form method="post"><div>{{ field(name="name", label="Q & A") }}</div></form>"#,
        ),
        (
            "form/dom.dom.html",
            r#"<form method="post"><div>Sample</div></form>"#,
        ),
    ];
    let dom = dom().page("form/dom", |page| {
        page.select("div", |div, _| div.partial(field("name").label("Q & A")))
    });
    let actions = Controller::new("entry")
        .action(get("edit", show))
        .action(post("edit", save));
    Client::new(
        app(&[&files, more].concat())
            .view("dom", dom)
            .controller(actions),
    )
}

#[test]
fn a_field_comes_back_the_same_in_every_view() {
    let client = client(&[]);
    let pages = HOSTS.map(|view| {
        let empty = client.get(&format!("/entry/edit?template=form/{view}"));
        empty.css(".error").absent();

        let refused = empty.form("form").set("name", TEXT).submit();
        refused.assert_status(422).assert_view(view);
        refused.css("label").is("Q & A");
        refused.css("input[aria-invalid]").attr("value").is(TEXT);
        refused.css(".error").is("Use <= 5 letters.");

        assert_eq!(
            refused.form("form").set("name", "Emma").submit().text(),
            "Emma"
        );
        refused.text().to_owned()
    });
    assert_eq!([&pages[1], &pages[2]], [&pages[0]; 2]);
}

#[test]
fn one_template_restyles_the_fields_of_every_view() {
    let client = client(&[("oriel/field.html", "<b>{{ field.label }}</b>")]);
    for view in HOSTS {
        let page = client.get(&format!("/entry/edit?template=form/{view}"));
        page.css("form b").is("Q & A");
    }
}
