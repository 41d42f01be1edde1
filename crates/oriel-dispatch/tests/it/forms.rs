use oriel_dispatch::{Context, Error, Form, Result, Upload, chain, get, post};
use oriel_view::Format;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use validator::{Validate, ValidationError};

use crate::support::{FORM, JSON, Reply, Site, Toy, app, nothing};

#[derive(Deserialize, Serialize, Validate)]
#[validate(schema(function = "is_rated"))]
struct Book {
    #[validate(length(min = 1, max = 20))]
    title: String,
    #[validate(range(max = 5))]
    rating: u8,
    price: Option<f32>,
    read: bool,
    tags: Vec<String>,
    binding: Option<Binding>,
    password: Option<String>,
}

#[derive(Deserialize, Serialize)]
enum Binding {
    Paper,
    Cloth,
}

fn is_rated(book: &Book) -> Result<(), ValidationError> {
    match book.read && book.rating == 0 {
        true => Err(ValidationError::new("unrated").with_message("Rate it.".into())),
        false => Ok(()),
    }
}

async fn new(c: &mut Context) -> Result {
    c.stash().set("heading", "New book");
    c.fill_form(&json!({"title": "Untitled"}))
}

async fn create(c: &mut Context, Form(book): Form<Book>) -> Result {
    if book.title == "Taken" {
        return Err(Error::field("title", "That title is taken."));
    }
    c.send(Format::JSON, serde_json::to_string(&book)?)
}

#[derive(Deserialize, Validate)]
struct Cover {
    caption: String,
    front: Upload,
    back: Option<Upload>,
}

async fn upload(c: &mut Context, Form(cover): Form<Cover>) -> Result {
    let Cover {
        caption,
        front,
        back,
    } = cover;
    c.send(
        Format::TEXT,
        format!(
            "{caption} {} {:?} {back:?}",
            front.file_name(),
            front.bytes()
        ),
    )
}

const PAGES: Toy = Toy(&[("new", "{heading}{#title}{#rating}{#password}")]);

fn site() -> Site {
    let actions = [
        get("new", new),
        post("new", create),
        post("create", create).form_page("new"),
        get("search", create),
        post("upload", upload),
    ];
    Site::start(app(actions).view("toy", PAGES))
}

fn mistakes(site: &Site, form: &str) -> Value {
    let reply = site.send("POST", "/new", &[FORM, JSON], form);
    reply.has(422, "mistakes").json()["error"]["fields"].take()
}

pub(crate) fn multipart(site: &Site, parts: &[(&str, Option<&str>, &str)]) -> Reply {
    let mut body = String::new();
    for (name, file, content) in parts {
        let file = file
            .map(|file| format!("; filename=\"{file}\""))
            .unwrap_or_default();
        body += &format!(
            "--B\r\nContent-Disposition: form-data; name=\"{name}\"{file}\r\n\r\n{content}\r\n"
        );
    }
    let kind = ("Content-Type", "multipart/form-data; boundary=B");
    site.send("POST", "/upload", &[kind], &(body + "--B--\r\n"))
}

#[test]
fn fields_take_their_types() {
    let form = "title=caf%C3%A9+x&rating=+4+&price=1.5&read=0&read=on&tags=a&tags[]=b&binding=Cloth&other=1";
    let wanted = json!({"title": "café x", "rating": 4, "price": 1.5, "read": true,
        "tags": ["a", "b"], "binding": "Cloth", "password": null});
    let site = site();
    assert_eq!(site.post("/new", form).json(), wanted);
    assert_eq!(site.get(&format!("/search?{form}")).json(), wanted);
}

#[test]
fn empty_and_absent_fields_are_none_false_or_empty() {
    let book = site()
        .post("/new", "title=a&rating=1&price=&binding=+")
        .json();
    let found = json!([book["price"], book["binding"], book["read"], book["tags"]]);
    assert_eq!(found, json!([null, null, false, []]));
}

