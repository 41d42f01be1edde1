use oriel_html::{Html, html, template};
use oriel_view::{Error, ErrorKind, Render, Result, Stash, Steering};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{assert_html, blamed};

#[derive(Deserialize, Serialize)]
struct Book {
    title: String,
}

struct Session(u8);

#[template]
fn all(title: &str, books: &[Book], best: &Book, page: usize, r#type: String) -> impl Html {
    html! { (title) @for book in books { "," (book.title) } "," (best.title) "," (page) (r#type) }
}

#[template]
fn maybe(note: Option<&str>, count: Option<u8>, tags: Option<&[&str]>) -> impl Html {
    html! { (note) "|" (count) "|" (tags) }
}

#[template]
fn opaque(session: &Session, job: &Render<'_>) -> impl oriel_html::Html {
    html! { (session.0) (job.template()) }
}

#[template]
fn fallible(fail: bool) -> Result<impl Html> {
    if fail {
        return Err(Error::new(ErrorKind::Data, "no luck"));
    }
    Ok(html! { "luck" })
}

fn render(name: &str, stash: &Stash) -> Result<String> {
    crate::page(&format!("arguments/{name}"), stash, &Steering::new())
}

fn book(title: &str) -> Book {
    Book {
        title: title.into(),
    }
}

#[test]
fn arguments_come_from_the_stash_by_name() {
    let mut stash = Stash::new();
    stash
        .set("page", 2_usize)
        .set("type", String::from("t"))
        .set("title", "T");
    stash
        .set("books", vec![book("a"), book("b")])
        .set("best", book("c"));
    assert_eq!(render("all", &stash).unwrap(), "T,a,b,c,2t");
}

#[test]
fn values_of_other_types_are_converted() {
    let mut stash = Stash::new();
    stash.set("page", 2_i32).set("type", "t").set("title", 'T');
    stash
        .set("books", json!([{"title": "a"}]))
        .set("best", json!({"title": "c"}));
    assert_eq!(render("all", &stash).unwrap(), "T,a,c,2t");
}

#[test]
fn option_is_none_if_missing_none_or_null() {
    let mut stash = Stash::new();
    assert_eq!(render("maybe", &stash).unwrap(), "||");
    stash.set("note", None::<String>).set("count", json!(null));
    assert_eq!(render("maybe", &stash).unwrap(), "||");
    stash
        .set("note", Some("n"))
        .set("count", Some(1_u8))
        .set("tags", vec!["<"]);
    assert_eq!(render("maybe", &stash).unwrap(), "n|1|&lt;");
}

#[test]
fn missing_argument_is_an_error_at_its_name() {
    let error = render("all", Stash::new().set("title", "").set("boks", 1)).unwrap_err();
    assert_eq!(
        error.message(),
        "`books` is not in the stash, but a `&[Book]` is needed (did you mean `boks`?)",
    );
    assert_eq!(error.place().unwrap().file(), file!());
    assert!(blamed(&error, include_str!("arguments.rs")).starts_with("books: &[Book]"));
}

#[test]
fn wrong_type_is_an_error_even_for_an_option() {
    let error = render("maybe", Stash::new().set("count", 300)).unwrap_err();
    let expected = "`count` in the stash is a `i32`, but a `u8` is needed: invalid value";
    assert!(error.message().starts_with(expected), "{error}");
}

#[test]
fn opaque_values_and_the_job_can_be_arguments() {
    let page = render("opaque", Stash::new().set_opaque("session", Session(4)));
    assert_eq!(page.unwrap(), "4arguments/opaque");
}

#[test]
fn returned_error_has_the_templates_place() {
    assert_eq!(
        render("fallible", Stash::new().set("fail", false)).unwrap(),
        "luck"
    );
    let error = render("fallible", Stash::new().set("fail", true)).unwrap_err();
    assert_eq!(
        (error.kind(), error.message()),
        (ErrorKind::Data, "no luck")
    );
    assert!(blamed(&error, include_str!("arguments.rs")).starts_with("#[template]"));
}

#[test]
fn template_is_still_a_function() {
    assert_html(maybe(Some("a"), None, None), "a||");
}
