use oriel::prelude::*;
use oriel_test::Client;

use crate::site::{GUESTS, HOSTS, TEXT, app, dom};

#[template(path = "host/html")]
fn host(part: &str, text: &str) -> impl Html {
    html! { aside { (partial(part.to_owned()).with("note", format!("Note: {text}"))) } }
}

#[template(path = "part/html", private)]
fn part(note: &str, text: &str) -> impl Html {
    html! { p { (note) } p { (text) } }
}

fn client() -> Client {
    let files = [
        (
            "host/tera.html",
            r#"<aside>{{ partial(name=part, note="Note: " ~ text) }}</aside>"#,
        ),
        ("host/dom.dom.html", "<aside>Sample</aside>"),
        ("part/tera.html", "<p>{{ note }}</p><p>{{ text }}</p>"),
        (
            "part/dom.dom.html",
            "<!DOCTYPE html><title>Sample</title><p id=note>A<p id=text>B",
        ),
        ("part/markdown.md", "{{ note }}\n\n{{ text }}"),
        ("broken/tera.html", "<p>\n  {{ absent }}"),
        ("broken/markdown.md", "Text\n\nand {{ absent }}"),
    ];
    let dom = dom().page("host/dom", |page| {
        page.select("aside", |aside, stash| {
            let note = format!("Note: {}", stash.get_str("text")?);
            aside.partial(partial(stash.get_str("part")?.to_owned()).with("note", note))
        })
    });
    let dom = dom.page("part/broken", |page| {
        page.select("p", |p, stash| p.text(stash.get_str("absent")?))
    });
    let files = [
        &files[..],
        &[("part/broken.dom.html", "<div>\n  <p>Sample")],
    ]
    .concat();
    Client::new(app(&files).view("dom", dom).layout("layout/tera"))
}

#[test]
fn every_template_embeds_every_partial_escaped_once() {
    let client = client();
    for host in HOSTS {
        for view in GUESTS {
            for path in ["part", "../part"] {
                let page = client.get(&format!("/show?template=host/{host}&part={path}/{view}"));
                page.assert_status(200).assert_view(host);
                page.css("main > aside > *")
                    .are([&format!("Note: {TEXT}"), TEXT]);
                page.css("i, em").absent();
                page.css("title").is("Untitled");
            }
        }
    }
}

#[test]
fn a_partial_fills_the_slots_of_the_layout_around_its_host() {
    let client = client();
    for host in HOSTS {
        for view in HOSTS {
            let page = client.get(&format!("/show?template=host/{host}&part=page/{view}"));
            page.css("head > meta").attr("content").is(TEXT);
        }
    }
}

#[template(path = "broken/html")]
fn broken(absent: &str) -> impl Html {
    html! { (absent) }
}

#[test]
fn an_error_in_a_partial_keeps_its_own_file_line_and_column() {
    let client = client();
    for host in HOSTS {
        for (part, file) in [
            ("broken/html", file!()),
            ("broken/tera", "templates/broken/tera.html"),
            ("part/broken", "templates/part/broken.dom.html"),
            ("broken/markdown", "templates/broken/markdown.md"),
        ] {
            let page = client.get(&format!("/show?template=host/{host}&part={part}"));
            let error: &oriel::view::Error = page.error().and_then(Error::cause).unwrap();
            let place = error.place().unwrap();
            assert_eq!(place.file(), file, "{page}");
            assert!(place.line() > Some(1) && place.column() > Some(1), "{page}");
            assert!(error.message().contains("`absent`"), "{page}");
        }
    }
}
