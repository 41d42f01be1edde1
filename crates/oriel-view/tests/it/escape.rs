use oriel_view::escape::{self, Attribute};

fn written(write: impl FnOnce(&mut String)) -> String {
    let mut out = String::new();
    write(&mut out);
    out
}

#[test]
fn html_escapes_five_characters_wherever_they_stand() {
    let (mut rng, letters) = (
        fastrand::Rng::with_seed(2),
        ['a', 'é', '土', '=', '?', '&', '<', '>', '"', '\''],
    );
    for _ in 0..2000 {
        let text: String = (0..rng.usize(..50))
            .map(|_| rng.choice(letters).unwrap())
            .collect();
        let pairs = [
            ('&', "&amp;"),
            ('<', "&lt;"),
            ('>', "&gt;"),
            ('"', "&quot;"),
            ('\'', "&#39;"),
        ];
        let wanted = pairs
            .iter()
            .fold(text.clone(), |text, (from, to)| text.replace(*from, to));
        assert_eq!(written(|out| escape::html(&text, out)), wanted);
    }
}

#[test]
fn xml_drops_what_it_cannot_hold() {
    assert_eq!(
        written(|out| escape::xml("a\x0b\x0c\0\t]]>", out)),
        "a\t]]&gt;"
    );
}

#[test]
fn urls_that_run_scripts_are_blocked() {
    for url in [
        "javascript:x",
        " JaVa\tScript:x",
        "vbscript:x",
        "data:text/html,x",
        "data:image/svg+xml,x",
    ] {
        assert_eq!(escape::safe_url(url), "about:invalid#blocked", "{url}");
    }
    for url in [
        "",
        "/a",
        "https://example.com",
        "mailto:a@example.com",
        "data:image/png;base64,a+b",
    ] {
        assert_eq!(escape::safe_url(url), url);
    }
}

#[test]
fn script_value_reads_back_and_cannot_end_its_element() {
    let text = "</script><!--'`${x}\u{2028}";
    let json = written(|out| escape::script(text, out).unwrap());
    assert!(!json.contains(['<', '\'', '`', '$', '\u{2028}']), "{json}");
    assert_eq!(serde_json::from_str::<String>(&json).unwrap(), text);
}

#[test]
fn attribute_is_escaped_as_its_name_demands() {
    for (name, value, wanted) in [
        ("title", "javascript:<", "javascript:&lt;"),
        ("HREF", "javascript:x", "about:invalid#blocked"),
        ("onClick", "a", "&quot;a&quot;"),
        ("style", "#fff;a(", "#fff\\3b a\\28 "),
        ("srcdoc", "<", "&amp;lt;"),
    ] {
        assert_eq!(
            written(|out| Attribute::of(name).escape(value, out).unwrap()),
            wanted
        );
    }
}
