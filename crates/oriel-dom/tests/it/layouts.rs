use oriel_dom::DomView;
use oriel_view::{ErrorKind, Steering, partial};

use crate::{Site, filled, render, stash, steered};

const PAGE: &str = "<!DOCTYPE html><title>About</title><link href=a.css>\
                    <nav>sample</nav><main><p id=who>x</p></main>";
const LAYOUT: &str = "<!DOCTYPE html><title>Site</title><h1 id=title>x</h1>\
                      <div id=who><div id=content>x</div></div>";

#[test]
fn a_page_gives_its_main_part_title_and_slots_to_a_layout_with_no_code() {
    let site = Site::new(&[("page.dom.html", PAGE), ("layout.dom.html", LAYOUT)]);
    let views = site.views(DomView::new().page("page", |page| {
        page.automatic()
            .select("link", |link, _| link.move_to_slot("head"))
    }));
    let mut steering = Steering::new();
    steering.default_layout("layout");
    assert_eq!(
        steered(&views, "page", stash!(who: "<"), &steering).unwrap(),
        "<!DOCTYPE html><html><head><title>About</title><link href=\"a.css\"></head>\
         <body><h1 id=\"title\">About</h1><div id=\"who\"><div id=\"content\">\
         <p id=\"who\">&lt;</p></div></div></body></html>"
    );
    let whole = render(&views, "page", stash!()).unwrap();
    assert!(whole.contains("<link href=\"a.css\"></head><body><nav>"));
}

#[test]
fn a_fragment_is_the_main_part_or_else_the_body() {
    let site = Site::new(&[
        ("page.dom.html", PAGE),
        ("plain.dom.html", "<!-- c --><HTML><body><p>a</p></body>"),
    ]);
    let views = site.views(DomView::new());
    let fragment = |name| steered(&views, name, stash!(), Steering::new().fragment()).unwrap();
    assert_eq!(fragment("page"), "<p id=\"who\">x</p>");
    assert_eq!(fragment("plain"), "<p>a</p>");
}

#[test]
fn layouts_nest() {
    let site = Site::new(&[
        ("page.dom.html", "<p>page</p>"),
        (
            "inner.dom.html",
            "<!doctype html><body><aside>kept</aside><section>x</section>",
        ),
        ("outer.dom.html", "<main>x</main>"),
    ]);
    let view = DomView::new()
        .page("page", |page| page.layout("inner"))
        .page("inner", |page| {
            page.layout("outer")
                .select("aside", |aside, _| aside.slot("aside"))
                .select("section", |section, _| section.content())
        });
    assert_eq!(
        render(&site.views(view), "page", stash!()).unwrap(),
        "<main><aside>kept</aside><section><p>page</p></section></main>"
    );
}

#[test]
fn a_layout_with_no_place_for_the_page_is_an_error() {
    let site = Site::new(&[("page.dom.html", PAGE), ("layout.dom.html", "<p></p>")]);
    let views = site.views(DomView::new());
    let error = steered(&views, "page", stash!(), Steering::new().layout("layout")).unwrap_err();
    let expected = "templates/layout.dom.html:1:1: this layout has no place for the page";
    assert!(error.to_string().starts_with(expected), "{error}");
}

#[test]
fn a_partial_takes_arguments_and_keeps_its_title_to_itself() {
    let site = Site::new(&[
        ("a/page.dom.html", "<div></div>"),
        ("a/card.dom.html", PAGE),
    ]);
    let views = site.views(DomView::new().page("a/page", |page| {
        page.select("div", |div, _| {
            div.partial(partial("./card").with("who", "&"))
        })
    }));
    let out = views.render("a/page", stash!(), &Steering::new()).unwrap();
    assert_eq!(out.slot("title"), None);
    assert_eq!(
        out.into_string().unwrap(),
        "<div><p id=\"who\">&amp;</p></div>"
    );
}

#[test]
fn a_cycle_shows_its_chain() {
    let error = filled("<p></p>", stash!(), |page| {
        page.select("p", |p, _| p.partial(partial("page")))
    });
    let error = error.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.message().ends_with("page → page"), "{error}");
}
