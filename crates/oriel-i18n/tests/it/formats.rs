use chrono::{DateTime, NaiveDate, Utc};
use oriel_view::locale::{Style, date, date_time, money, number, time};

use crate::{build, home, views};

#[test]
fn numbers_keep_their_digits_and_take_the_languages_separators() {
    let views = views(&[]);
    for (tag, expected) in [
        ("en", "-1,234,567.50"),
        ("es", "-1.234.567,50"),
        ("es-MX", "-1,234,567.50"),
        ("fr", "-1\u{202f}234\u{202f}567,50"),
        ("hi", "-12,34,567.50"),
        ("ar-EG", "-١٬٢٣٤٬٥٦٧٫٥٠"),
    ] {
        assert_eq!(views.locale(tag).text(&number("-1234567.50")), expected);
    }
}

#[test]
fn money_has_a_symbol_with_the_feature_and_else_its_code() {
    let expected = match cfg!(feature = "money") {
        true => ["€1,234.50", "1.234,50\u{a0}€"],
        false => ["1,234.50\u{a0}EUR", "1.234,50\u{a0}EUR"],
    };
    let (views, price) = (views(&[]), money("1234.50", "EUR"));
    assert_eq!(
        ["en", "de"].map(|tag| views.locale(tag).text(&price).into_owned()),
        expected
    );
    assert_eq!(
        views.locale("de").text(&money("1.5", "gold")),
        "1,5\u{a0}gold"
    );
}

#[test]
fn days_are_written_by_language_and_style() {
    let (views, day) = (views(&[]), NaiveDate::from_ymd_opt(2026, 3, 4).unwrap());
    for (tag, style, expected) in [
        ("en", Style::Medium, "Mar 4, 2026"),
        ("en-GB", Style::Long, "4 March 2026"),
        ("es", Style::Long, "4 de marzo de 2026"),
        ("de", Style::Short, "04.03.26"),
        ("ja", Style::Long, "2026年3月4日"),
        ("ar", Style::Medium, "04/03/2026"),
    ] {
        assert_eq!(views.locale(tag).text(&date(day).style(style)), expected);
    }
    let with_english = date(day).or("the fourth");
    assert_eq!(views.locale("en").text(&with_english), "the fourth");
    assert_eq!(views.locale("de").text(&with_english), "04.03.2026");
    assert_eq!(
        views.locale("de").text(&date(NaiveDate::MAX)),
        "+262142-12-31"
    );
}

#[test]
fn a_time_is_in_the_readers_zone_else_the_configured_one_else_names_its_own() {
    let at: DateTime<Utc> = "2026-07-04T23:30:00Z".parse().unwrap();
    assert_eq!(views(&[]).locale("de").text(&time(at)), "23:30 UTC");

    let views = build(
        &home(&[("README", "")]),
        &[("i18n.time_zone", "Europe/Berlin")],
        false,
    )
    .unwrap();
    let german = views.locale("de");
    assert_eq!(german.text(&date_time(at)), "05.07.2026, 01:30");
    assert_eq!(german.text(&time(at.naive_utc())), "23:30");
    assert_eq!(
        german.in_time_zone("Asia/Tokyo").unwrap().text(&time(at)),
        "08:30"
    );
    assert!(german.in_time_zone("Mars/Olympus").is_err());
}
