use std::collections::BTreeMap;

use oriel_view::{ErrorKind, Markup, url};
use serde::{Serialize, Serializer};

use crate::{Site, page, render, stash};

struct Untouchable;

impl Serialize for Untouchable {
    fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
        panic!("a value that the template does not read was serialised")
    }
}

#[test]
fn only_the_keys_that_a_template_reads_are_serialised() {
    let views = Site::new(&[
        ("base.html", "{{ a }}{% block b %}{% endblock %}"),
        ("part.html", "{{ c.d }}"),
        ("other.html", "{{ d }}"),
        (
            "page.html",
            "{% extends 'base.html' %}{% block b %}{% include 'part.html' %}\
             {# {{ d }} #}{% raw %}{{ d }}{% endraw %}{{ 'd' }}{% endblock %}",
        ),
    ])
    .views();
    let stash = stash!(a: 1, c: BTreeMap::from([("d", 2)]), d: Untouchable).clone();
    assert_eq!(render(&views, "page", &stash).unwrap(), "12{{ d }}d");
}

#[test]
fn keys_are_found_wherever_a_template_can_read_them() {
    for source in [
        "{% if false %}{% set v = 0 %}{% endif %}{{ v }}",
        "{% component c(@v) %}{{ v }}{% endcomponent c %}{{ <c /> }}",
        "{{ __tera_context['v'] }}",
        "{%- set m = {'a': {'b': v} } -%} {{- m.a.b -}}",
        "{{ {'a': {'b': '}}'} } | length * v }}",
        "{{ '\\'}}' | length - 3 + v }}",
    ] {
        assert_eq!(page(source, stash!(v: 7)).unwrap(), "7", "{source}");
    }
    assert_eq!(page("{{ [...v] }}", stash!(v: [7])).unwrap(), "[7]");
}

#[test]
fn markup_stays_safe_at_any_depth() {
    #[derive(Serialize)]
    enum Part {
        Pair(Markup, &'static str),
    }
    #[derive(Serialize)]
    struct Post {
        parts: Vec<Option<Part>>,
    }
    let parts = vec![Some(Part::Pair(Markup::raw("<b>"), "<i>"))];
    let source = "{{ top }}{% for p in post.parts[0].Pair %}{{ p }}{% endfor %}";
    let found = page(
        source,
        stash!(top: Markup::raw("<hr>"), post: Post { parts }),
    );
    assert_eq!(found.unwrap(), "<hr><b>&lt;i&gt;");
}

#[test]
fn a_link_in_the_stash_is_its_url() {
    let link = url("books/list").query("a", 1).query("b", 2);
    let found = page(
        "{{ next }}",
        oriel_view::Stash::new().set_opaque("next", link),
    );
    assert_eq!(found.unwrap(), "/books?a=1&amp;b=2");
}

#[test]
fn a_value_that_cannot_be_serialised_is_an_error_where_it_is_read() {
    let stash = stash!(grid: BTreeMap::from([((1, 2), 3)])).clone();
    let error = page("\n{% if grid %}{% endif %}", &stash).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Data);
    let expected = "templates/page.html:2:7: `grid` in the stash: ";
    assert!(error.to_string().starts_with(expected), "{error}");

    let shadowed = page("{% for grid in [1] %}{{ grid }}{% endfor %}", &stash);
    assert_eq!(shadowed.unwrap(), "1");

    let error = page("{{ db }}", oriel_view::Stash::new().set_opaque("db", ())).unwrap_err();
    assert!(error.message().contains("set_opaque"), "{error}");
}
