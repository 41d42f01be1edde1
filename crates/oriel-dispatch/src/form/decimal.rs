//! Exact numbers in forms.

use std::any::type_name;
use std::fmt::Display;

use oriel_view::{Text, t};
use rust_decimal::Decimal;

use super::messages;

/// By name, since a visitor's value need not be `'static`.
pub(super) fn is_decimal<T>() -> bool {
    type_name::<T>() == type_name::<Decimal>()
}

/// The number, or a message. `Decimal` alone would read `1_0`, and round what is too long.
pub(super) fn parse(text: &str) -> Result<Decimal, Text> {
    let text = text.trim();
    if text.parse::<f64>().is_err() || !text.contains(|c: char| c.is_ascii_digit()) {
        return Err(messages::not_a_number("1234.50"));
    }
    let number = match text.split_once(['e', 'E']) {
        Some((digits, _)) => Decimal::from_str_exact(digits).and(Decimal::from_scientific(text)),
        None => Decimal::from_str_exact(text),
    };
    number.map_err(|_| t("oriel-digits").or("Use at most 28 digits."))
}

/// Lets `#[validate(range(…))]` check a `Decimal`, wherever it is in scope. The derive calls a
/// method of this name, and the validator's own trait cannot be implemented here.
pub trait DecimalRange {
    /// Whether it is within the bounds, which are numbers of any one type.
    fn validate_range<B: Display>(
        &self,
        min: Option<B>,
        max: Option<B>,
        exclusive_min: Option<B>,
        exclusive_max: Option<B>,
    ) -> bool;
}

impl DecimalRange for Decimal {
    fn validate_range<B: Display>(
        &self,
        min: Option<B>,
        max: Option<B>,
        exclusive_min: Option<B>,
        exclusive_max: Option<B>,
    ) -> bool {
        let holds = |bound: Option<B>, test: fn(&Self, &Self) -> bool| {
            bound
                .is_none_or(|bound| parse(&bound.to_string()).is_ok_and(|bound| test(self, &bound)))
        };
        holds(min, Self::ge)
            && holds(max, Self::le)
            && holds(exclusive_min, Self::gt)
            && holds(exclusive_max, Self::lt)
    }
}
