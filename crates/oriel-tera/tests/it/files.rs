use oriel_tera::TeraView;
use oriel_view::{Config, ErrorKind, Format, Steering};

use crate::{Site, render, stash, steered};

#[test]
fn files_of_other_views_and_binary_files_are_left_alone() {
    let site = Site::new(&[
        ("a.dom.html", "{{"),
        ("b.MD", "{{"),
        ("c.css", "@media print{#a{}}"),
        ("d.txt", "d"),
    ]);
    site.write("templates/logo.png", b"\x89PNG\r\n\x1a\n\0\0{{");
    assert!(site.builder(TeraView::new()).build().is_err());
    let views = site.builder(TeraView::new().skip(".css")).build().unwrap();
    for name in ["a", "a.dom", "a.dom.html", "b", "logo.png", "d"] {
        assert_eq!(views.find(name, &Steering::new()).unwrap(), None, "{name}");
    }
    let as_text = views.find("d", Steering::new().format(Format::TEXT));
    assert_eq!(as_text.unwrap(), Some("tera"));
}

#[test]
fn a_file_for_the_format_wins_over_one_for_all() {
    let views = Site::new(&[("a.tera", "any"), ("a.txt", "text")]).views();
    let as_text = steered(&views, "a", stash!(), Steering::new().format(Format::TEXT));
    assert_eq!(as_text.unwrap(), "text");
    assert_eq!(render(&views, "a", stash!()).unwrap(), "any");
}

#[test]
fn a_file_is_the_same_however_it_was_saved() {
    let text = "Un café très serré\r\n{{ 1 }}";
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = text.chars().map(|c| c as u8).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16, legacy] {
        let site = Site::new(&[]);
        site.write("templates/page.html", bytes);
        let found = render(&site.views(), "page", stash!());
        assert_eq!(found.unwrap(), "Un café très serré\n1");
    }
}

#[test]
fn a_page_does_not_declare_the_encoding_that_its_template_was_saved_in() {
    let site = Site::new(&[]);
    site.write(
        "templates/page.html",
        b"<meta charset=\"windows-1250\">vev\xf5",
    );
    let found = render(&site.views(), "page", stash!());
    assert_eq!(found.unwrap(), "<meta charset=\"utf-8\">vevő");
}

#[test]
fn roots_from_the_config_are_searched_in_order() {
    let site = Site::new(&[("a.html", "own"), ("b.html", "{% include 'c.html' %}")]);
    site.write("shared/a.html", "shared");
    site.write("shared/c.html", "c");
    let mut config = Config::new();
    config.set("views.tera.roots", r#"["templates", "shared"]"#, "a test");
    let views = site
        .builder(TeraView::new())
        .config(config)
        .build()
        .unwrap();
    assert_eq!(render(&views, "a", stash!()).unwrap(), "own");
    assert_eq!(render(&views, "b", stash!()).unwrap(), "c");
}

#[test]
fn a_requests_roots_override_parents_and_components_for_that_request_alone() {
    let site = Site::new(&[
        (
            "base.html",
            "{% block a %}light{% endblock %} {% block b %}{% endblock %}",
        ),
        ("ui.html", "{% component c() %}plain{% endcomponent c %}"),
        (
            "page.html",
            "{% extends 'base.html' %}{% block b %}{{ <c /> }}{% endblock %}",
        ),
    ]);
    let dark = "{% extends 'templates/base.html' %}{% block a %}not {{ super() }}{% endblock %}";
    site.write("dark/base.html", dark);
    site.write(
        "dark/own.html",
        "{% component c() %}fancy{% endcomponent c %}",
    );
    site.write("spare/page.html", "hidden");
    site.write("spare/extra.html", "extra");
    let views = site.in_development();
    let mut steering = Steering::new();
    steering.prepend_root("dark").append_root("spare");
    let themed = |name| steered(&views, name, stash!(), &steering).unwrap();

    assert_eq!(
        [themed("page"), themed("extra")],
        ["not light fancy", "extra"]
    );
    assert_eq!(render(&views, "page", stash!()).unwrap(), "light plain");
    assert!(render(&views, "extra", stash!()).is_err());

    site.write("spare/extra.html", "changed");
    assert_eq!(themed("extra"), "extra");
    views.refresh();
    assert_eq!(themed("extra"), "changed");
}

#[test]
fn a_requests_root_cannot_climb() {
    let views = Site::new(&[("a.html", "a")]).views();
    let error = steered(
        &views,
        "a",
        stash!(),
        Steering::new().prepend_root("themes/../templates"),
    );
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Config);
}

#[test]
fn chosen_extensions_mark_templates_and_their_values_are_still_escaped() {
    let site = Site::new(&[
        ("a.TT", "{{ x }}"),
        ("b.html.j2", "<a href=\"{{ x }}\">{% include 'a.TT' %}"),
    ]);
    let view = oriel_tera::TeraView::new().extensions(["tt", ".j2"]);
    let views = site.builder(view).build().unwrap();
    let page = |name| render(&views, name, stash!(x: "javascript:<")).unwrap();
    assert_eq!(page("a"), "javascript:&lt;");
    assert_eq!(
        page("b"),
        "<a href=\"about:invalid#blocked\">javascript:&lt;"
    );
    assert!(render(&site.views(), "a", stash!(x: 1)).is_err());
}
