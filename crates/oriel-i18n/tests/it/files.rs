use std::fs;

use oriel_view::t;

use crate::{build, home};

#[test]
fn a_file_reads_alike_however_it_was_saved() {
    let clean = "# Saludos\nhi =\n    ¡Hola,\n    señora!\n";
    let windows = clean.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    let saved: [Vec<u8>; 6] = [
        clean.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.replace('\n', "\r").into(),
        windows.chars().map(|c| c as u8).collect(),
    ];
    for bytes in saved {
        let views = build(&home(&[("locales/ES.FTL", bytes)]), &[], false).unwrap();
        assert_eq!(views.locale("es").text(&t("hi")), "¡Hola,\nseñora!");
    }
}

#[test]
fn development_reads_a_saved_file_again_and_outlives_a_broken_one() {
    let home = home(&[("locales/en.ftl", "hi = Hello")]);
    let views = build(&home, &[], true).unwrap();
    let english = views.locale("en");
    assert_eq!(english.text(&t("hi")), "Hello");

    fs::write(home.path().join("locales/en.ftl"), "broken\nhi = Good day").unwrap();
    views.refresh();
    assert_eq!(english.text(&t("hi")), "Good day");
    let refusal = build(&home, &[], false).unwrap_err().to_string();
    assert!(refusal.starts_with("locales/en.ftl:1:"), "{refusal}");
}

#[test]
fn what_cannot_be_used_stops_the_start_and_is_named() {
    let deep = format!("a = {}", "{".repeat(100_000));
    for (name, content, setting, expected) in [
        (
            "locales/messages.ftl",
            "",
            ("i18n.default", "en"),
            "locales/messages.ftl: `messages` is not a language",
        ),
        (
            "locales/en.ftl",
            &deep,
            ("i18n.default", "en"),
            "locales/en.ftl:1:37: braces and brackets nest",
        ),
        (
            "locales/en.ftl",
            "",
            ("i18n.default", "English"),
            "`i18n.default`: \"English\" is not a language",
        ),
        (
            "locales/en.ftl",
            "",
            ("i18n.time_zone", "Madrid"),
            "`i18n.time_zone`: \"Madrid\" is not a zone",
        ),
    ] {
        let refusal = build(&home(&[(name, content)]), &[setting], false).unwrap_err();
        assert!(refusal.to_string().starts_with(expected), "{refusal}");
    }
}
