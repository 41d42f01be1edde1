use std::fs::File;

use crate::support::{Folder, assert_has};

const FEED: &str = r#"{"feed": {"id": "urn:a", "title": "Salt & pepper", "description": "News",
    "link": "https://example.com/", "author": "Shop", "modified": "2026-01-02T03:04:05Z",
    "entries": [{"id": "urn:b", "title": "One", "link": "https://example.com/1",
                 "content": "<p>Hi</p>", "modified": "2026-01-02T03:04:05Z"}]}}"#;

#[test]
fn json_toml_and_yaml_give_the_same_page_with_dates_as_text() {
    let folder = Folder::with(&[
        ("page.html", "{{ name }} {{ shop.day }} {{ shop.land }}"),
        (
            "a.json",
            r#"{"name": "<é>", "shop": {"day": "2026-01-02", "land": "NO"}}"#,
        ),
        (
            "a.TOML",
            "name = '<é>'\n[shop]\nday = 2026-01-02\nland = 'NO'",
        ),
        ("a.yml", "name: <é>\nshop:\n  day: 2026-01-02\n  land: NO"),
    ]);
    let expected = "&lt;é&gt; 2026-01-02 NO";
    for data in ["a.json", "a.TOML", "a.yml"] {
        let line = format!("render page.html --data {data}");
        assert_eq!(folder.output(&line), expected, "{data}");

        let mut piped = folder.command("render page.html --data -");
        let piped = piped.stdin(File::open(folder.path(data)).unwrap()).output();
        assert_eq!(piped.unwrap().stdout, expected.as_bytes(), "{data}");

        let text = format!("\u{feff}{}", folder.read(data).replace('\n', "\r\n"));
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        folder.write(data, utf16);
        assert_eq!(folder.output(&line), expected, "{data} in UTF-16");
    }
}

#[test]
fn bad_data_is_reported_with_its_place() {
    let folder = Folder::with(&[
        ("page.html", ""),
        ("a.json", "{\n\"é\": nope}"),
        ("a.toml", "a = 1\nb = "),
        ("a.yaml", "a: 1\na: 2"),
        ("list.json", "[1]"),
    ]);
    for (data, message) in [
        ("a.json", "a.json:2:7: bad JSON"),
        ("a.toml", "a.toml:2:5: bad TOML"),
        ("a.yaml", "a.yaml:2:1: bad YAML"),
        ("list.json", "list.json: the data must be a map"),
        ("gone.json", "cannot read `gone.json`"),
    ] {
        let line = format!("render page.html --data {data}");
        assert_has(&folder.error(&line), message);
    }
}

#[test]
fn a_template_is_a_path_or_a_name_and_a_broken_neighbour_is_no_matter() {
    let folder = Folder::with(&[
        ("templates/base.html", "[{% block a %}{% endblock %}]"),
        (
            "templates/books/a.html",
            r#"{% extends "base.html" %}{% block a %}A{% endblock %}"#,
        ),
        ("templates/broken.html", "\n{{ unclosed"),
        (
            "elsewhere/b.html",
            r#"{% extends "base.html" %}{% block a %}A{% endblock %}"#,
        ),
    ]);
    let absolute = folder.path("templates/books/a.html");
    for line in [
        "render templates/books/a.html",
        "render books/a",
        "render books/a --root templates",
        "render books/a.html --root templates --view tera",
        "render templates/books/a.html --root ./templates/",
        "render elsewhere/b.html --root templates",
        "elsewhere/ render books/a --root ../templates",
        &format!("elsewhere/ render {}", absolute.display()),
    ] {
        assert_eq!(folder.output(line), "[A]", "{line}");
    }
    assert_has(&folder.error("render broken"), "templates/broken.html:2:");
    assert_has(&folder.error("render books/b"), "did you mean `books/a`");
    assert_has(&folder.error("render gone.html"), "no file `gone.html`");
    assert_has(&folder.error("render a --root gone"), "not a folder");
    assert_has(&folder.error("render"), "name a template");
}

