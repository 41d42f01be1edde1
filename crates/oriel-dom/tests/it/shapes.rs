use oriel_dom::{DomView, Fill};
use oriel_view::{Result, Stash};
use serde_json::{Value, json};

use crate::{Site, filled, render, stash};

fn numbers(stash: &Stash) -> Result<&[u8]> {
    stash.get_slice("numbers")
}

fn number(row: Fill<u8>) -> Fill<u8> {
    row.itself(|element, n| element.text(n))
}

#[test]
fn items_take_the_samples_in_turn() {
    let striped = |items: Vec<u8>| {
        let html = "<ul><li class=odd>a</li><li class=even>b</li></ul>";
        filled(html, stash!(numbers: items), |page| {
            page.alternate("li", numbers, number)
        })
    };
    assert_eq!(
        striped(vec![1, 2, 3]).unwrap(),
        r#"<ul><li class="odd">1</li><li class="even">2</li><li class="odd">3</li></ul>"#
    );
    assert_eq!(striped(vec![]).unwrap(), "<ul></ul>");
}

#[test]
fn each_item_gets_both_of_a_pair() {
    let squares = |html| {
        filled(html, stash!(numbers: vec![2_u8, 3]), |page| {
            page.repeat_pair("dt, dd", numbers, number, |dd| {
                dd.itself(|dd, n| dd.text(n * n))
            })
        })
    };
    assert_eq!(
        squares("<dl><dt>a<dd>b<dt>c<dd>d</dl>").unwrap(),
        "<dl><dt>2</dt><dd>4</dd><dt>3</dt><dd>9</dd></dl>"
    );
    let error = squares("<dl><dt>a</dl>").unwrap_err().to_string();
    assert!(error.contains("no second match"), "{error}");
}

#[test]
fn an_attribute_names_the_field_to_show() {
    let book = json!({"title": "Q & A", "by": {"age": 41}, "series": null, "cover": "a.png"});
    let show = |html| {
        filled(html, stash!(book: book.clone()), |page| {
            page.fields("itemprop", |stash| stash.get::<Value>("book"))
        })
    };
    assert_eq!(
        show("<b itemprop=title>a</b><i itemprop=by.age>b</i><u itemprop=series.name>c</u><img itemprop=cover>")
            .unwrap(),
        concat!(
            r#"<b itemprop="title">Q &amp; A</b><i itemprop="by.age">41</i>"#,
            r#"<u itemprop="series.name"></u><img itemprop="cover" src="a.png">"#
        )
    );
    let error = show("<p>\n<b itemprop=titel>a</b>")
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("page.dom.html:2") && error.contains("`title`?"),
        "{error}"
    );
}

#[test]
fn content_is_wrapped_from_the_inside_out() {
    let page = filled("<p>a <i>b</i></p>", stash!(), |page| {
        page.select("p", |p, _| p.wrap_content("em").and(p.wrap_content("b")))
            .select("i", |i, _| i.text("c"))
    });
    assert_eq!(page.unwrap(), "<p><b><em>a <i>c</i></em></b></p>");
    for name in ["script", "a href", ""] {
        let page = filled("<p>a</p>", stash!(), |page| {
            page.select("p", move |p, _| p.wrap_content(name))
        });
        assert!(page.is_err(), "{name}");
    }
}

#[test]
fn what_has_become_empty_is_removed() {
    let html = "<ul> <li>a</li> </ul><p>b</p><hr>";
    let page = filled(html, stash!(numbers: Vec::<u8>::new()), |page| {
        page.repeat("li", numbers, number)
            .select("ul, p, hr", |element, _| element.remove_if_empty())
    });
    assert_eq!(page.unwrap(), "<p>b</p><hr>");
}

#[test]
fn files_may_have_another_extension() {
    let site = Site::new(&[("a.htm", "<p id=n>0</p>"), ("b.dom.html", "<p>")]);
    let views = site.views(DomView::new().extension("htm"));
    assert_eq!(
        render(&views, "a", stash!(n: 1)).unwrap(),
        "<p id=\"n\">1</p>"
    );
    let error = render(&views, "b", stash!()).unwrap_err().to_string();
    assert!(error.contains("no view has the template `b`"), "{error}");
}
