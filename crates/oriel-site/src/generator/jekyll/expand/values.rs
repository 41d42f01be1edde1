//! Values, as Ruby reads, compares and prints them.

use std::borrow::Cow;
use std::cmp::Ordering;

use liquid_core::model::{ScalarCow, State};
use liquid_core::{Value, ValueView};
use oriel_view::{Error, ErrorKind, Result};

use super::run::Run;

pub(super) fn is_true(value: &Value) -> bool {
    !value.is_nil() && value.as_scalar().and_then(|scalar| scalar.to_bool()) != Some(false)
}

pub(super) fn is_text(value: &Value) -> bool {
    value.type_name() == "string"
}

/// A number as it is, a text as the number that it starts with, and all else as 0.
pub(super) fn number(value: &Value) -> Value {
    if as_number(value).is_some() {
        return value.clone();
    }
    let text = value
        .as_scalar()
        .map(ScalarCow::into_string)
        .unwrap_or_default();
    let text = text.trim();
    let digits = text.strip_prefix('-').unwrap_or(text);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    match text.parse::<f64>() {
        Ok(fraction) if rest.starts_with('.') && fraction.is_finite() => Value::scalar(fraction),
        _ => Value::scalar(text[..text.len() - rest.len()].parse::<i64>().unwrap_or(0)),
    }
}

pub(super) fn as_number(value: &Value) -> Option<f64> {
    value.as_scalar().filter(|_| !is_text(value))?.to_float()
}

pub(super) fn integer(value: &Value) -> i64 {
    let number = number(value);
    let exact = number.as_scalar().and_then(|scalar| scalar.to_integer());
    exact.unwrap_or_else(|| as_number(&number).unwrap_or(0.0) as i64)
}

pub(super) fn count(len: usize) -> Value {
    Value::scalar(i64::try_from(len).unwrap_or(i64::MAX))
}

/// Numbers have an order among themselves, and texts have.
fn compared(left: &Value, right: &Value) -> Option<Ordering> {
    match is_text(left) && is_text(right) {
        true => Some(left.to_kstr().as_str().cmp(&right.to_kstr())),
        false => Some(as_number(left)?.total_cmp(&as_number(right)?)),
    }
}

/// An order among all values, for sorting: first the numbers, then the rest by their text.
pub(super) fn order(left: &Value, right: &Value) -> Ordering {
    match (as_number(left), as_number(right)) {
        (Some(left), Some(right)) => left.total_cmp(&right),
        (None, None) => left.to_kstr().as_str().cmp(&right.to_kstr()),
        (left, right) => left.is_none().cmp(&right.is_none()),
    }
}

fn are_equal(left: &Value, right: &Value) -> bool {
    match (left, right) {
        // Without Rails, nothing answers to `blank`.
        (Value::State(state), other) | (other, Value::State(state)) => {
            let has_size = is_text(other) || other.is_array() || other.is_object();
            *state == State::Empty && has_size && other.query_state(State::Empty)
        }
        _ if left.type_name() == right.type_name() => left == right,
        _ => compared(left, right) == Some(Ordering::Equal),
    }
}

/// About how many bytes a copy of a value takes.
fn weight(value: &Value, depth: usize) -> Result<usize> {
    const DEEPEST: usize = 64;
    let sum = |values: &mut dyn Iterator<Item = &Value>| -> Result<usize> {
        values.map(|value| weight(value, depth + 1)).sum()
    };
    Ok(size_of::<Value>()
        + match value {
            _ if depth == DEEPEST => {
                let message = format!("this list nests more than {DEEPEST} levels deep");
                return Err(Error::new(ErrorKind::Limit, message));
            }
            Value::Array(items) => sum(&mut items.iter())?,
            Value::Object(fields) => sum(&mut fields.values())?,
            _ if is_text(value) => value.to_kstr().len(),
            _ => 0,
        })
}

