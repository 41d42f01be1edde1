//! Files as people save them: encodings, front matter, titles and dates.

use oriel_markdown::{Document, Markdown};
use oriel_view::{ErrorKind, Source};

use crate::{document, html};

fn decoded(name: &str, bytes: &[u8]) -> Document {
    Markdown::new()
        .render(&Source::decode(name, bytes).unwrap())
        .unwrap()
}

fn day(page: &Document) -> String {
    page.date().unwrap().date_naive().to_string()
}

fn refusal(text: &str) -> String {
    Markdown::new()
        .render(&Source::new("page.md", text))
        .unwrap_err()
        .to_string()
}

#[test]
fn byte_order_mark_and_crlf_give_the_same_page() {
    for clean in [
        "+++\ntitle = \"Tea\"\n+++\nHot\n",
        "---\ntitle: Tea\n---\nHot\n",
    ] {
        let saved = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
        let page = decoded("page.md", saved.as_bytes());
        assert_eq!(
            (page.title(), page.html().as_str()),
            ("Tea", "<p>Hot</p>\n")
        );
    }
}

#[test]
fn utf16_and_windows_1252_keep_their_letters() {
    let utf16: Vec<u8> = "\u{feff}café"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [&utf16[..], b"caf\xe9"] {
        assert_eq!(decoded("page.md", bytes).html().as_str(), "<p>café</p>\n");
    }
}

#[test]
fn dashes_that_are_no_front_matter_hide_no_text() {
    assert_eq!(
        html("One\n\n---\nkey: two\n---\n\nThree"),
        "<p>One</p>\n<hr />\n<h2 id=\"key-two\">key: two</h2>\n<p>Three</p>\n"
    );
    assert_eq!(
        html("---\nOne\n\n---\nTwo"),
        "<hr />\n<p>One</p>\n<hr />\n<p>Two</p>\n"
    );
}

#[test]
fn nul_becomes_the_replacement_character() {
    let page = document("a\0 `\0` [b](c)");
    assert_eq!(page.first_paragraph(), "a\u{fffd} \u{fffd} b");
    assert_eq!(page.references()[0].place().column(), Some(8));
}

#[test]
fn empty_front_matter_is_left_out() {
    assert_eq!(html("---\n---\nText"), "<p>Text</p>\n");
}

#[test]
fn bad_front_matter_names_its_line() {
    for (text, start) in [
        ("---\ntitle: Tea\ntags: a: b\n---\n", "page.md:3:"),
        (
            "+++\ntitle = \"Tea\"\ndraft = maybe\n+++\n",
            "page.md:3:9: bad front matter",
        ),
        (
            "---\ntitle: Tea\n\nText",
            "page.md:1:1: bad front matter: it is never closed",
        ),
    ] {
        assert!(refusal(text).starts_with(start), "{}", refusal(text));
    }
}

#[test]
fn front_matter_is_read_as_it_was_meant() {
    let page =
        document("---\ntitle: 1.10\nDraft: yes\nlang: no\ntags: [a, 2]\nextra: {x: y}\n---\n");
    let front = page.front_matter();
    assert_eq!(page.title(), "1.10");
    assert_eq!(front.flag("draft"), Some(true));
    assert_eq!(front.text("lang").unwrap(), "no");
    assert_eq!(front.list("tags"), ["a", "2"]);
    assert_eq!(front.list("extra.x"), ["y"]);
}

#[test]
fn a_date_keeps_the_day_that_was_written() {
    for date in [
        "2009-03-27T00:00:00+00:00",
        "2009-03-27T23:30:00-08:00",
        "2009-03-27",
    ] {
        assert_eq!(
            day(&document(&format!("---\ndate: {date}\n---\n"))),
            "2009-03-27"
        );
        assert_eq!(
            day(&document(&format!("+++\ndate = {date}\n+++\n"))),
            "2009-03-27"
        );
    }
}

#[test]
fn an_ambiguous_date_is_a_located_warning_and_the_file_name_stands_in() {
    let page = decoded(
        "2021-04-03-tea.md",
        b"---\ntitle: Tea\ndate: 03/04/2021\n---\nHot",
    );
    assert_eq!(
        page.warnings()[0].to_string(),
        "2021-04-03-tea.md:3: the date `03/04/2021` is ambiguous: write 2021-03-04 or 2021-04-03"
    );
    assert_eq!(day(&page), "2021-04-03");
}

#[test]
fn a_date_that_toml_cannot_read_is_only_a_warning() {
    for date in ["03/04/2021", "2021-13-45"] {
        let page = document(&format!("+++\ntitle = \"Tea\"\ndate = {date}\n+++\n"));
        assert_eq!((page.title(), page.date()), ("Tea", None));
        assert!(page.warnings()[0].to_string().starts_with("page.md:3: "));
    }
}

