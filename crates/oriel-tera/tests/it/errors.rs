use oriel_tera::TeraView;
use oriel_view::ErrorKind;
use serde_json::json;

use crate::{Site, page, render, stash};

#[test]
fn a_mistyped_name_gets_its_place_and_a_hint() {
    let stash = stash!(book: json!({"title": "a"}), books: json!([{"title": "a"}])).clone();
    for (source, expected) in [
        (
            "\n<h1>é{{ book.titel }}",
            "2:9: `book.titel` is not in the stash (did you mean `title`?)",
        ),
        (
            "{{ book.titel | upper }}",
            "1:4: `book.titel` is not in the stash (did you mean `title`?)",
        ),
        (
            "{% for b in books %}{{ b.titel }}{% endfor %}",
            "1:24: `b.titel` is not in the stash (did you mean `title`?)",
        ),
        (
            "{{ bok.title }}",
            "1:4: `bok` is not in the stash (did you mean `book`?)",
        ),
        (
            "{{ bok | date }}",
            "1:4: `bok` is not in the stash (did you mean `book`?)",
        ),
        (
            "{% for b in bokos %}{% endfor %}",
            "1:13: `bokos` is not in the stash (did you mean `books`?)",
        ),
        (
            "{% component c() %}{{ book }}{% endcomponent c %}{{ <c /> }}",
            "1:23: `book` is not in the stash as this component sees it: pass it as an argument, \
             or declare it as `@book`",
        ),
    ] {
        let error = page(source, &stash).unwrap_err();
        assert_eq!(error.to_string(), format!("templates/page.html:{expected}"));
        assert_eq!(error.kind(), ErrorKind::Data);
    }
}

#[test]
fn an_error_in_a_partial_or_include_keeps_its_own_place() {
    let views = Site::new(&[
        ("part.html", "\n\n {{ 1 / 0 }}"),
        ("a.html", "{{ partial(name='part') }}"),
        ("b.html", "{% include 'part.html' %}"),
        ("c.html", "  {{ partial(name='prat') }}"),
    ])
    .views();
    for name in ["a", "b"] {
        let error = render(&views, name, stash!()).unwrap_err();
        assert_eq!(
            error.place().unwrap().to_string(),
            "templates/part.html:3:9"
        );
    }
    assert_eq!(
        render(&views, "c", stash!()).unwrap_err().to_string(),
        "templates/c.html:1:6: no view has the template `prat` as html (did you mean `part`?)"
    );
}

#[test]
fn every_fault_of_loading_has_a_line_and_a_column() {
    for (source, expected) in [
        ("\n{{ a b }}", "2:6: "),
        ("\n{{ a | nope }}", "2:8: unknown filter `nope`"),
        (
            "\n{% include 'base' %}",
            "2:12: there is no Tera file `base` (did you mean `base.html`?)",
        ),
        (
            "{% extends 'bsae.html' %}",
            "1:12: there is no Tera file `bsae.html` (did you mean `base.html`?)",
        ),
        (
            "{{ <crad /> }}",
            "1:4: unknown component `crad` (did you mean `card`?)",
        ),
        (
            "{% extends 'base.html' %}{% block b %}{% endblock %}",
            "1:35: block `b` is not defined in any parent template",
        ),
        (
            "\n{% include 'page.html' %}",
            "2:12: templates form a cycle: page.html → page.html",
        ),
        (
            "{% extends 'page.html' %}",
            "1:12: templates form a cycle: page.html → page.html",
        ),
        (
            "\n{% component card() %}{% endcomponent card %}",
            "2:14: component `card` is defined in both `base.html` and `page.html`",
        ),
    ] {
        let site = Site::new(&[
            ("base.html", "{% component card() %}{% endcomponent card %}"),
            ("page.html", source),
        ]);
        let error = site.builder(TeraView::new()).build().unwrap_err();
        let expected = format!("templates/page.html:{expected}");
        assert!(
            error.to_string().starts_with(&expected),
            "{source}: {error}"
        );
    }
}

#[test]
fn in_development_a_broken_file_fails_only_the_pages_that_use_it() {
    let site = Site::new(&[
        (
            "broken.html",
            "{% component c() %}{% endcomponent c %}\n{% if %}",
        ),
        ("child.html", "{% extends 'broken.html' %}"),
        ("includer.html", "{% include 'child.html' %}"),
        ("caller.html", "{{ <c /> }}"),
        ("sound.html", "fine"),
    ]);
    let views = site.in_development();
    assert_eq!(render(&views, "sound", stash!()).unwrap(), "fine");
    for name in ["broken", "child", "includer", "caller"] {
        let error = render(&views, name, stash!()).unwrap_err();
        assert!(
            error.to_string().starts_with("templates/broken.html:2:"),
            "{name}: {error}"
        );
    }
    assert_eq!(views.check().len(), 1);

    site.write("templates/broken.html", "mended");
    views.refresh();
    assert_eq!(render(&views, "child", stash!()).unwrap(), "mended");
}
