use chrono::{DateTime, Utc};
use oriel_view::locale::number;
use oriel_view::{Text, Views, t};

use crate::{build, home, views};

fn say(views: &Views, tag: &str, text: Text) -> String {
    views.locale(tag).text(&text).into_owned()
}

#[test]
fn a_message_falls_back_from_region_to_language_to_default_to_its_id() {
    let views = views(&[
        ("locales/en.ftl", "a = en\nb = en\nc = en"),
        ("locales/pt/shop.ftl", "a = pt\nb = pt"),
        ("locales/pt_br.ftl", "a = BR"),
    ]);
    let said = ["a", "b", "c", "d"].map(|id| say(&views, "pt-BR", t(id)));
    assert_eq!(said, ["BR", "pt", "en", "d"]);
}

#[test]
fn a_message_that_falls_back_keeps_its_own_plurals() {
    let english = "books = { $n ->\n [one] one book\n *[other] { $n } books\n}";
    let views = views(&[("locales/en.ftl", english), ("locales/ja.ftl", "")]);
    assert_eq!(say(&views, "ja", t("books").with("n", 1)), "one book");
    assert_eq!(
        say(&views, "en", t("books").with("n", number("1.0"))),
        "1.0 books"
    );
    assert_eq!(say(&views, "en", t("books")), "{$n} books");
}

#[test]
fn attributes_terms_and_selectors_work() {
    let english = "-shop = Oriel\nwelcome = Welcome to { -shop }\n  .short = Hi";
    let arabic =
        "welcome = مرحبًا في { -shop }\nsent = { $who ->\n [female] أرسلت\n *[other] أرسل\n}.";
    let views = views(&[("locales/en.ftl", english), ("locales/ar.ftl", arabic)]);
    assert_eq!(say(&views, "ar", t("welcome")), "مرحبًا في Oriel");
    assert_eq!(say(&views, "ar", t("welcome.short")), "Hi");
    assert_eq!(
        views.locale("ar").prose(&t("sent").with("who", "female")),
        "أرسلت."
    );
}

#[test]
fn only_prose_has_marks_and_only_round_what_runs_the_other_way() {
    let views = views(&[
        ("locales/en.ftl", "hi = Hi, { $name }!"),
        ("locales/he.ftl", "hi = שלום, { $name }!"),
    ]);
    for (tag, name, prose) in [
        ("en", "Sam", "Hi, Sam!"),
        ("en", "שרה", "Hi, \u{2068}שרה\u{2069}!"),
        ("he", "שרה", "שלום, שרה!"),
        ("he", "Sam", "שלום, \u{2068}Sam\u{2069}!"),
    ] {
        let (locale, text) = (views.locale(tag), t("hi").with("name", name));
        assert_eq!(locale.prose(&text), prose);
        assert_eq!(
            locale.text(&text),
            prose.replace(['\u{2068}', '\u{2069}'], "")
        );
    }
}

#[test]
fn oriels_words_are_replaced_by_the_application_and_stay_english_under_another_default() {
    let home = home(&[("locales/fr.ftl", "oriel-required = Obligatoire !")]);
    let views = build(&home, &[("i18n.default", "es")], false).unwrap();
    let said =
        ["fr", "es", "it", "en-GB"].map(|tag| say(&views, tag, t("oriel-required").or("Fill")));
    assert_eq!(
        said,
        [
            "Obligatoire !",
            "Rellena este campo.",
            "Rellena este campo.",
            "Fill"
        ]
    );
}

#[test]
fn number_and_datetime_take_their_options() {
    let views = views(&[(
        "locales/de.ftl",
        "plain = { $n }\n\
         cents = { NUMBER($n, minimumFractionDigits: 2, maximumFractionDigits: 2) }\n\
         year = { NUMBER($n, useGrouping: \"false\") }\n\
         wild = { NUMBER($n, minimumFractionDigits: 9999) ->\n [one] a\n *[other] b\n}\n\
         due = { DATETIME($at, dateStyle: \"long\") }, { DATETIME($at, timeStyle: \"short\") }",
    )]);
    let with = |id, n| say(&views, "de", t(id).with("n", number(n)));
    assert_eq!(with("plain", "1234.50"), "1.234,50");
    assert_eq!(
        with("plain", "12345678901234567890.25"),
        "12.345.678.901.234.567.890,25"
    );
    assert_eq!(with("plain", "NaN"), "NaN");
    assert_eq!(with("cents", "2.345"), "2,35");
    assert_eq!(with("year", "2026"), "2026");
    assert_eq!(with("wild", "1.5"), "b");

    let berlin = views.locale("de").in_time_zone("Europe/Berlin").unwrap();
    let written = "2026-03-04T23:30:00Z";
    let at: DateTime<Utc> = written.parse().unwrap();
    for due in [t("due").with("at", at), t("due").with("at", written)] {
        assert_eq!(berlin.text(&due), "5. März 2026, 00:30");
    }
}

#[test]
fn a_reader_gets_the_nearest_language_on_offer() {
    let tags = ["en", "pt-BR", "zh-Hans", "zh-Hant", "es", "es-MX"];
    let list = format!("{tags:?}");
    let views = build(
        &home(&[("README", "")]),
        &[("i18n.languages", &list)],
        false,
    )
    .unwrap();
    let nearest = [
        "PT", "pt_pt", "zh-TW", "zh-CN", "es-mx", "es-AR", "ja", "", "\"<",
    ];
    assert_eq!(
        nearest.map(|tag| views.locale_for(tag).tag()),
        [
            "pt-BR", "pt-BR", "zh-Hant", "zh-Hans", "es-MX", "es", "en", "en", "en"
        ]
    );
    assert_eq!(views.locale("pt-br").name(), "Português (BR)");
    assert_eq!(
        ["ar-EG", "az-Arab", "ks-Deva"].map(|tag| views.locale(tag).dir()),
        ["rtl", "rtl", "ltr"]
    );
}

#[test]
fn oriels_words_end_in_english_under_a_default_that_it_does_not_speak() {
    let views = build(&home(&[("README", "")]), &[("i18n.default", "it")], false).unwrap();
    let said = ["it", "nl", "de"].map(|tag| say(&views, tag, t("oriel-account-sign-in")));
    assert_eq!(said, ["Sign in", "Sign in", "Anmelden"]);
}