#[test]
fn the_date_falls_back_to_the_folder_or_the_path() {
    assert_eq!(day(&decoded("2020-01-02-tea/index.md", b"")), "2020-01-02");
    assert_eq!(
        day(&document("+++\npath = \"blog/2024/07/25/tea\"\n+++\n")),
        "2024-07-25"
    );
    assert_eq!(
        document("+++\npath = \"2024/13/25/tea\"\n+++\n").date(),
        None
    );
}

#[test]
fn the_title_falls_back_to_the_first_heading_then_the_file_name() {
    assert_eq!(document("Hi\n\n## Q&A `now`\n# Later").title(), "Q&A now");
    assert_eq!(
        document("<h1 align=center>Tea &copy;</h1>").title(),
        "Tea ©"
    );
    assert_eq!(
        decoded("a/getting-started.md", b"Hi").title(),
        "Getting started"
    );
    assert_eq!(decoded("user_guide/README.md", b"Hi").title(), "User guide");
}

#[test]
fn references_know_their_place_and_can_be_rewritten() {
    let page = document(
        "---\na: b\n---\n!!! note\n\n    See [x](a.md).\n\n<p>\n<img src=b.png?c&amp;d>\n",
    );
    let found: Vec<_> = (page.references().iter())
        .map(|link| format!("{} {}", link.place(), link.url()))
        .collect();
    assert_eq!(found, ["page.md:6:9 a.md", "page.md:9:10 b.png?c&d"]);
    let html = page
        .html_with_links(|link| Some(format!("/{}", link.url())))
        .to_string();
    assert!(
        html.contains("<a href=\"/a.md\">") && html.contains("<img src=\"/b.png?c&amp;d\">"),
        "{html}"
    );
}

#[test]
fn limits_are_named_when_they_refuse() {
    assert!(html(&format!("{} a", ">".repeat(100))).contains("<p>a</p>"));
    assert_eq!(
        refusal(&">".repeat(50_000)),
        "page.md:1:101: the Markdown nests more than 100 levels deep (`max_depth`)"
    );
    for mark in ["> ", "- ", "1. "] {
        let text = mark.repeat(5000) + &"a\n".repeat(5000);
        assert!(refusal(&text).starts_with(&format!("page.md:1:{}:", mark.len() * 100 + 1)));
        assert!(html(&format!("```\n{text}```")).contains("a\na\n"));
    }
    assert_eq!(html(&"- ".repeat(5000)).trim(), "<hr />");
    let error = Markdown::new()
        .max_bytes(3)
        .render(&Source::new("a.md", "four"))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(
        error.to_string(),
        "a.md: 4 bytes of Markdown are over the limit of 3 (`max_bytes`)"
    );
}

#[test]
fn a_json_object_that_opens_a_file_is_front_matter() {
    let page = crate::document("{\n  \"title\": \"A }\",\n  \"draft\": true\n}\nBody");
    assert_eq!(
        (page.title(), page.html().as_str()),
        ("A }", "<p>Body</p>\n")
    );
    assert_eq!(page.place_of("draft").to_string(), "page.md:3");
    for text in ["{\"a\": 1} is JSON", "{{ name }}", "{\"a\"}"] {
        assert_eq!(crate::document(text).text().trim(), text);
    }
    let broken = oriel_view::Source::new("a.md", "\n{\"draft\": true,\n}");
    let error = oriel_markdown::Markdown::new().render(&broken).unwrap_err();
    assert_eq!(
        error.to_string(),
        "a.md:3:1: bad front matter: trailing comma"
    );
}

#[test]
fn a_number_in_front_matter_keeps_its_spelling() {
    for text in [
        "---\ntags: [3.10, a, 2]\nextra:\n  release: 1.20\n---\n",
        "+++\ntags = [3.10, 'a', 2]\nextra.release = 1.20\n+++\n",
        "{\"tags\": [3.10, \"a\", 2], \"extra\": {\"release\": 1.20}}\n",
    ] {
        let page = document(text);
        let front = page.front_matter();
        assert_eq!(front.list("tags"), ["3.10", "a", "2"], "{text}");
        assert_eq!(front.text("extra.release").unwrap(), "1.20", "{text}");
        assert_eq!(front.get("extra.release").unwrap().as_f64(), Some(1.2));
    }
}

#[test]
fn prose_about_drafts_is_no_damaged_front_matter() {
    for (text, shown) in [
        (
            "---\nNotes\n\nDraft: the second of three\n\n---\n",
            "the second",
        ),
        ("---\nnote: |\n  draft:true\n---\nText", "Text"),
    ] {
        assert!(html(text).contains(shown), "{text}");
    }
}
