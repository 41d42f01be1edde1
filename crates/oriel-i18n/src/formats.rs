//! Numbers, money and dates, from ICU4X. Each formatter is made when it is first needed.

use std::sync::OnceLock;

use chrono::{Datelike, NaiveDateTime, Timelike};
use fixed_decimal::Decimal;
use icu_calendar::Gregorian;
use icu_datetime::FixedCalendarDateTimeFormatter;
use icu_datetime::fieldsets::{T, YMD, YMDT};
use icu_datetime::input::{Date, DateTime, Time};
use icu_datetime::options::Length;
use icu_decimal::DecimalFormatter;
use icu_decimal::options::GroupingStrategy;
use icu_locale_core::Locale;
use oriel_view::locale::hook::Parts;
use oriel_view::locale::{Style, tag};

type Lazy<F> = OnceLock<Option<Box<F>>>;
type Calendar<Fields> = FixedCalendarDateTimeFormatter<Gregorian, Fields>;

pub(crate) struct Formats {
    locale: Locale,
    /// Without separators between thousands, and with.
    numbers: [Lazy<DecimalFormatter>; 2],
    days: [Lazy<Calendar<YMD>>; 3],
    days_and_times: [Lazy<Calendar<YMDT>>; 3],
    times: Lazy<Calendar<T>>,
}

fn made<F, E>(lazy: &Lazy<F>, make: impl FnOnce() -> Result<F, E>) -> Option<&F> {
    lazy.get_or_init(|| make().ok().map(Box::new)).as_deref()
}

impl Formats {
    pub(crate) fn new(tag: &str) -> Self {
        let locale = tag::lineage(tag).find_map(|tag| tag.parse().ok());
        Self {
            locale: locale.unwrap_or(Locale::UNKNOWN),
            numbers: Default::default(),
            days: Default::default(),
            days_and_times: Default::default(),
            times: OnceLock::new(),
        }
    }

    pub(crate) fn number(&self, number: &Decimal, is_grouped: bool) -> Option<String> {
        let grouping = match is_grouped {
            true => GroupingStrategy::Auto,
            false => GroupingStrategy::Never,
        };
        let make = || DecimalFormatter::try_new((&self.locale).into(), grouping.into());
        Some(
            made(&self.numbers[usize::from(is_grouped)], make)?
                .format(number)
                .to_string(),
        )
    }

    pub(crate) fn money(&self, amount: &Decimal, currency: &str) -> Option<String> {
        #[cfg(feature = "money")]
        if let Some(written) = self.with_symbol(amount, currency) {
            return Some(written);
        }
        Some(format!("{}\u{a0}{currency}", self.number(amount, true)?))
    }

    #[cfg(feature = "money")]
    fn with_symbol(&self, amount: &Decimal, currency: &str) -> Option<String> {
        use icu_experimental::dimension::currency::formatter::CurrencyFormatter;

        let (locale, code) = (
            (&self.locale).into(),
            currency.to_ascii_lowercase().parse().ok()?,
        );
        let formatter = CurrencyFormatter::try_new_symbol(locale, code, Default::default()).ok()?;
        Some(formatter.format_fixed_decimal(amount).to_string())
    }

    pub(crate) fn moment(
        &self,
        clock: NaiveDateTime,
        parts: Parts,
        style: Style,
    ) -> Option<String> {
        let (month, day) = (clock.month() as u8, clock.day() as u8);
        let date = Date::try_new_gregorian(clock.year(), month, day).ok()?;
        let time = Time::try_new(clock.hour() as u8, clock.minute() as u8, 0, 0).ok()?;
        let (index, length) = match style {
            Style::Short => (0, Length::Short),
            Style::Long => (2, Length::Long),
            _ => (1, Length::Medium),
        };
        let (locale, fields) = ((&self.locale).into(), YMD::for_length(length));
        Some(match parts {
            Parts::Day => {
                let make = || Calendar::try_new(locale, fields);
                made(&self.days[index], make)?.format(&date).to_string()
            }
            Parts::Time => {
                let make = || Calendar::try_new(locale, T::hm());
                made(&self.times, make)?.format(&time).to_string()
            }
            Parts::Both => {
                let make = || Calendar::try_new(locale, fields.with_time_hm());
                let formatter = made(&self.days_and_times[index], make)?;
                formatter.format(&DateTime { date, time }).to_string()
            }
        })
    }
}
