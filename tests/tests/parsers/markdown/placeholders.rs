//! `{{ name }}` in a file of the Markdown view.

use oriel::markdown::MarkdownView;
use oriel::view::{Result, Stash, Steering, Views};

use super::{MARKDOWN, MARKS, has};
use crate::harness::{Grammar, grows_linearly, holds, printable};
use crate::{assert_located, folder, views_in};

const TEMPLATE: Grammar = Grammar(&[
    MARKS,
    "{{ a }}¦{{ a }}¦{{a}}¦\\{{ a }}¦{{¦}}¦placeholder0z¦\
    ({{ a }})¦<p title=\"{{ a }}\">¦<a href='{{ a }}'>¦{{< b >}}¦{{< /b >}}¦{{< b \"{{ a }}\" />}}",
]);

fn views(text: &str) -> Result<Views> {
    let home = folder(&[("templates/page.md", text)]);
    views_in(&home)
        .view("markdown", MarkdownView::new())
        .build()
}

fn fill(views: &Views, value: &str) -> Result<String> {
    let mut stash = Stash::new();
    stash.set("a", value.to_owned());
    views
        .render("page", &stash, &Steering::new())?
        .into_string()
}

#[test]
fn no_value_becomes_markup() {
    let views = views("Hi {{ a }}, [go](/x \"{{ a }}\")").unwrap();
    holds(
        300,
        |dice| printable(&MARKDOWN.text(dice, 15)),
        |value| {
            let page = dom_query::Document::from(fill(&views, value).unwrap());
            assert_eq!(page.select("body *").length(), 2);
            assert_eq!(&*page.select("p").text(), format!("Hi {value}, go"));
            assert_eq!(&*page.select("a").attr("title").unwrap(), value);
        },
    );
}

#[test]
fn any_file_takes_a_value_as_text_or_is_refused_with_its_line() {
    holds(
        300,
        |dice| format!("a\n\n{}", TEMPLATE.text(dice, 10)),
        |text| match views(text).and_then(|views| fill(&views, "\"' onerror=b <img onerror=b>")) {
            Ok(html) => assert!(!has(&html, "[onerror]"), "{html:?}"),
            Err(error) => assert_located(&error, text),
        },
    );
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦{{ a }}\n⟧",
        "⟦{{a}}⟧",
        "⟦{{ ⟧",
        "⟦[a]({{ a }})⟧",
        "⟦{{< b >}}c{{< /b >}}⟧",
    ];
    grows_linearly(TEMPLATE, &shapes, |text| {
        drop(views(text).map(|views| fill(&views, "b")))
    });
}
