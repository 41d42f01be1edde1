use oriel_dom::DomView;
use oriel_view::{Config, ErrorKind, Format, Steering};

use crate::{Site, render, stash, steered, unaided};

#[test]
fn any_fragment_comes_back_as_it_was_written() {
    for html in [
        "<tr><td>a</td></tr>\n",
        "<td>a</td>",
        "<option>a</option>",
        "<header>it's \"so\" &amp; &lt;b&gt;&nbsp;</header>",
        "text <!-- {{ comment }} --><br>",
        "<script>if (a < b && c) {}</script><style>a > b {}</style>",
        "<pre>\n\nx</pre>",
        "<template><tr><td>a</td></tr></template><noscript><p>b</p></noscript>",
        r##"<svg viewBox="0 0 1 1"><use xlink:href="#a"></use><linearGradient></linearGradient></svg>"##,
        "",
    ] {
        assert_eq!(unaided(html, stash!()), html);
    }
}

#[test]
fn elements_inside_a_template_element_are_filled() {
    let page = unaided("<template><td id=a>x</td></template>", stash!(a: 1));
    assert_eq!(page, "<template><td id=\"a\">1</td></template>");
}

#[test]
fn a_file_is_the_same_however_it_was_saved() {
    let text = "<meta charset=windows-1252>\r\n<p>Un café très serré</p>";
    let utf16 = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let legacy = text.chars().map(|c| c as u8).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), utf16, legacy] {
        let site = Site::new(&[]);
        site.write("templates/page.DOM.HTML", bytes);
        assert_eq!(
            render(&site.views(DomView::new()), "page", stash!()).unwrap(),
            "<meta charset=\"utf-8\">\n<p>Un café très serré</p>"
        );
    }
}

#[test]
fn other_html_files_are_rendered_only_by_exact_name_with_the_view_named() {
    let site = Site::new(&[("a.html", "<i id=a></i>"), ("b.dom.html", "b")]);
    let views = site.views(DomView::new());
    assert_eq!(views.find("a", &Steering::new()).unwrap(), None);
    assert_eq!(views.find("a.html", &Steering::new()).unwrap(), None);
    assert_eq!(
        views
            .find("b", Steering::new().format(Format::TEXT))
            .unwrap(),
        None
    );
    let named = |name| steered(&views, name, stash!(a: 1), Steering::new().view("dom"));
    assert_eq!(named("a.html").unwrap(), "<i id=\"a\">1</i>");
    assert_eq!(named("b.dom.html").unwrap(), "b");
    assert_eq!(named("c").unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn a_theme_replaces_the_file_and_keeps_the_code() {
    let site = Site::new(&[]);
    site.write("designs/page.dom.html", "<b>x</b>");
    site.write("dark/page.dom.html", "<p><b>x</b></p>");
    let mut config = Config::new();
    config.set("views.dom.roots", r#"["designs"]"#, "a test");
    let view = DomView::new().page("page", |page| page.select("b", |b, _| b.text(1)));
    let views = site.builder(view).config(config).build().unwrap();
    let themed = steered(
        &views,
        "page",
        stash!(),
        Steering::new().prepend_root("dark"),
    );
    assert_eq!(themed.unwrap(), "<p><b>1</b></p>");
    assert_eq!(render(&views, "page", stash!()).unwrap(), "<b>1</b>");
}

#[test]
fn a_file_is_read_again_only_on_refresh_and_a_fault_stays_with_its_page() {
    let site = Site::new(&[("a.dom.html", "<b>x</b>"), ("other.dom.html", "fine")]);
    let view = DomView::new().page("a", |page| page.select("b", |b, _| b.text(1)));
    let views = site.builder(view).development(true).build().unwrap();
    site.write("templates/a.dom.html", "<em>x</em>");
    assert_eq!(render(&views, "a", stash!()).unwrap(), "<b>1</b>");
    views.refresh();
    assert!(render(&views, "a", stash!()).is_err());
    assert_eq!(render(&views, "other", stash!()).unwrap(), "fine");
}

#[test]
fn nesting_past_the_limit_is_an_error_with_a_place() {
    let site = Site::new(&[("page.dom.html", &"<div>\n".repeat(2000))]);
    let error = site.builder(DomView::new()).build().unwrap_err();
    assert_eq!(
        error.to_string(),
        "templates/page.dom.html:257:1: elements nest more than 256 deep; is a tag left open?"
    );
}
