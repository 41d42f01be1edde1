use oriel_dom::DomView;
use oriel_view::{ErrorKind, Markup, asset, url};
use serde::Serialize;

use crate::{Site, filled, render, stash};

#[derive(Serialize)]
struct Book {
    title: &'static str,
    authors: Vec<&'static str>,
}

fn book(title: &'static str, authors: &[&'static str]) -> Book {
    let authors = authors.to_vec();
    Book { title, authors }
}

#[test]
fn text_and_markup_replace_the_sample_in_every_match() {
    let page = filled("<h1>A <i>b</i></h1><p>1</p><p>2</p>", stash!(), |page| {
        page.select("p", |p, _| p.text("<x>"))
            .select("h1", |h1, _| h1.markup(&Markup::raw("<b>c</b>")))
    });
    let expected = "<h1><b>c</b></h1><p>&lt;x&gt;</p><p>&lt;x&gt;</p>";
    assert_eq!(page.unwrap(), expected);
}

#[test]
fn attributes_are_set_added_and_removed_and_the_last_change_wins() {
    let html = r#"<a id="a" class="x y" title="t" hidden>b</a>"#;
    let page = filled(html, stash!(), |page| {
        page.select("a", |a, _| {
            a.attr("TITLE", "new")?;
            a.attr("lang", "de")?;
            a.attr("lang", "fr")?;
            a.remove_attr("id")?;
            a.flag("hidden", false)?;
            a.flag("download", true)?;
            a.class("x", false)?;
            a.class("z", true)?;
            a.class("y", true)
        })
    });
    let expected = r#"<a class="z y" TITLE="new" lang="fr" download>b</a>"#;
    assert_eq!(page.unwrap(), expected);
}

#[test]
fn links_go_to_the_attribute_that_the_element_uses() {
    let page = filled("<a href=x>a</a><form></form><img>", stash!(), |page| {
        page.select("a, form", |e, _| e.link(url("books/show").param("a/b")))
            .select("img", |img, _| img.link(asset("a.png")))
    });
    assert_eq!(
        page.unwrap(),
        r#"<a href="/books/a%2Fb">a</a><form action="/books/a%2Fb"></form><img src="/static/a.png">"#
    );
}

#[test]
fn removing_an_element_drops_the_changes_inside_it() {
    let page = filled("<p><b>1</b></p><i>2</i>", stash!(), |page| {
        page.select("p", |p, _| p.remove())
            .select("b, i", |e, _| e.text(3))
    });
    assert_eq!(page.unwrap(), "<i>3</i>");
}

#[test]
fn one_of_several_is_kept() {
    let choose = |choice: usize| {
        filled("<b>in</b><i>low</i><u>out</u>", stash!(n: choice), |page| {
            page.keep_one(["b", "i", "u"], |stash| stash.get("n").copied())
        })
    };
    assert_eq!(choose(1).unwrap(), "<i>low</i>");
    let error = choose(3).unwrap_err();
    assert_eq!(
        error.message(),
        "`keep_one` has 3 selectors, so none is at 3"
    );
}

fn table(books: Vec<Book>) -> String {
    let html =
        "<table><tr><th>T</th><td><i>A</i> <i>B</i></td></tr><tr><td>spare</td></tr></table>";
    let page = filled(html, stash!(books: books), |page| {
        page.select("th", |th, _| th.attr("scope", "row")).repeat(
            "tr",
            |stash| stash.get_slice::<Book>("books"),
            |row| {
                row.select("th", |th, book| th.text(book.title))
                    .itself(|tr, book| tr.class("anonymous", book.authors.is_empty()))
                    .repeat(
                        "i",
                        |book| Ok(&book.authors),
                        |author| author.itself(|i, name| i.text(name)),
                    )
            },
        )
    });
    page.unwrap()
}

#[test]
fn rows_repeat_and_nest_and_share_earlier_changes() {
    assert_eq!(
        table(vec![book("a&b", &["x", "y", "z"]), book("c", &[])]),
        "<table><tbody>\
         <tr><th scope=\"row\">a&amp;b</th><td><i>x</i> <i>y</i> <i>z</i> </td></tr>\
         <tr class=\"anonymous\"><th scope=\"row\">c</th><td> </td></tr>\
         </tbody></table>"
    );
}

#[test]
fn an_empty_list_leaves_no_sample() {
    assert_eq!(table(Vec::new()), "<table><tbody></tbody></table>");
}

#[test]
fn samples_under_different_parents_are_separate_lists() {
    let html = "<ul><li>a</li><li>b</li></ul><ol><li>c</li></ol>";
    let page = filled(html, stash!(n: vec![1, 2]), |page| {
        page.repeat(
            "li",
            |stash| stash.get_slice::<i32>("n"),
            |row| row.itself(|li, n| li.text(n)),
        )
    });
    let expected = "<ul><li>1</li><li>2</li></ul><ol><li>1</li><li>2</li></ol>";
    assert_eq!(page.unwrap(), expected);
}

#[test]
fn a_selector_that_matches_nothing_fails_the_start_and_names_both_places() {
    let line = line!() + 2;
    let error = filled("<h1 class=title></h1>", stash!(), |page| {
        page.select(".titel", |h1, _| h1.remove())
    });
    assert_eq!(
        error.unwrap_err().to_string(),
        format!(
            "{}:{line}:14: the selector `.titel` matches nothing in templates/page.dom.html \
             (did you mean `.title`?)",
            file!()
        )
    );
}

#[test]
fn check_finds_every_fault_without_data() {
    let site = Site::new(&[
        ("page.dom.html", "<b></b>\n <li></li>"),
        ("sound.dom.html", "<b></b>"),
    ]);
    let view = DomView::new()
        .page("page", |page| {
            page.select("li[", |li, _| li.remove())
                .keep_one(["b", "#gone"], |_| Ok(0))
                .repeat(
                    "li",
                    |stash| stash.get_slice::<u8>("n"),
                    |row| row.select("b", |b, _| b.remove()),
                )
        })
        .page("pages", |page| page)
        .page("sound", |page| page.layout("frame"));
    let views = site.builder(view).development(true).build().unwrap();
    let faults = views.check();
    assert_eq!(
        faults.iter().map(|f| f.message()).collect::<Vec<_>>(),
        [
            "`li[`, for templates/page.dom.html, is not a CSS selector",
            "the selector `#gone` matches nothing in templates/page.dom.html",
            "the selector `b` matches nothing in the `<li>` at templates/page.dom.html:2:2",
            "the template `pages` has no file `pages.dom.html` (did you mean `page`?)",
            "no view has the template `frame` as html",
        ]
    );
    assert!(faults.iter().all(|f| f.place().unwrap().file() == file!()));
    let error = render(&views, "page", stash!()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Syntax);
}

#[test]
fn an_error_in_a_rule_points_at_its_element() {
    let html = "<!doctype html>\n<p title='<'>é <b>x</b><br>";
    let error = filled(html, stash!(title: "a"), |page| {
        page.select("b", |b, stash| b.text(stash.get_str("titel")?))
    });
    let error = error.unwrap_err().to_string();
    assert!(error.starts_with("templates/page.dom.html:2:16: `titel` is not in the stash"));

    let error = filled(html, stash!(), |page| page.select("br", |br, _| br.text(1)));
    assert_eq!(
        error.unwrap_err().to_string(),
        "templates/page.dom.html:2:24: a `<br>` cannot take content; set an attribute instead"
    );
}
