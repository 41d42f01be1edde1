//! Oriel's own dialect: places, bare links, the sanitiser and plain text.

use std::cell::Cell;

use oriel::markdown::{Markdown, MarkdownView};
use oriel::view::{ErrorKind, Format, Result, Source, Stash, Steering, Views};

use super::{MARKDOWN, has, render};
use crate::harness::{Dice, grows_linearly, holds};
use crate::{folder, views_in};

fn two_texts(dice: &mut Dice) -> [String; 2] {
    [(); 2].map(|()| MARKDOWN.text(dice, 12))
}

#[test]
fn links_and_headings_are_found_where_they_stand_whatever_is_around_them() {
    let seen = Cell::new(0);
    let cases = holds(3000, two_texts, |[before, after]| {
        let head = format!("a\n\n{before}\n\n## Mark\n\n");
        let line = Source::new("", &head).text().matches('\n').count() + 1;
        let Some(page) = render(
            &Markdown::new(),
            &format!("{head}see [it](target)\n\n{after}"),
        ) else {
            return;
        };
        for heading in page.headings() {
            let first = page.text()[heading.offset()..].split_whitespace().next();
            assert!(heading.text().starts_with(first.unwrap()));
        }
        // Noise that opens a fence or a comment swallows the link.
        if let Some(link) = page.references().iter().find(|link| link.url() == "target") {
            assert_eq!(link.place().to_string(), format!("a.md:{line}:5"));
            let moved = page.html_with_links(|link| (link.url() == "target").then(|| "new".into()));
            assert_eq!(
                moved.as_str(),
                page.html().as_str().replace("\"target\"", "\"new\"")
            );
            seen.set(seen.get() + 1);
        }
    });
    assert!(seen.get() > cases / 2, "{seen:?}");
}

#[test]
fn no_untrusted_text_yields_a_script() {
    holds(800, two_texts, |[before, after]| {
        let text = format!("{before}[a](javascript:b) <img src=c onerror=d>{after}");
        match Markdown::new().render_untrusted(&text) {
            Ok(html) => assert!(!has(
                html.as_str(),
                "script, [onerror], [href^='javascript:']"
            )),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Limit),
        }
    });
}

#[test]
fn untrusted_text_may_give_a_tag_only_so_many_attributes() {
    for (tag, attribute) in [
        ("<p", " a#"),
        ("<p", " a# = 'b c'"),
        ("<p ", "a#=''"),
        ("</p", " a#"),
    ] {
        let clean = |count: usize| {
            let attributes = (0..count).map(|n| attribute.replace('#', &n.to_string()));
            Markdown::new().render_untrusted(&format!("{tag}{}>", String::from_iter(attributes)))
        };
        assert!(clean(256).is_ok(), "{attribute}");
        assert_eq!(clean(257).unwrap_err().kind(), ErrorKind::Limit);
    }
}

fn views() -> Views {
    let home = folder(&[("templates/a.md", "")]);
    views_in(&home)
        .view("markdown", MarkdownView::new())
        .build()
        .unwrap()
}

fn plain(views: &Views, text: &str) -> Result<String> {
    let mut stash = Stash::new();
    stash.set("markdown", text.to_owned());
    let page = views.render(
        "oriel/markdown",
        &stash,
        Steering::new().format(Format::TEXT),
    )?;
    page.into_string()
}

#[test]
fn any_text_has_a_plain_form() {
    let views = views();
    holds(
        1500,
        |dice| MARKDOWN.text(dice, 15),
        |text| match plain(&views, &format!("first\n\n{text}")) {
            Ok(plain) => assert!(plain.starts_with("first"), "{plain}"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Limit),
        },
    );
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦> ⟧⟦a\n⟧",
        "⟦- ⟧⟦a\n⟧",
        "⟦# a\n⟧",
        "⟦www._⟧",
        "⟦a.@⟧",
        "http://a.b⟦);⟧",
        "⟦[^№]⟧\n\n⟦[^№]: a\n⟧",
        "⟦!!! note\n    a\n⟧",
        "⟦:a\n⟧",
        "⟦> ⟧",
        "⟦<a href=b>⟧c⟦</a>⟧",
        "<p ⟦a№=b ⟧>",
        "⟦*a*{⟧",
        "<div>⟦&eacute;⟧",
    ];
    let views = views();
    grows_linearly(MARKDOWN, &shapes, |text| {
        drop((Markdown::new().render_untrusted(text), plain(&views, text)));
    });
}
