//! Numbers and days as a reader types them, in their own language.

use chrono::NaiveDate;
use oriel::i18n::Fluent;
use oriel::view::locale::number;
use oriel::view::{Locale, Views};

use crate::harness::{Dice, Grammar, grows_linearly, holds};

const TAGS: [&str; 14] = [
    "en", "es", "fr", "de", "de-CH", "pt", "ja", "ar", "ar-EG", "fa", "hi", "he", "sv", "my",
];
const TYPED: Grammar = Grammar(&["1¦12¦345¦2026¦٣¦５¦.¦,¦-¦+¦−¦/¦’¦٫¦٬¦，¦\u{202f}¦\u{200f}¦年¦e"]);

fn locales() -> [Locale; 14] {
    let home = crate::folder(&[("locales/en.ftl", "")]);
    let views: Views = crate::views_in(&home)
        .translator(Fluent::new())
        .build()
        .unwrap();
    TAGS.map(|tag| views.locale(tag))
}

#[test]
fn whatever_is_written_is_read_back_or_refused_and_never_misread() {
    let locales = locales();
    let make = |dice: &mut Dice| {
        let whole = dice.roll().cast_signed() % 10_i64.pow(1 + dice.below(11) as u32);
        format!("{whole}{}", dice.pick(&["", ".5", ".25", ".125"]))
    };
    holds(100, make, |plain| {
        for locale in &locales {
            let (tag, written) = (locale.tag(), locale.prose(&number(plain)).into_owned());
            match locale.language().read_number(&written) {
                Ok(read) => assert_eq!(read.as_ref(), Some(plain), "{written} in {tag}"),
                Err(_) => assert_eq!(written.replace('.', ""), *plain, "{tag}"),
            }
        }
    });
}

#[test]
fn whatever_is_read_has_as_many_digits_as_were_typed() {
    let locales = locales();
    let digits = |text: &str| text.matches(char::is_numeric).count();
    holds(
        500,
        |dice| TYPED.text(dice, 4),
        |typed| {
            for language in locales.iter().map(Locale::language) {
                if let Ok(Some(read)) = language.read_number(typed) {
                    assert!(read.is_ascii() && digits(&read) == digits(typed), "{read}");
                }
                if let Ok(Some(day)) = language.read_day(typed) {
                    assert!(day.parse::<NaiveDate>().is_ok(), "{day}");
                }
            }
        },
    );
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let [english, ..] = locales();
    grows_linearly(TYPED, &["⟦1⟧", "1⟦,234⟧", "⟦1/⟧"], |typed| {
        drop((
            english.language().read_number(typed),
            english.language().read_day(typed),
        ));
    });
}