#[test]
fn failed_form_comes_back_as_typed_without_passwords() {
    let site = site();
    site.get("/new").has(200, r#"value="Untitled""#);
    for path in ["/new", "/create"] {
        site.post(path, "title=%22%3E%3Cb%3E&rating=many&password=hunter2")
            .has(422, "New book")
            .has(422, r#"value="&quot;&gt;&lt;b&gt;""#)
            .has(422, r#"value="many""#)
            .has(422, r#"id="field-rating-error">Enter a whole number."#)
            .lacks("hunter2");
    }
}

#[test]
fn every_mistake_is_reported_at_once() {
    assert_eq!(
        mistakes(&site(), "title=&rating=9&price=1e39&binding=Glue"),
        json!({
            "title": ["Fill in this field."],
            "rating": ["Enter 5 or less."],
            "price": ["Enter a number, such as 1234.5."],
            "binding": ["Choose one of: Paper, Cloth."],
        })
    );
}

#[test]
fn wrong_number_is_told_what_is_wrong() {
    let site = site();
    for (typed, message) in [
        ("", "Fill in this field."),
        ("-1", "Enter a number that is not negative."),
        ("999", "Enter a smaller number."),
        ("1.5", "Enter a whole number."),
    ] {
        assert_eq!(
            mistakes(&site, &format!("title=a&rating={typed}")),
            json!({"rating": [message]})
        );
    }
}

#[test]
fn rule_for_the_whole_form_judges_only_what_was_typed() {
    let site = site();
    assert_eq!(
        mistakes(&site, "title=a&read=on&rating=0"),
        json!({"": ["Rate it."]})
    );
    assert_eq!(
        mistakes(&site, "title=a&read=on&rating=x"),
        json!({"rating": ["Enter a whole number."]})
    );
}

#[test]
fn action_adds_its_own_mistake() {
    site()
        .post("/new", "title=Taken&rating=1")
        .has(422, "That title is taken.")
        .has(422, r#"value="Taken""#);
}

#[test]
fn guard_still_protects_the_page_when_a_link_finds_the_mistake() {
    async fn link(c: &mut Context) -> Result {
        c.query("q")
            .map_or(Ok(()), |_| Err(Error::field("q", "No.")))
    }
    async fn refuse(_: &mut Context) -> Result {
        Err(Error::forbidden())
    }
    let actions = chain("", link, [get("new", new), post("new", nothing)]).guard(refuse);
    Site::start(app([actions]).view("toy", PAGES))
        .post("/new?q=1", "")
        .has(422, "No.")
        .lacks("New book");
}

#[test]
fn upload_keeps_its_bytes_and_loses_its_folders() {
    let parts = [
        ("caption", None, "é"),
        ("front", Some("../../a.png"), "x\r\ny"),
        ("back", Some(""), ""),
    ];
    multipart(&site(), &parts).is(200, r#"é a.png b"x\r\ny" None"#);
}

#[test]
fn file_and_text_in_the_wrong_places_are_mistakes() {
    let site = site();
    multipart(&site, &[("caption", Some("a"), "x")])
        .has(422, "not a file")
        .has(422, "Choose a file.");
    site.post("/upload", "caption=a&front=a.png")
        .has(422, "multipart/form-data");
}

#[test]
fn unreadable_body_is_refused() {
    let site = site();
    site.send("POST", "/new", &[("Content-Type", "text/csv")], "a")
        .has(415, "not text/csv");
    site.send(
        "POST",
        "/new",
        &[("Content-Type", "multipart/form-data")],
        "a",
    )
    .has(400, "cannot be read");
    site.post("/new", "title=a%00&rating=1").has(422, "NUL");
}

#[derive(Deserialize, Serialize, Validate)]
struct Loan {
    #[validate(length(min = 1))]
    reader: String,
    binding: Binding,
    day: chrono::NaiveDate,
    hour: chrono::NaiveTime,
    due: chrono::NaiveDateTime,
    desk: std::net::Ipv4Addr,
}

fn lend(form: &str) -> Value {
    async fn lend(c: &mut Context, Form(loan): Form<Loan>) -> Result {
        c.send(Format::JSON, serde_json::to_string(&loan)?)
    }
    let site = Site::start(app([post("lend", lend)]));
    site.send("POST", "/lend", &[FORM, JSON], form).json()
}

fn fields_with_mistakes(form: &str) -> Vec<String> {
    let fields = lend(form)["error"]["fields"].take();
    let mut names: Vec<_> = fields.as_object().unwrap().keys().cloned().collect();
    names.sort();
    names
}

#[test]
fn dates_and_times_are_read_as_browsers_send_them() {
    let form =
        "reader=a&binding=Paper&day=2026-03-04&hour=05:06&due=2026-03-04T05:06&desk=10.0.0.1";
    let loan = lend(form);
    assert_eq!(
        json!([loan["day"], loan["hour"], loan["due"]]),
        json!(["2026-03-04", "05:06:00", "2026-03-04T05:06:00"])
    );
}

#[test]
fn unreadable_choices_and_dates_do_not_hide_other_mistakes() {
    for form in [
        "reader=&desk=10.0.0.1",
        "reader=&binding=Glue&day=soon&hour=25:00&due=2026-13-04T05:06&desk=10.0.0.1",
    ] {
        let wanted = ["binding", "day", "due", "hour", "reader"];
        assert_eq!(fields_with_mistakes(form), wanted, "{form}");
    }
}

#[test]
fn a_type_that_takes_no_stand_in_still_gets_its_message() {
    let form = "reader=a&binding=Paper&day=soon&hour=05:06&due=2026-03-04T05:06&desk=x";
    assert_eq!(fields_with_mistakes(form), ["day", "desk"]);
}

#[test]
fn a_field_named_by_a_keyword_gets_its_messages_under_that_word() {
    #[derive(Deserialize, Validate)]
    struct Part {
        #[validate(length(min = 1))]
        r#type: String,
    }
    let add = async |_: &mut Context, Form(_): Form<Part>| Ok(());
    let site = Site::start(app([post("add", add)]));
    let answer = site.send("POST", "/add", &[FORM, JSON], "type=").json();
    assert_eq!(
        answer["error"]["fields"],
        json!({"type": ["Fill in this field."]})
    );
}