impl Run<'_> {
    /// Counts a copy of a value against the limits.
    pub(super) fn weigh(&self, value: &Value) -> Result<()> {
        let bytes = weight(value, 0)?;
        self.job.admit(bytes).and_then(|()| self.job.charge(bytes))
    }

    /// What a row of keys leads to.
    pub(super) fn follow(&self, root: &Value, keys: &[ScalarCow<'_>]) -> Result<Value> {
        let Some((key, keys)) = keys.split_first().filter(|_| !root.is_nil()) else {
            return self.weigh(root).map(|()| root.clone());
        };
        self.job.charge(0)?;
        let name = key.to_kstr();
        let found = match (root, self.site.table(root)) {
            (_, Some(table)) => table.get(&name, self)?,
            (Value::Object(fields), _) => fields.get(name.as_str()).map(Cow::Borrowed),
            (Value::Array(items), _) => {
                let index = match &*name {
                    "first" => Some(0),
                    "last" => Some(-1),
                    _ => key.to_integer(),
                };
                let from_start = |index: i64| match index {
                    ..0 => items
                        .len()
                        .checked_sub(usize::try_from(index.unsigned_abs()).ok()?),
                    _ => usize::try_from(index).ok(),
                };
                (index.and_then(from_start)).and_then(|index| items.get(index).map(Cow::Borrowed))
            }
            _ => None,
        };
        let found = match (found, &*name) {
            (Some(found), _) => found,
            (None, "size") => Cow::Owned(count(self.size(root))),
            (None, "first") if root.is_object() => {
                Cow::Owned(self.items(root)?.into_iter().next().unwrap_or_default())
            }
            (None, _) => Cow::Owned(Value::Nil),
        };
        self.follow(&found, keys)
    }

    /// A field of an item, or `a.b` for one further in.
    pub(super) fn field(&self, item: &Value, name: &str) -> Result<Value> {
        self.follow(item, &Vec::from_iter(name.split('.').map(ScalarCow::new)))
    }

    pub(super) fn size(&self, value: &Value) -> usize {
        match (value, self.site.table(value)) {
            (_, Some(table)) => table.fields().len(),
            (Value::Array(items), _) => items.len(),
            (Value::Object(fields), _) => fields.len(),
            _ => value.to_kstr().chars().count(),
        }
    }

    /// The names and values of a map, in order.
    pub(super) fn fields(&self, value: &Value) -> Result<Vec<(String, Value)>> {
        let copy = |(name, value): (&str, &Value)| {
            self.weigh(value).map(|()| (name.into(), value.clone()))
        };
        match (value, self.site.table(value)) {
            (_, Some(table)) => table.fields().map(copy).collect(),
            (Value::Object(fields), _) => {
                let mut fields: Vec<_> = fields
                    .iter()
                    .map(|(name, value)| (name.as_str(), value))
                    .collect();
                fields.sort_by_key(|(name, _)| *name);
                fields.into_iter().map(copy).collect()
            }
            _ => Ok(Vec::new()),
        }
    }

    /// What a loop goes through: of a map, the pairs of name and value.
    pub(super) fn items(&self, value: &Value) -> Result<Vec<Value>> {
        let pair = |(name, value): (String, Value)| Value::array([Value::scalar(name), value]);
        Ok(match value {
            Value::Array(items) => items.clone(),
            Value::Object(_) => self.fields(value)?.into_iter().map(pair).collect(),
            _ if is_text(value) && self.size(value) > 0 => vec![value.clone()],
            _ => Vec::new(),
        })
    }

    pub(super) fn range(&self, first: &Value, last: &Value) -> Result<Vec<Value>> {
        let (first, last) = (integer(first), integer(last));
        let len = usize::try_from(last.saturating_sub(first).max(0)).unwrap_or(usize::MAX);
        self.job
            .charge(len.saturating_mul(size_of::<Value>() * 4))?;
        Ok((first..=last).map(Value::scalar).collect())
    }

    pub(super) fn compare(&self, left: &Value, operator: &str, right: &Value) -> Result<bool> {
        let is = |wanted: fn(Ordering) -> bool| compared(left, right).is_some_and(wanted);
        Ok(match operator {
            "==" => are_equal(left, right),
            "!=" | "<>" => !are_equal(left, right),
            "<" => is(Ordering::is_lt),
            ">" => is(Ordering::is_gt),
            "<=" => is(Ordering::is_le),
            ">=" => is(Ordering::is_ge),
            "contains" if !is_true(right) => false,
            "contains" => match left {
                Value::Array(items) => items.iter().any(|item| are_equal(item, right)),
                Value::Object(_) => {
                    (self.fields(left)?.iter()).any(|(name, _)| right.to_kstr() == **name)
                }
                _ => is_text(left) && left.to_kstr().contains(&self.text(right)?),
            },
            _ => is_true(left),
        })
    }

    /// A value as `{{ … }}` prints it.
    pub(super) fn text(&self, value: &Value) -> Result<String> {
        Ok(match value {
            Value::Array(items) => {
                (items.iter().map(|item| self.text(item))).collect::<Result<_>>()?
            }
            Value::Object(_) if self.site.is_page(value) => {
                self.text(&self.field(value, "content")?)?
            }
            Value::Object(_) => self.json(value)?.to_string(),
            _ if value.type_name() == "fractional number" => {
                // Ruby counts in decimals, where 0.1 and 0.2 make 0.3.
                let rounded = format!("{:.14e}", as_number(value).unwrap_or_default());
                format!("{:?}", rounded.parse::<f64>().unwrap_or_default())
            }
            _ => value.to_kstr().into_string(),
        })
    }

    /// A page's neighbour is only its URL, since pages lead to each other.
    pub(super) fn json(&self, value: &Value) -> Result<serde_json::Value> {
        let inner = |value: &Value, name: &str| match ["next", "previous"].contains(&name)
            && self.site.is_page(value)
        {
            true => self.json(&self.field(value, "url")?),
            false => self.json(value),
        };
        self.job.charge(0)?;
        match value {
            Value::Array(items) => items.iter().map(|item| self.json(item)).collect(),
            Value::Object(_) => (self.fields(value)?.into_iter())
                .map(|(name, value)| inner(&value, &name).map(|value| (name, value)))
                .collect::<Result<serde_json::Map<_, _>>>()
                .map(Into::into),
            _ => Ok(serde_json::to_value(value).unwrap_or_default()),
        }
    }
}
