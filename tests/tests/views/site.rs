//! One page and one layout from each view, and an application to show them.

use oriel::dom::DomView;
use oriel::prelude::*;
use oriel::view::Home;
use oriel_test::Response;

/// The views that can wrap and embed.
pub(crate) const HOSTS: [&str; 3] = ["html", "tera", "dom"];
/// The views that can be wrapped and embedded.
pub(crate) const GUESTS: [&str; 4] = ["html", "tera", "dom", "markdown"];

/// It reads differently if it is escaped twice or not at all, or is taken for a template.
pub(crate) const TEXT: &str = r#"</title><i>"Q" &amp; 'A'</i> *b* {{ 1 }}"#;

pub(crate) type File = (&'static str, &'static str);

#[template(path = "page/html")]
fn page(text: &str) -> impl Html {
    html! {
        @fill_slot("title") { (text) }
        @fill_slot("head") { meta name="description" content=(text); }
        h1 { (text) }
    }
}

#[template(path = "layout/html", private)]
fn layout() -> impl Html {
    html! {
        (Doctype::Html5)
        head { title { (slot("title").or("Untitled")) } (slot("head")) }
        body.html { main { (content()) } }
    }
}

const FILES: [File; 5] = [
    (
        "page/tera.html",
        r#"{{ text | into_slot(name="title") }}
           {% filter into_slot(name="head") %}<meta name="description" content="{{ text }}">{% endfilter %}
           <h1>{{ text }}</h1>"#,
    ),
    (
        "page/dom.dom.html",
        "<!DOCTYPE html><title>Sample</title><meta name=description content=Sample>\
         <main><h1>Sample</h1></main>",
    ),
    ("page/markdown.md", "# {{ text }}"),
    (
        "layout/tera.html",
        r#"<!DOCTYPE html><head><title>{{ slot(name="title", default="Untitled") }}</title>
           {{ slot(name="head") }}</head><body class="tera"><main>{{ content() }}</main></body>"#,
    ),
    (
        "layout/dom.dom.html",
        "<!DOCTYPE html><title>Untitled</title><body class=dom><main>Sample</main>",
    ),
];

pub(crate) fn dom() -> DomView {
    DomView::new().page("page/dom", |page| {
        page.select("title, h1", |element, stash| {
            element.text(stash.get_str("text")?)
        })
        .select("meta", |meta, stash| {
            meta.attr("content", stash.get_str("text")?)?;
            meta.move_to_slot("head")
        })
    })
}

/// Renders the template that the query names, with the rest of the query in the stash.
pub(crate) async fn show(c: &mut Context, Query(query): Query<Vec<(String, String)>>) -> Result {
    c.stash().set("text", TEXT);
    for (key, value) in query {
        match (&*key, &*value) {
            ("template", _) => _ = c.template(value),
            ("layout", "off") => _ = c.steering().no_layout(),
            ("layout", _) => _ = c.steering().layout(value),
            _ => _ = c.stash().set(key, value),
        }
    }
    Ok(())
}

/// An application with the usual views, these templates besides, and [`show`] at `/show`.
pub(crate) fn app(more: &[File]) -> App {
    let files = FILES.iter().chain(more);
    let files = files.map(|(name, text)| (&*format!("templates/{name}").leak(), text.as_bytes()));
    oriel::app_at(Home::default().embedding(files.collect::<Vec<_>>().leak()))
        .view("dom", dom())
        .controller(Controller::root().action(get("show", show)))
}

/// The view whose layout is around a page.
#[track_caller]
pub(crate) fn layout_of(page: &Response) -> Option<String> {
    page.assert_status(200).css("h1").exists();
    let class = page.css("body").attr("class");
    let view = class.texts().first().map(ToString::to_string);
    let documents = page.text().matches("<!DOCTYPE").count();
    assert!(
        documents <= 1,
        "one document is inside another: {}",
        page.text()
    );
    view
}
