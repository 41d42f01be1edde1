use oriel_view::{Markup, url};
use serde_json::json;

use crate::{filled, stash, unaided};

#[test]
fn ids_are_filled_from_keys_of_any_scalar_type() {
    let stash =
        stash!(a: "<", b: 2.5, c: json!("j"), d: None::<u8>, e: Markup::raw("<hr>")).clone();
    assert_eq!(
        unaided(
            "<i id=a>x</i><i id=b>x</i><i id=c>x</i><i id=d>x</i><i id=e>x</i><i id=f>x</i>",
            &stash
        ),
        r#"<i id="a">&lt;</i><i id="b">2.5</i><i id="c">j</i><i id="d"></i><i id="e"><hr></i><i id="f">x</i>"#
    );
}

#[test]
fn lists_maps_and_opaque_values_leave_the_sample() {
    let mut stash = stash!(a: vec![1], b: json!({"x": 1})).clone();
    stash.set_opaque("c", std::sync::Mutex::new(()));
    let html = r#"<i id="a">x</i><i id="b">x</i><i id="c">x</i>"#;
    assert_eq!(unaided(html, &stash), html);
}

#[test]
fn each_kind_of_element_shows_its_value_in_its_own_way() {
    let mut stash = stash!(a: "javascript:x", b: "\"", c: "d", s: vec!["</script>"]).clone();
    stash.set_opaque("l", url("books/show").param(1));
    assert_eq!(
        unaided(
            "<img id=a><input id=b><meta id=c><script id=s></script><a id=l>x</a>",
            &stash
        ),
        "<img id=\"a\" src=\"about:invalid#blocked\"><input id=\"b\" value=\"&quot;\">\
         <meta id=\"c\" content=\"d\"><script id=\"s\">[\"\\u003c/script\\u003e\"]</script>\
         <a id=\"l\" href=\"/books/1\">x</a>"
    );
}

#[test]
fn the_title_names_the_page_and_fills_neither_its_form_nor_its_body() {
    let html = "<!doctype html><title>x</title><body id=title><input id=title>";
    assert_eq!(
        unaided(html, stash!(title: "New <book>")),
        "<!DOCTYPE html><html><head><title>New &lt;book&gt;</title></head>\
         <body id=\"title\"><input id=\"title\"></body></html>"
    );
}

#[test]
fn a_page_with_code_is_filled_by_id_only_if_it_asks() {
    let (html, stash) = ("<i id=a>x</i>", stash!(a: 1).clone());
    let unasked = filled(html, &stash, |page| page);
    assert_eq!(unasked.unwrap(), r#"<i id="a">x</i>"#);
    let asked = filled(html, &stash, |page| page.automatic());
    assert_eq!(asked.unwrap(), r#"<i id="a">1</i>"#);
}