#[test]
fn a_file_outside_any_root_reaches_its_neighbours_and_keeps_its_name_in_errors() {
    let folder = Folder::with(&[
        ("some/a.html", r#"{% include "b.html" %}"#),
        ("some/b.html", "B"),
        ("some/c.html", "{{ missing }}"),
    ]);
    assert_eq!(folder.output("render some/a.html"), "B");
    assert_has(
        &folder.error("render some/c.html"),
        "error: some/c.html:1:4:",
    );
    let mut piped = folder.command("render -");
    piped.stdin(File::open(folder.path("some/b.html")).unwrap());
    assert_eq!(piped.output().unwrap().stdout, b"B");
}

#[test]
fn the_extension_decides_what_is_escaped() {
    let folder = Folder::with(&[("a.json", r#"{"a": "<"}"#)]);
    for (file, expected) in [
        ("p.HTML", "&lt;"),
        ("p.html.tera", "&lt;"),
        ("q.tera", "&lt;"),
        ("p.svg", "&lt;"),
        ("p.txt", "<"),
        ("p.csv", "<"),
        ("p.md", "<"),
    ] {
        folder.write(&format!("{file}.d/{file}"), "{{ a }}");
        let line = format!("render {file}.d/{file} --view tera --data a.json");
        assert_eq!(folder.output(&line), expected, "{file}");
    }
}

#[test]
fn plain_html_is_filled_by_id() {
    let folder = Folder::with(&[
        ("a.dom.html", r#"<p id="a">Sample</p>"#),
        ("b.html", r#"<p id="a">Sample</p>"#),
        ("a.json", r#"{"a": "<"}"#),
    ]);
    for template in ["a.dom.html", "b.html --view dom"] {
        let page = folder.output(&format!("render {template} --data a.json"));
        assert_eq!(page, r#"<p id="a">&lt;</p>"#);
    }
}

#[test]
fn each_markdown_dialect_adds_to_the_one_before() {
    let folder = Folder::with(&[
        ("a.md", "# ~~A~~"),
        ("b.md", "---\nlayout: gone\n---\n{{ name }}"),
    ]);
    assert_eq!(
        folder.output("render --commonmark a.md"),
        "<h1>~~A~~</h1>\n"
    );
    assert_eq!(
        folder.output("render --gfm a.md"),
        "<h1><del>A</del></h1>\n"
    );
    assert_eq!(
        folder.output("render a.md"),
        "<h1 id=\"a\"><del>A</del></h1>\n"
    );
    for line in [
        "render b.md",
        "render b --root .",
        "render b --view markdown",
    ] {
        assert_eq!(folder.output(line), "<p>{{ name }}</p>\n", "{line}");
    }
}

#[test]
fn a_feed_is_atom_unless_its_data_says_otherwise() {
    let rss = FEED.replacen(r#""id""#, r#""format": "RSS 2.0", "id""#, 1);
    let folder = Folder::with(&[("atom.json", FEED), ("rss.json", &rss)]);
    let atom = folder.output("render --view feed --data atom.json");
    assert_has(&atom, "http://www.w3.org/2005/Atom");
    assert_has(&atom, "Salt &amp; pepper");
    assert_has(
        &folder.output("render --data rss.json"),
        "<rss version=\"2.0\"",
    );
}

#[test]
fn a_mail_fills_its_markdown_and_attaches_the_roots_file() {
    let data = r#"{"email": {"from": "shop@example.com", "to": ["sam@example.com"],
        "subject": "Hi", "template": "welcome", "attachments": ["terms.txt"]}, "name": "A < B"}"#;
    let folder = Folder::with(&[
        ("mail/welcome.md", "Dear {{ name }}"),
        ("mail/terms.txt", "right"),
        ("run/terms.txt", "wrong"),
        ("mail/a.json", data),
    ]);
    for line in [
        "run/ render --view mail --root ../mail --data ../mail/a.json",
        "render --view mail --data mail/a.json",
    ] {
        let mail = folder.output(line);
        for part in [
            "Subject: Hi\r\n",
            "Dear A < B",
            "Dear A &lt; B",
            "terms.txt",
        ] {
            assert_has(&mail, part);
        }
        assert!(
            mail.contains("\r\nright") || mail.contains("cmlnaHQ="),
            "{mail}"
        );
    }
}

#[test]
fn an_unquoted_number_serves_as_a_feeds_title() {
    let data = "feed: {title: 1984, link: 'https://example.com/', modified: 2026-01-02}";
    let folder = Folder::with(&[("feed.yaml", data)]);
    assert_has(
        &folder.output("render --data feed.yaml"),
        "<title>1984</title>",
    );
}

#[test]
fn pod_renders_from_its_own_file_from_a_module_and_by_name() {
    let folder = Folder::with(&[
        ("templates/tea.pod", "=pod\n\nB<{% tea>"),
        ("Tea.pm", "1;\n\n=pod\n\nB<{% tea>"),
        ("tea.pl", "=pod\n\nB<{% tea>\n\n=cut\n\n1;"),
        ("Bare.pm", "1;"),
    ]);
    for template in ["templates/tea.pod", "tea", "Tea.pm", "tea.pl --view pod"] {
        let shown = folder.output(&format!("render {template}"));
        assert_eq!(shown, "<p><b>{% tea</b></p>\n", "{template}");
    }
    assert_has(&folder.error("render Bare.pm"), "Bare.pm has no POD");
}
