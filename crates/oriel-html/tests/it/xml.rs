use oriel_html::{Doctype, Html, HtmlView, XmlDeclaration, html, template, xml};
use oriel_view::{Format, Steering, partial};

use crate::page_from;

#[template]
fn form() -> impl Html {
    html! { (XmlDeclaration) input checked; script { "a && b" } p { ("a\x0bb") } }
}

#[template(format = Format::XML)]
fn sitemap() -> impl Html {
    xml! {
        (XmlDeclaration)
        urlset xmlns="urn:map" xmlns:i="urn:image" {
            link { ("a ]]> b\x0c & c") }
            i:image title=("\"\x01");
        }
    }
}

#[template(format = Format::SVG)]
fn icon() -> impl Html {
    xml! { svg { circle r=1; } }
}

#[template]
fn with_icon() -> impl Html {
    html! { (partial("./icon")) br; }
}

fn render(template: &str, format: Format) -> oriel_view::Result<String> {
    page_from(HtmlView::new(), template, Steering::new().format(format))
}

#[test]
fn one_template_serves_html_and_xhtml() {
    assert_eq!(
        render("xml/form", Format::HTML).unwrap(),
        "<input checked><script>a && b</script><p>a\x0bb</p>",
    );
    assert_eq!(
        render("xml/form", Format::XHTML).unwrap(),
        r#"<?xml version="1.0" encoding="UTF-8"?><input checked="checked"/><script>a &amp;&amp; b</script><p>ab</p>"#,
    );
}

#[test]
fn namespaced_xml_is_well_formed() {
    let text = render("xml/sitemap", Format::XML).unwrap();
    assert_eq!(sitemap().render().unwrap(), text);
    let document = roxmltree::Document::parse(&text).unwrap();
    let find = |name| {
        document
            .descendants()
            .find(|node| node.has_tag_name(name))
            .unwrap()
    };
    assert_eq!(find(("urn:map", "link")).text(), Some("a ]]> b & c"));
    assert_eq!(find(("urn:image", "image")).attribute("title"), Some("\""));
}

#[test]
fn page_answers_only_its_own_format() {
    assert!(render("xml/sitemap", Format::HTML).is_err());
    assert!(render("xml/form", Format::TEXT).is_err());
}

#[test]
fn svg_template_is_a_partial_in_html() {
    let page = render("xml/with_icon", Format::HTML).unwrap();
    assert_eq!(page, r#"<svg><circle r="1"/></svg><br>"#);
}

#[test]
fn older_doctypes_name_their_dtd() {
    assert_eq!(
        Doctype::Xhtml1Strict.render().unwrap(),
        r#"<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd">"#,
    );
}
