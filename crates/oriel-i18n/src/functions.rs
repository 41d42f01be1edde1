//! Numbers in messages, and Fluent's functions `NUMBER` and `DATETIME`.

use std::convert::Infallible;
use std::sync::Arc;

use fixed_decimal::{Decimal, SignedRoundingMode, UnsignedRoundingMode};
use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::types::{FluentNumber, FluentNumberOptions, FluentNumberStyle};
use fluent_bundle::{FluentArgs, FluentResource, FluentValue};
use intl_memoizer::Memoizable;
use intl_memoizer::concurrent::IntlLangMemoizer;
use oriel_view::locale::Style;
use oriel_view::locale::hook::Parts;
use unic_langid::LanguageIdentifier;

use crate::formats::Formats;

pub(crate) const NAMES: [&str; 2] = ["DATETIME", "NUMBER"];

/// Fluent's numbers are `f64`, which holds this many decimal digits exactly.
const DIGITS: usize = 15;

pub(crate) fn add_to(bundle: &mut FluentBundle<Arc<FluentResource>>, tag: &str) {
    let formats = Formats::new(tag);
    bundle.set_formatter(Some(write_number));
    // The bundle is still empty, so neither name is taken.
    let _ = bundle.add_function("NUMBER", number);
    let _ = bundle.add_function("DATETIME", move |values, options| {
        date_time(&formats, values, options).map_or(FluentValue::Error, Into::into)
    });
}

/// The number, with its decimal places, unless Fluent would lose a digit of it.
pub(crate) fn exactly(number: &str) -> Option<FluentNumber> {
    let digits = number.strip_prefix('-').unwrap_or(number);
    let is_plain = digits.bytes().all(|b| b.is_ascii_digit() || b == b'.');
    (is_plain && digits.len() <= DIGITS).then(|| number.parse().ok())?
}

fn number<'a>(values: &[FluentValue<'a>], options: &FluentArgs<'_>) -> FluentValue<'a> {
    let mut number = match values {
        [FluentValue::Number(number)] => number.clone(),
        // Tera has exact numbers only as text.
        [FluentValue::String(text)] if let Some(number) = exactly(text) => number,
        [other] => return other.clone(),
        _ => return FluentValue::Error,
    };
    number.options.merge(options);
    let FluentNumberOptions {
        minimum_fraction_digits: least,
        maximum_fraction_digits: most,
        ..
    } = &mut number.options;
    *most = most.map(|most| most.min(DIGITS));
    *least = least.map(|least| least.min(most.unwrap_or(DIGITS)));
    // Now, so that the plural is that of the number as it is shown.
    if let Some(rounded) = as_shown(&number).and_then(|shown| shown.to_string().parse().ok()) {
        number.value = rounded;
    }
    number.into()
}

fn as_shown(number: &FluentNumber) -> Option<Decimal> {
    let (value, options) = (number.value, &number.options);
    let mut shown = match value.fract() == 0.0 && value.abs() < 1e15 {
        true => Decimal::from(value as i64),
        false => value.to_string().parse().ok()?,
    };
    if let Some(most) = options.maximum_fraction_digits {
        let half_up = SignedRoundingMode::Unsigned(UnsignedRoundingMode::HalfExpand);
        shown.round_with_mode(-(most as i16), half_up);
        shown.absolute.trim_end();
    }
    if let Some(least) = options.minimum_fraction_digits {
        shown.absolute.pad_end(-(least.min(DIGITS) as i16));
    }
    if let Some(least) = options.minimum_integer_digits {
        shown.absolute.pad_start(least.min(DIGITS) as i16);
    }
    Some(shown)
}

fn write_number(value: &FluentValue<'_>, memoizer: &IntlLangMemoizer) -> Option<String> {
    let FluentValue::Number(number) = value else {
        return None;
    };
    let (shown, options) = (as_shown(number)?, &number.options);
    let write = |formats: &Formats| match (options.style, &options.currency) {
        (FluentNumberStyle::Currency, Some(currency)) => formats.money(&shown, currency),
        _ => formats.number(&shown, options.use_grouping),
    };
    memoizer.with_try_get((), write).ok()?
}

impl Memoizable for Formats {
    type Args = ();
    type Error = Infallible;

    fn construct(language: LanguageIdentifier, (): ()) -> Result<Self, Infallible> {
        Ok(Self::new(&language.to_string()))
    }
}

fn date_time(
    formats: &Formats,
    values: &[FluentValue<'_>],
    options: &FluentArgs<'_>,
) -> Option<String> {
    let [FluentValue::String(text)] = values else {
        return None;
    };
    let Ok(clock) = text.parse() else {
        return Some(text.to_string());
    };
    let style = match options.get("dateStyle") {
        Some(FluentValue::String(name)) => Some(Style::named(name).unwrap_or(Style::Long)),
        _ => None,
    };
    let parts = match (style, options.get("timeStyle")) {
        (_, None) => Parts::Day,
        (None, Some(_)) => Parts::Time,
        (Some(_), Some(_)) => Parts::Both,
    };
    formats.moment(clock, parts, style.unwrap_or_default())
}
