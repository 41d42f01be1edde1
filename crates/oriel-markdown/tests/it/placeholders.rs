use oriel_markdown::MarkdownView;
use oriel_view::{Format, Result, Stash, Views};
use serde_json::json;

use crate::{home, render, views};

fn filling(text: &str) -> Result<Views> {
    views(&home(&[("templates/mail.md", text)]), MarkdownView::new()).build()
}

fn fill(text: &str, format: Format, stash: &Stash) -> Result<String> {
    render(&filling(text)?, "mail", format, stash)
}

#[test]
fn placeholders_can_be_switched_off() {
    let views = views(
        &home(&[("templates/a.md", "{{ b }}")]),
        MarkdownView::new().placeholders(false),
    )
    .build()
    .unwrap();
    assert_eq!(
        render(&views, "a", Format::HTML, &Stash::new()).unwrap(),
        "<p>{{ b }}</p>\n"
    );
}

#[test]
fn values_come_from_keys_and_fields() {
    let mut stash = Stash::new();
    stash
        .set("name", "O'Neil < 2")
        .set("book", json!({"title": "*Dune*", "years": [1965]}));
    let text = "**{{name}}**: {{ book.title }}, `{{ book.years.0 }}` \\{{ name }} placeholder0z";
    assert_eq!(
        fill(text, Format::HTML, &stash).unwrap(),
        "<p><strong>O&#39;Neil &lt; 2</strong>: *Dune*, <code>1965</code> {{ name }} placeholder0z</p>\n"
    );
    assert_eq!(
        fill(text, Format::TEXT, &stash).unwrap(),
        "O'Neil < 2: *Dune*, 1965 {{ name }} placeholder0z\n"
    );
}

#[test]
fn a_value_is_a_whole_url_or_an_encoded_part_of_one() {
    let mut stash = Stash::new();
    stash
        .set("link", "https://a.org/?b=1&c=\"")
        .set("q", "x&y /z")
        .set("bad", " JavaScript:x()");
    let text = "[A]({{ link }}) [B](/find?q={{ q }}) [C]({{ bad }}) https://a.org/{{ q }}";
    let page = dom_query::Document::from(fill(text, Format::HTML, &stash).unwrap());
    let urls: Vec<_> = page
        .select("a")
        .iter()
        .map(|a| a.attr("href").unwrap().to_string())
        .collect();
    assert_eq!(
        urls,
        [
            "https://a.org/?b=1&c=%22",
            "/find?q=x%26y%20%2Fz",
            "about:invalid#blocked",
            "https://a.org/x%26y%20%2Fz"
        ]
    );
    assert_eq!(
        fill(text, Format::TEXT, &stash).unwrap(),
        "A <https://a.org/?b=1&c=%22> B <https://shop.example/find?q=x%26y%20%2Fz> \
         C <about:invalid#blocked> https://a.org/x%26y%20%2Fz\n"
    );
}

#[test]
fn a_missing_key_is_a_located_error() {
    let mut stash = Stash::new();
    stash.set("book", json!({"title": "Dune"}));
    for format in [Format::HTML, Format::TEXT] {
        assert_eq!(
            fill("---\na: b\n---\nRead {{ book.titel }}", format, &stash)
                .unwrap_err()
                .to_string(),
            "templates/mail.md:4:6: `book.titel` is not in the stash (did you mean `title`?)"
        );
    }
}

#[test]
fn places_that_escaping_cannot_protect_fail_the_start() {
    for text in [
        "<script>{{ a }}</script>",
        "<p onclick=\"{{ a }}\">",
        "<p title={{ a }}>",
        "<{{ a }}>",
        "<p {{ a }}=\"b\">",
    ] {
        let error = filling(text).unwrap_err().to_string();
        assert!(
            error.starts_with("templates/mail.md:1:") && error.contains("safely"),
            "{error}"
        );
    }
}

#[test]
fn a_heading_with_a_placeholder_gives_a_filled_title() {
    let views = filling("# Hi {{ name }}").unwrap();
    let out = views
        .render(
            "mail",
            Stash::new().set("name", "<Sam>"),
            &Default::default(),
        )
        .unwrap();
    assert_eq!(out.slot("title"), Some("Hi &lt;Sam&gt;"));
}
