use oriel_view::{Format, Markup, Steering};

use crate::{Site, page, stash, steered};

#[test]
fn escaping_follows_the_format_whatever_the_file_is_called() {
    let files = [
        "a.html",
        "b.html.tera",
        "c.tera",
        "d.svg",
        "e.txt",
        "f.HTM",
        "g.csv",
    ];
    let mut files = files.map(|name| (name, "{{ v }}")).to_vec();
    files.push(("h.html", "{% include 'e.txt' %}"));
    files.push(("i.txt", "{% include 'a.html' %}"));
    let views = Site::new(&files).views();
    let (html, xml, text) = ("&lt;\u{b}", "&lt;", "<\u{b}");
    for (name, format, expected) in [
        ("a", Format::HTML, html),
        ("b", Format::HTML, html),
        ("c", Format::HTML, html),
        ("c", Format::ATOM, xml),
        ("c", Format::TEXT, text),
        ("d", Format::SVG, xml),
        ("e", Format::TEXT, text),
        ("e.txt", Format::HTML, html),
        ("f", Format::HTML, html),
        ("g", Format::new("csv", "text/csv"), text),
        ("h", Format::HTML, html),
        ("i", Format::TEXT, text),
    ] {
        let found = steered(
            &views,
            name,
            stash!(v: text),
            Steering::new().format(format),
        );
        assert_eq!(found.unwrap(), expected, "{name} as {format}");
    }
}

#[test]
fn text_is_escaped_exactly_as_in_other_views() {
    let text: String = ('\t'..='\u{ff}').collect();
    let found = page("{{ v }}", stash!(v: text.clone())).unwrap();
    assert_eq!(found, Markup::text(&text).as_str());
}

#[test]
fn filters_protect_the_places_that_escaping_does_not() {
    for (source, value, expected) in [
        (
            "{{ v | safe_url }}",
            " JavaScript:x",
            "about:invalid#blocked",
        ),
        ("{{ v | safe_url }}", "/a?b&c", "/a?b&amp;c"),
        (
            "{{ v | safe | safe_url }}",
            "&#106;avascript:",
            "&amp;#106;avascript:",
        ),
        ("{{ v | urlencode }}", "a b&é/", "a%20b%26%C3%A9%2F"),
        (
            "{{ [v] | script_json }}",
            "</script>",
            r#"["\u003c/script\u003e"]"#,
        ),
        ("{{ v | json }}", "a'", r"&quot;a\u0027&quot;"),
        ("{{ v | css }}", "red;}", r"red\3b \7d "),
    ] {
        assert_eq!(page(source, stash!(v: value)).unwrap(), expected);
    }
}
