use std::collections::BTreeMap;
use std::net::Ipv4Addr;

use oriel_html::{Doctype, Html, html, javascript, stylesheet};
use oriel_view::{Markup, url};

use crate::{assert_html, blamed};

#[test]
fn elements_nest_and_only_void_ones_stay_open() {
    assert_html(
        html! { (Doctype::Html5) p { "a" br; b { 1 } } hr {} script src="a.js"; my-card {} },
        r#"<!DOCTYPE html><p>a<br><b>1</b></p><hr><script src="a.js"></script><my-card></my-card>"#,
    );
}

#[test]
fn shorthand_and_class_attribute_join() {
    let (size, row) = ("big", 7);
    assert_html(
        html! { p #intro .lead.col-6 title="t" ."w-1/2" .(size) class="x" {} .note #{"row-" (row)} {} },
        r#"<p id="intro" class="lead col-6 w-1/2 big x" title="t"></p><div class="note" id="row-7"></div>"#,
    );
}

#[test]
fn conditional_classes_leave_no_stray_space_or_empty_attribute() {
    let item = |a: bool, b: bool| html! { i.a[a].b[b] {} u.x.a[a] {} };
    assert_html(item(false, false), r#"<i></i><u class="x"></u>"#);
    assert_html(item(false, true), r#"<i class="b"></i><u class="x"></u>"#);
    assert_html(
        item(true, true),
        r#"<i class="a b"></i><u class="x a"></u>"#,
    );
}

#[test]
fn boolean_and_optional_attributes_can_be_absent() {
    let input = |on: bool, value: Option<String>| {
        html! { input required checked[on] disabled=(on) value=[value] aria-busy=(on) role="x"[on]; }
    };
    assert_html(input(false, None), r#"<input required aria-busy="false">"#);
    assert_html(
        input(true, Some("0".into())),
        r#"<input required checked disabled value="0" aria-busy="true" role="x">"#,
    );
}

#[test]
fn names_may_hold_dashes_colons_and_keywords() {
    assert_html(
        html! { label for="a" data-row-2=3 hx-on::load="go()" "@click.once"="n++" { svg viewBox="0 0 1 1" { use xlink:href="#i"; } } },
        r##"<label for="a" data-row-2="3" hx-on::load="go()" @click.once="n++"><svg viewBox="0 0 1 1"><use xlink:href="#i"></use></svg></label>"##,
    );
}

#[test]
fn spread_attributes_are_escaped_by_their_names() {
    let map = BTreeMap::from([("href", "javascript:x"), ("onclick", "x()")]);
    let list = [(String::from("data-n"), 1)];
    assert_html(
        html! { a ..(&map) id="a" ..(&list) {} },
        r#"<a id="a" href="about:invalid#blocked" onclick="&quot;x()&quot;" data-n="1"></a>"#,
    );
}

#[test]
fn spread_refuses_bad_and_repeated_names() {
    let error = |name: &str| html! { a id="a" ..([(name, "")]) {} }.render().unwrap_err();
    assert_eq!(
        error("a b").message(),
        r#""a b" cannot be an attribute's name"#
    );
    assert_eq!(
        error("ID").message(),
        "this element already has the attribute `ID`"
    );
}

#[test]
fn control_flow_works_as_in_rust() {
    let numbers = [None, Some(1), Some(2), Some(30)];
    let page = html! {
        @for (index, number) in numbers.iter().enumerate() {
            @let next = index + 1;
            i title={ @if next == 1 { "first" } @else { (next) } } {
                @if let Some(n) = number && *n > 9 { "big" } @else if index == 0 { "none" }
                @match number {
                    Some(1 | 30) => b { "!" },
                    Some(n) if *n == 2 => { "two" (n) }
                    _ => {}
                }
            }
        }
    };
    assert_html(
        page,
        r#"<i title="first">none</i><i title="2"><b>!</b></i><i title="3">two2</i><i title="4">big<b>!</b></i>"#,
    );
}

#[test]
fn let_ends_with_its_element() {
    let n = 1;
    assert_html(html! { p { @let n = n + 1; (n) } (n) }, "<p>2</p>1");
}

#[test]
fn values_of_many_types_are_written() {
    let (none, some) = (None::<&str>, Some(Markup::raw("<hr>")));
    let items: Vec<_> = (1..3).map(|n| html! { li { (n) } }).collect();
    assert_html(
        html! { (i64::MIN) " " (1.5) ('<') (Ipv4Addr::LOCALHOST) (none) (some) (items) },
        "-9223372036854775808 1.5&lt;127.0.0.1<hr><li>1</li><li>2</li>",
    );
}

fn card(title: impl Html, children: impl Html) -> impl Html {
    html! { section { h2 { (title) } (children) } }
}

#[test]
fn children_and_markup_arguments_borrow_from_their_caller() {
    let name = String::from("A&B");
    assert_html(
        html! { @card(&name) { (name) } (card(html! { b { (name) } }, "x")) },
        "<section><h2>A&amp;B</h2>A&amp;B</section><section><h2><b>A&amp;B</b></h2>x</section>",
    );
}

#[test]
fn ref_leaves_variables_with_their_owner() {
    let name = String::from("a");
    assert_html(html! { ref; (name) }, "a");
    assert_html(html! { (name) }, "a");
}

#[test]
fn component_can_call_itself() {
    fn nest(depth: u8) -> impl Html {
        html! { @if depth > 0 { i { (nest(depth - 1)) } } }
    }
    assert_html(nest(2), "<i><i></i></i>");
}

#[test]
fn question_mark_fails_the_render_at_its_place() {
    let number = |text: &'static str| html! { p { (text.parse::<u8>()?) } };
    assert_html(number("7"), "<p>7</p>");
    let error = number("x").render().unwrap_err();
    assert_eq!(error.message(), "invalid digit found in string");
    assert!(blamed(&error, include_str!("syntax.rs")).starts_with("text.parse"));
}

#[test]
fn link_outside_a_view_is_an_error_at_its_place() {
    let error = html! { a href=(url("home")) {} }.render().unwrap_err();
    assert!(error.message().starts_with("a link needs a view"));
    assert!(blamed(&error, include_str!("syntax.rs")).starts_with("(url("));
}

#[test]
fn helpers_load_styles_and_scripts() {
    assert_html(
        html! { (stylesheet("/a.css")) (javascript("/a.js")) },
        r#"<link rel="stylesheet" href="/a.css"><script src="/a.js" defer></script>"#,
    );
}
