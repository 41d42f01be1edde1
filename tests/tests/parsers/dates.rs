//! Dates as people write them.

use chrono::{DateTime, Datelike, FixedOffset};
use oriel::view::{ErrorKind, date};

use crate::harness::{Dice, Grammar, grows_linearly, holds};

const DAYS: [&str; 13] = [
    "%Y-%m-%d",
    "%Y/%-m/%-d",
    "%Y.%m.%d",
    "%Y年%-m月%-d日",
    "%-d.%-m.%Y",
    "%-d %B %Y",
    "%d %b, %Y",
    "%d-%b-%Y",
    "%B %-d, %Y",
    "%b %-d %Y",
    "%A, %-d %B %Y",
    "%a, %b %-d, %Y",
    "%Y%m%d",
];
const TIMES: [&str; 5] = [
    "T%H:%M:%S",
    " %H:%M:%S%.3f",
    " %H:%M",
    ", %-I:%M %p",
    " %I:%M:%S %P",
];
const DATES: Grammar = Grammar(&[
    "2021-03-04¦2021-03-04¦Thu, 4 Mar ¦9999¦262142¦12¦31¦60¦03/04/¦-¦/¦.¦:¦,¦\
    T¦ ¦Z¦+¦+01¦-23:59¦−¦ 23:59:60¦ 10:30¦ pm¦March¦年¦月¦日¦GMT¦(¦)",
]);

/// A whole minute of the years 1001 to 9998, on the clocks of any zone.
fn moment(dice: &mut Dice) -> DateTime<FixedOffset> {
    let minute = -509_000_000 + dice.below(4_731_000_000) as i64;
    let offset = FixedOffset::east_opt((dice.below(105) as i32 - 48) * 900).unwrap();
    DateTime::from_timestamp(minute * 60, 0)
        .unwrap()
        .with_timezone(&offset)
}

#[test]
fn a_moment_is_read_back_from_any_usual_spelling() {
    let make = |dice: &mut Dice| {
        let format = [
            dice.pick(&DAYS),
            dice.pick(&TIMES),
            dice.pick(&["%:z", " %z"]),
        ];
        (moment(dice), format.concat())
    };
    holds(2000, make, |(moment, format)| {
        let read = date::parse(&moment.format(format).to_string()).unwrap();
        assert_eq!(read.to_rfc3339(), moment.to_rfc3339());
    });
}

#[test]
fn a_day_and_a_month_that_could_change_places_are_refused() {
    let make = |dice: &mut Dice| {
        (
            moment(dice).date_naive(),
            dice.pick(&["%d/%m/%Y", "%m-%d-%Y"]),
        )
    };
    holds(1000, make, |(day, format)| {
        let read = date::parse(&day.format(format).to_string());
        let is_plain = day.day() > 12 || day.day() == day.month();
        assert_eq!(
            read.ok().map(|it| it.date_naive()),
            is_plain.then_some(*day)
        );
    });
}

#[test]
fn any_text_is_a_date_that_survives_being_written_or_is_refused_by_name() {
    holds(
        3000,
        |dice| DATES.text(dice, 3),
        |text| match date::parse(text) {
            Ok(read) if read.year() > 9999 => {}
            Ok(read) => assert_eq!(date::parse(&read.to_rfc3339()).unwrap(), read),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Data);
                assert!(error.message().contains(text.trim()), "{error}");
            }
        },
    );
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦1⟧",
        "2021-03-04⟦ ⟧1",
        "2021-03-04 10:30:00.⟦1⟧",
        "4 Mar 2021 10:30 +0000 ⟦(⟧",
    ];
    grows_linearly(DATES, &shapes, |text| drop(date::parse(text)));
}
