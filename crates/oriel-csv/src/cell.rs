//! One value as a cell.

use std::borrow::Cow;

use serde_json::Value;

pub(crate) fn cell(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Number(number) => number.to_string().into(),
        other => inert(text(other)),
    }
}

fn text(value: &Value) -> Cow<'_, str> {
    let is_nested = |item: &Value| item.is_array() || item.is_object();
    match value {
        Value::Null => "".into(),
        Value::String(text) => text.into(),
        Value::Array(items) if !items.iter().any(is_nested) => {
            items.iter().map(text).collect::<Vec<_>>().join(", ").into()
        }
        other => other.to_string().into(),
    }
}

/// Puts `'` before text that a spreadsheet would run as a formula.
pub(crate) fn inert(text: Cow<'_, str>) -> Cow<'_, str> {
    match text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_negative_number(&text) {
        true => format!("'{text}").into(),
        false => text,
    }
}

/// A decimal serialises as text, so it is known by its digits.
fn is_negative_number(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    (text.strip_prefix('-')).is_some_and(|size| size.splitn(2, '.').all(is_digits))
}
