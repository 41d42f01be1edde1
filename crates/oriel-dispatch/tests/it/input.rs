use oriel_dispatch::{Context, Form, Input, Result, get, post};
use oriel_view::Format;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use validator::Validate;

use crate::support::{FORM, JSON, Reply, Site, Toy, app, nothing};

const SENDS_JSON: (&str, &str) = ("Content-Type", "Application/JSON; charset=utf-8");

#[derive(Serialize, Deserialize, Validate)]
struct Order {
    #[validate(length(min = 2))]
    name: String,
    #[validate(range(max = 5))]
    count: u8,
    gift: bool,
    sizes: Vec<u8>,
    note: Option<String>,
    to: Option<Address>,
}

#[derive(Serialize, Deserialize)]
struct Address {
    zip: u32,
}

fn site() -> Site {
    async fn create(c: &mut Context, Input(order): Input<Order>) -> Result {
        c.stash().set("order", order);
        Ok(())
    }
    async fn only_form(_: &mut Context, _: Form<Order>) -> Result {
        Ok(())
    }
    let create = post("new", create).formats([Format::HTML, Format::JSON]);
    let actions = [
        get("new", nothing),
        create.expose(["order"]),
        post("form", only_form),
    ];
    let app = app(actions).view("toy", Toy(&[("new", "page {#name}")]));
    Site::start(
        app.set("limits.json_bytes", 1000)
            .set("limits.form_fields", 10),
    )
}

fn send(site: &Site, json: &str) -> Reply {
    site.send("POST", "/new", &[SENDS_JSON, ("Accept", "*/*")], json)
}

fn fields(reply: &Reply) -> Value {
    assert_eq!(reply.status, 422, "{}", reply.text());
    reply.json()["error"]["fields"].take()
}

#[test]
fn json_and_a_form_give_the_same_value_or_the_same_mistakes() {
    let site = site();
    for (form, json, status) in [
        (
            "name=Zo%C3%AB&count=2&gift=on&sizes=1&sizes=2",
            r#"{"name": "Zo\u00eb", "count": 2, "gift": true, "sizes": [1, 2]}"#,
            200,
        ),
        (
            "name=Al&count=2&note=",
            "\u{feff} {\"name\": \"Al\", \"count\": \"2\", \"note\": null, \"x\": [{}]}",
            200,
        ),
        (
            "name=A&count=1.5&sizes=300",
            r#"{"name": "A", "count": 1.5, "sizes": [300]}"#,
            422,
        ),
        (
            "name=a%00b&count=6",
            r#"{"name": "a\u0000b", "count": 6}"#,
            422,
        ),
        ("", "{}", 422),
    ] {
        let (form, json) = (
            site.send("POST", "/new", &[FORM, JSON], form),
            send(&site, json),
        );
        assert_eq!(
            (form.status, json.status),
            (status, status),
            "{}",
            json.text()
        );
        match status {
            200 => assert_eq!(form.json(), json.json()),
            _ => assert_eq!(fields(&form), fields(&json)),
        }
    }
}

#[test]
fn json_may_nest_where_the_struct_does() {
    let site = site();
    send(&site, r#"{"name": "Al", "count": 1, "to": {"zip": 7}}"#).has(200, r#""to":{"zip":7}"#);
    assert_eq!(
        fields(&send(&site, r#"{"name": ["Al"], "count": 9, "to": {}}"#)),
        json!({
            "name": ["Give one value, not a list or an object."],
            "count": ["Enter 5 or less."],
            "to": ["Missing field `zip`."],
        })
    );
}

#[test]
fn a_browser_gets_its_page_and_form_still_refuses_json() {
    let site = site();
    site.post("/new", "name=A&count=1")
        .has(422, "page")
        .has(422, "at least 2");
    site.send(
        "POST",
        "/new.html",
        &[SENDS_JSON],
        r#"{"name": "Al", "count": 1}"#,
    )
    .has(200, "page");
    site.send("POST", "/form", &[SENDS_JSON], "{}")
        .has(415, "URL-encoded");
}

#[test]
fn json_that_cannot_be_read_is_refused_with_the_reason() {
    let site = site();
    let many: Vec<_> = (0..11).map(|key| format!("\"{key}\": 0")).collect();
    for (json, status, words) in [
        (String::new(), 400, "line 1"),
        ("{\"name\": }".into(), 400, "column 10"),
        ("[]".into(), 400, "expected an object"),
        ("7".into(), 400, "expected an object"),
        (r#"{"name": "\ud800"}"#.into(), 400, "of `name`"),
        (r#"{"to": ["\ud800"]}"#.into(), 400, "of `to`"),
        (
            format!("{{\"to\": {}{}}}", "[".repeat(200), "]".repeat(200)),
            400,
            "recursion",
        ),
        (" ".repeat(1001), 413, "limits.json_bytes"),
        (format!("{{{}}}", many.join(",")), 413, "limits.form_fields"),
    ] {
        send(&site, &json)
            .has(status, words)
            .with("content-type", "application/json");
    }
}
