use dom_query::Document;
use oriel_dom::DomView;
use oriel_view::partial;

use crate::{Site, filled, render, stash};

#[test]
fn no_string_changes_the_tree() {
    const PIECES: [&str; 20] = [
        "<",
        ">",
        "&",
        "\"",
        "'",
        " ",
        "\n",
        "=",
        "\\",
        "é",
        "&amp;",
        "<b>",
        "<!--",
        "]]>",
        "</script>",
        "</style>",
        "</title>",
        "</textarea>",
        "javascript:",
        "};",
    ];
    let html = "<!doctype html><title></title><style></style><script></script><pre></pre><p></p>\
                <textarea></textarea><a></a><iframe></iframe><select></select>\
                <svg><script></script><text></text></svg>";
    let view = DomView::new().page("page", |page| {
        let containers = "title, style, script, pre, p, textarea, text";
        page.select(containers, |e, stash| e.text(stash.get_str("v")?))
            .select("select", |e, stash| {
                e.options([(stash.get_str("v")?, stash.get_str("v")?)])
            })
            .select("a, iframe", |e, stash| {
                let value = stash.get_str("v")?;
                e.class(&format!("x{value}"), true)?;
                (["title", "href", "onclick", "style", "srcdoc"].iter())
                    .try_for_each(|name| e.attr(name, value))
            })
    });
    let views = Site::new(&[("page.dom.html", html)]).views(view);
    let parse =
        |value: &str| Document::from(render(&views, "page", stash!(v: value.to_owned())).unwrap());
    let shape = |document: &Document| {
        let nodes = document
            .root()
            .descendants()
            .into_iter()
            .filter(|node| !node.is_text());
        (nodes.map(|node| (node.node_name(), node.attrs().len()))).collect::<Vec<_>>()
    };

    let plain = shape(&parse("x"));
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let value: String = (0..rng.usize(1..6))
            .map(|_| PIECES[rng.usize(..20)])
            .collect();
        let document = parse(&value);
        assert_eq!(shape(&document), plain, "{value:?}");
        for selector in ["title", "pre", "p", "textarea", "text", "option"] {
            assert_eq!(*document.select(selector).text(), value, "in {selector}");
        }
        let link = document.select("a");
        assert_eq!(*link.attr("title").unwrap(), value);
        assert!(!link.attr("href").unwrap().trim().starts_with("javascript:"));
        for json in [
            document.select("head script").text(),
            link.attr("onclick").unwrap(),
        ] {
            assert_eq!(serde_json::from_str::<String>(&json).unwrap(), value);
        }
    }
}

#[test]
fn an_attribute_name_from_data_is_checked() {
    let error = filled("<p></p>", stash!(), |page| {
        page.select("p", |p, _| p.attr("a onclick", 1))
    });
    let expected = "\"a onclick\" is not the name of an attribute";
    assert_eq!(error.unwrap_err().message(), expected);
}

#[test]
fn a_script_takes_no_html_from_another_template() {
    let site = Site::new(&[("page.dom.html", "<script></script>"), ("a.dom.html", "a")]);
    let views = site.views(DomView::new().page("page", |page| {
        page.select("script", |script, _| script.partial(partial("a")))
    }));
    assert_eq!(
        render(&views, "page", stash!()).unwrap_err().message(),
        "a `<script>` cannot take the HTML of another template"
    );
}

#[test]
fn script_urls_are_blocked_in_htmx_and_svg_attributes_too() {
    for (name, value) in [
        ("data-hx-get", "javascript:go()"),
        ("hx-post", "js:go()"),
        ("hx-vals", "js:go()"),
        ("values", "/a; javascript:go()"),
        ("from", "javascript:go()"),
        ("content", "0; url=javascript:go()"),
    ] {
        let page = filled("<p></p>", stash!(), move |page| {
            page.select("p", move |p, _| p.attr(name, value))
        });
        assert_eq!(
            page.unwrap(),
            format!(r#"<p {name}="about:invalid#blocked"></p>"#)
        );
    }
}
