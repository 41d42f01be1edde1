use std::thread;

use oriel_view::{ErrorKind, Format, Markup, Steering};

use crate::{Site, render, stash, steered};

#[test]
fn layouts_nest_and_take_slots_from_the_page_and_its_partials() {
    let views = Site::new(&[
        (
            "outer.html",
            "{{ slot(name='title') }}|{{ slot(name='head') }}|\
             {{ slot(name='aside', default='<') }}|{{ content() }}",
        ),
        ("inner.html", "{{ layout(name='outer') }}({{ content() }})"),
        (
            "a/part.html",
            "{% filter into_slot(name='head') %}<link>{% endfilter %}{{ v }}",
        ),
        (
            "a/page.html",
            "{{ layout(name='inner') }}{{ v | into_slot(name='title') }}\
             {{ partial(name='./part') }}",
        ),
    ])
    .views();
    let found = render(&views, "a/page", stash!(v: "&"));
    assert_eq!(found.unwrap(), "&amp;|<link>|&lt;|(&amp;)");
}

#[test]
fn a_page_can_switch_the_default_layout_off() {
    let views = Site::new(&[
        ("layout.html", "[{{ content() }}]"),
        ("a.html", "a"),
        ("b.html", "{{ no_layout() }}b"),
    ])
    .views();
    let wrapped = |name| {
        steered(
            &views,
            name,
            stash!(),
            Steering::new().default_layout("layout"),
        )
    };
    assert_eq!([wrapped("a").unwrap(), wrapped("b").unwrap()], ["[a]", "b"]);
}

#[test]
fn text_layouts_and_partials_escape_nothing() {
    let views = Site::new(&[
        ("layout.txt", "{{ slot(name='title') }}: {{ content() }}"),
        ("part.txt", "{{ v }}"),
        (
            "page.txt",
            "{{ v | into_slot(name='title') }}{{ partial(name='part') }}",
        ),
    ])
    .views();
    let mut steering = Steering::new();
    steering.format(Format::TEXT).layout("layout");
    let found = steered(&views, "page", stash!(v: "O'Neil < 2"), &steering);
    assert_eq!(found.unwrap(), "O'Neil < 2: O'Neil < 2");
}

#[test]
fn markup_inside_an_argument_stays_safe_in_a_tera_partial() {
    let views = Site::new(&[
        ("part.html", "{{ list[0] }}{{ list[1] }}"),
        ("page.html", "{{ partial(name='part', list=[m, '<']) }}"),
    ])
    .views();
    let found = render(&views, "page", stash!(m: Markup::raw("<hr>")));
    assert_eq!(found.unwrap(), "<hr>&lt;");
}

fn on_small_stack<T: Send>(run: impl FnOnce() -> T + Send) -> T {
    let small = thread::Builder::new().stack_size(2 << 20);
    thread::scope(|threads| small.spawn_scoped(threads, run).unwrap().join().unwrap())
}

#[test]
fn a_cycle_of_partials_ends_in_its_chain_and_not_in_a_stack_overflow() {
    let views = Site::new(&[
        ("base.html", "{% block b %}{% endblock %}"),
        (
            "ui.html",
            "{% component c() %}{{ partial(name='b') }}{% endcomponent c %}",
        ),
        ("call.html", "{{ <c /> }}"),
        (
            "a.html",
            "{% extends 'base.html' %}{% block b %}{% include 'call.html' %}{% endblock %}",
        ),
        ("b.html", "\n{{ partial(name='a') }}"),
    ])
    .views();
    let error = on_small_stack(|| render(&views, "a", stash!()).unwrap_err());
    assert_eq!(
        error.to_string(),
        "templates/b.html:2:4: templates nest more than 64 deep: a → b → a"
    );
}

#[test]
fn includes_nest_up_to_the_limit() {
    let site = Site::new(&[("0.html", "end")]);
    for n in 1..=64 {
        let source = format!("{{% include '{}.html' %}}", n - 1);
        site.write(&format!("templates/{n}.html"), source);
    }
    let views = site.in_development();
    on_small_stack(|| {
        assert_eq!(render(&views, "63", stash!()).unwrap(), "end");
        let error = render(&views, "64", stash!()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    });
}

#[test]
fn a_component_that_calls_itself_is_an_error() {
    let source = "{% component c() %}{{ <c /> }}{% endcomponent c %}{{ <c /> }}";
    let views = Site::new(&[("page.html", source)]).views();
    let error = on_small_stack(|| render(&views, "page", stash!()).unwrap_err());
    let expected = "templates/page.html:1:1: maximum render recursion depth";
    assert!(error.to_string().starts_with(expected), "{error}");
}
