use oriel_view::Text;

use crate::views;

/// What was read, `-` for what was left alone, or the English of the refusal.
fn outcome(read: Result<Option<String>, Text>) -> String {
    read.map_or_else(
        |why| why.untranslated().into_owned(),
        |read| read.unwrap_or("-".into()),
    )
}

#[test]
fn a_number_is_read_only_where_it_has_one_meaning() {
    let views = views(&[]);
    for (tag, typed, expected) in [
        ("es", "12,50", "12.50"),
        ("es", "12.50", "12.50"),
        ("es", "0.125", "0.125"),
        ("es", "-1.234,5", "-1234.5"),
        ("es", "1.234.567", "1234567"),
        (
            "es",
            "1.234",
            "This can be read in two ways. Write 1234 or 1,234.",
        ),
        ("es", "1,234.5", "-"),
        ("es", "1.23,5", "-"),
        ("en", "1,234.5", "1234.5"),
        ("en", "1.234", "1.234"),
        ("en", "12,50", "-"),
        ("en", "1e3", "-"),
        ("fr", "1 234,5", "1234.5"),
        ("de-CH", "1'234.5", "1234.5"),
        ("ar", "١٢٫٥", "12.5"),
        ("ja", "１，２３４．５", "1234.5"),
    ] {
        let read = views.locale(tag).language().read_number(typed);
        assert_eq!(outcome(read), expected, "{typed} in {tag}");
    }
}

#[test]
fn a_day_is_read_in_the_languages_order() {
    let views = views(&[]);
    let two_ways = "This can be read in two ways. Write 2026-04-03 or 2026-03-04.";
    for (tag, typed, expected) in [
        ("es", "3/4/2026", "2026-04-03"),
        ("es", "2026-04-03", "2026-04-03"),
        ("es", "12/25/2026", "-"),
        ("es", "3/4/26", "-"),
        ("de", "3. 4. 2026", "2026-04-03"),
        ("en-US", "3/4/2026", "2026-03-04"),
        ("en-GB", "3/4/2026", "2026-04-03"),
        ("en", "3/4/2026", two_ways),
        ("en", "25/12/2026", "2026-12-25"),
        ("ja", "2026年4月3日", "2026-04-03"),
        ("ja", "3/4/2026", two_ways),
        ("ar", "٣/٤/٢٠٢٦", "2026-04-03"),
    ] {
        let read = views.locale(tag).language().read_day(typed);
        assert_eq!(outcome(read), expected, "{typed} in {tag}");
    }
}
