use oriel_html::{Html, html, xml};

use crate::assert_html;

#[test]
fn children_add_and_remove_classes_and_the_last_value_wins() {
    let row = |stock: u8| {
        html! {
            tr.book.stocked title="old" hidden {
                td { (stock) }
                @if stock == 0 {
                    @unset .stocked hidden;
                    @set .sold-out.book title="first" data-stock=(stock);
                    @set title={ "none of " (stock) };
                }
            }
        }
    };
    assert_html(
        row(1),
        r#"<tr class="book stocked" title="old" hidden><td>1</td></tr>"#,
    );
    assert_html(
        row(0),
        r#"<tr class="sold-out book" title="none of 0" data-stock="0"><td>0</td></tr>"#,
    );
}

#[test]
fn a_class_that_the_caller_gave_can_be_removed() {
    let button = |classes: &'static str| html! { button class=(classes) { @unset .wide; } };
    assert_html(button("a wide b"), r#"<button class="a b"></button>"#);
    assert_html(button("wide"), "<button></button>");
}

#[test]
fn each_change_goes_to_the_nearest_element() {
    assert_html(
        html! { ul { @for n in 1..3 { li { (n) @set value=(n); } @set data-last=(n); } } pre { "\nx" @set .a; } },
        "<ul data-last=\"2\"><li value=\"1\">1</li><li value=\"2\">2</li></ul><pre class=\"a\">\n\nx</pre>",
    );
    assert_html(
        xml! { item { "a" @set done; } },
        r#"<item done="">a</item>"#,
    );
}

#[test]
fn late_values_are_escaped_as_early_ones_are() {
    let (url, text) = ("javascript:alert(1)", "\" onclick=\"x <é>");
    let early = html! { a href=(url) title=(text) onclick={ "f(" (text) ")" } .(text) {} };
    assert_html(
        html! { a { @set href=(url) title=(text) onclick={ "f(" (text) ")" } .(text); } },
        &early.render().unwrap(),
    );
}

#[test]
fn a_component_may_be_called_set() {
    fn set(children: impl Html) -> impl Html {
        html! { b { (children) } }
    }
    assert_html(html! { p { @set() { "a" } } }, "<p><b>a</b></p>");
}
