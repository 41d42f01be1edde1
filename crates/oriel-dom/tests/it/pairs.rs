//! The three HTML views, in every combination. Each has the same page, layout and partial.

use oriel_dom::DomView;
use oriel_html::{Html, HtmlView, content, fill_slot, html, slot, template};
use oriel_tera::TeraView;
use oriel_view::{ErrorKind, Steering, Views, partial};

use crate::{Site, render, stash, steered};

const VIEWS: [&str; 3] = ["html", "tera", "dom"];

#[template(path = "html/page")]
fn page(text: &str, part: &str) -> impl Html {
    html! {
        (fill_slot("title", text))
        p { (partial(part.to_owned()).with("argument", text.to_owned())) }
    }
}

#[template(path = "html/part")]
fn part(text: &str, argument: &str) -> impl Html {
    html! { b #text { (text) } i #argument { (argument) } }
}

#[template(path = "html/layout")]
fn layout() -> impl Html {
    html! { h1 #title { (slot("title")) } main { (content()) } }
}

fn views() -> Views {
    let site = Site::new(&[
        (
            "tera/page.html",
            "{{ text | into_slot(name='title') }}<p>{{ partial(name=part, argument=text) }}</p>",
        ),
        (
            "tera/part.html",
            r#"<b id="text">{{ text }}</b><i id="argument">{{ argument }}</i>"#,
        ),
        (
            "tera/layout.html",
            r#"<h1 id="title">{{ slot(name="title") }}</h1><main>{{ content() }}</main>"#,
        ),
        (
            "dom/page.dom.html",
            "<!doctype html><title>x</title><p>x</p>",
        ),
        ("dom/part.dom.html", "<b id=text>x</b><i id=argument>x</i>"),
        ("dom/layout.dom.html", "<h1 id=title>x</h1><main>x</main>"),
    ]);
    let dom = DomView::new().page("dom/page", |page| {
        page.select("title", |title, stash| title.text(stash.get_str("text")?))
            .select("p", |p, stash| {
                let (part, text) = (stash.get_str("part")?, stash.get_str("text")?);
                p.partial(partial(part.to_owned()).with("argument", text.to_owned()))
            })
    });
    let builder = site.builder(dom).view("tera", TeraView::new());
    builder.view("html", HtmlView::new()).build().unwrap()
}

#[test]
fn any_layout_wraps_any_page_that_embeds_any_partial_and_escapes_once() {
    let views = views();
    let text = "&lt;&amp;&#39;";
    let expected = format!(
        r#"<h1 id="title">{text}</h1><main><p><b id="text">{text}</b><i id="argument">{text}</i></p></main>"#
    );
    for layout in VIEWS {
        for page in VIEWS {
            for part in VIEWS {
                let found = steered(
                    &views,
                    &format!("{page}/page"),
                    stash!(text: "<&'", part: format!("{part}/part")),
                    Steering::new().layout(format!("{layout}/layout")),
                );
                assert_eq!(found.unwrap(), expected, "{part} in {page} in {layout}");
            }
        }
    }
}

#[test]
fn a_cycle_through_any_two_views_shows_its_chain() {
    let views = views();
    for first in VIEWS.map(|view| format!("{view}/page")) {
        for second in VIEWS.map(|view| format!("{view}/page")) {
            let stash = stash!(text: "", part: second.clone()).clone();
            let error = render(&views, &first, &stash).unwrap_err();
            assert!(
                error.message().contains(&format!("{first} → {second}")),
                "{error}"
            );
            assert!(
                error.place().and_then(|place| place.column()).is_some(),
                "{error}"
            );
        }
    }
}

#[test]
fn a_refused_root_is_reported_by_the_view_that_has_the_template() {
    let views = views();
    for template in ["tera/part", "dom/part"] {
        let result = steered(
            &views,
            template,
            stash!(),
            Steering::new().append_root("../x"),
        );
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Config);
    }
}
