//! The filters for lists, whose items may be pages and other tables.

use std::collections::{HashMap, HashSet};

use liquid_core::{Object, Value, ValueView};
use oriel_view::Result;

use super::super::markup::variable;
use super::super::values::{count, integer, is_text, is_true, order};
use super::Call;

/// `None` if the filter is none of these.
pub(super) fn apply(call: &Call<'_>) -> Result<Option<Value>> {
    let Call { run, input, .. } = *call;
    let list = || match input {
        Value::Array(items) => items.clone(),
        Value::Nil => Vec::new(),
        one => vec![one.clone()],
    };
    let items = match call.name {
        "first" => return Ok(Some(run.field(input, "first")?)),
        "last" => return Ok(Some(run.field(input, "last")?)),
        "join" => return joined(call, &flat(list()), &call.text_or(0, " ")?).map(Some),
        "array_to_sentence_string" => return sentence(call, list()).map(Some),
        "find" | "find_exp" => {
            return Ok(Some(selected(call)?.into_iter().next().unwrap_or_default()));
        }
        "where" | "where_exp" => selected(call)?,
        "group_by" | "group_by_exp" => grouped(call, run.items(input)?)?,
        "sort" | "sort_natural" => sorted(call, run.items(input)?)?,
        "reverse" => flat(list()).into_iter().rev().collect(),
        "map" => keys(call, &flat(list()))?,
        "concat" => [flat(list()), run.items(call.argument(0))?].concat(),
        "compact" => kept(call, flat(list()), |key| !key.is_nil())?,
        "uniq" => {
            let mut seen = HashSet::new();
            kept(call, flat(list()), |key| {
                seen.insert(key.source().to_string())
            })?
        }
        _ if !input.is_array() => return Ok(None),
        "push" => [list(), vec![call.argument(0).clone()]].concat(),
        "unshift" => [vec![call.argument(0).clone()], list()].concat(),
        "shift" => list().into_iter().skip(call.count_or(0, 1)).collect(),
        "pop" => (list().into_iter())
            .take(run.size(input).saturating_sub(call.count_or(0, 1)))
            .collect(),
        "slice" => slice(call, list()),
        // The same each time, so that a page does not change by itself.
        "sample" if call.count_or(0, 1) == 1 => return Ok(Some(run.field(input, "first")?)),
        "sample" => list().into_iter().take(call.count_or(0, 1)).collect(),
        _ => return Ok(None),
    };
    Ok(Some(Value::Array(items)))
}

fn flat(items: Vec<Value>) -> Vec<Value> {
    let spread = |item| match item {
        Value::Array(inner) => flat(inner),
        one => vec![one],
    };
    items.into_iter().flat_map(spread).collect()
}

pub(super) fn slice<T>(call: &Call<'_>, items: Vec<T>) -> Vec<T> {
    let start = integer(call.argument(0));
    let distance = usize::try_from(start.unsigned_abs()).unwrap_or(usize::MAX);
    let start = if start < 0 {
        items.len().checked_sub(distance)
    } else {
        Some(distance)
    };
    (items
        .into_iter()
        .skip(start.unwrap_or(usize::MAX))
        .take(call.count_or(1, 1)))
    .collect()
}

fn joined(call: &Call<'_>, items: &[Value], glue: &str) -> Result<Value> {
    call.run.job.admit(items.len().saturating_mul(glue.len()))?;
    let texts: Result<Vec<_>> = items.iter().map(|item| call.run.text(item)).collect();
    Ok(Value::scalar(texts?.join(glue)))
}

fn sentence(call: &Call<'_>, mut items: Vec<Value>) -> Result<Value> {
    let glue = if items.len() > 2 { ", " } else { " " };
    if let [_, .., last] = &mut items[..] {
        *last = Value::scalar(format!(
            "{} {}",
            call.text_or(0, "and")?,
            call.run.text(last)?
        ));
    }
    joined(call, &items, glue)
}

/// For each item, what the arguments ask about: a field, an expression, or else the item itself.
fn keys(call: &Call<'_>, items: &[Value]) -> Result<Vec<Value>> {
    let (run, name) = (call.run, call.text(0)?);
    let code = match call.name {
        "where_exp" | "find_exp" => format!("{{% if {} %}}yes{{% endif %}}", call.text(1)?),
        "group_by_exp" => format!("{{{{ {} }}}}", call.text(1)?),
        _ if name.is_empty() => return Ok(items.to_vec()),
        _ => return items.iter().map(|item| run.field(item, &name)).collect(),
    };
    let (program, name) = (run.compile(&code)?, variable(&name));
    let written = |item: &Value| {
        let mut out = Vec::new();
        run.with_variable(&name, item.clone(), || {
            run.program(program.clone(), &mut out)
        })?;
        Ok(Value::scalar(String::from_utf8_lossy(&out).into_owned()))
    };
    items.iter().map(written).collect()
}

fn kept(
    call: &Call<'_>,
    items: Vec<Value>,
    mut keeps: impl FnMut(&Value) -> bool,
) -> Result<Vec<Value>> {
    let keyed = keys(call, &items)?.into_iter().zip(items);
    Ok(keyed
        .filter(|(key, _)| keeps(key))
        .map(|(_, item)| item)
        .collect())
}

fn selected(call: &Call<'_>) -> Result<Vec<Value>> {
    let items = match call.input {
        Value::Object(_) => (call
            .run
            .fields(call.input)?
            .into_iter()
            .map(|(_, value)| value))
        .collect(),
        input => call.run.items(input)?,
    };
    let (wanted, text) = (call.argument(1), call.text(1)?);
    kept(call, items, |key| match (key, wanted) {
        _ if call.name.ends_with("_exp") => !key.to_kstr().is_empty(),
        _ if call.arguments.len() == 1 => is_true(key),
        (_, Value::Nil) => key.is_nil(),
        (_, Value::State(_)) => key.to_kstr().is_empty(),
        (Value::Array(several), _) => several.iter().any(|one| one.to_kstr() == *text),
        _ => !key.is_nil() && key.to_kstr() == *text,
    })
}

fn grouped(call: &Call<'_>, items: Vec<Value>) -> Result<Vec<Value>> {
    let (mut groups, mut places) = (Vec::<(String, Vec<Value>)>::new(), HashMap::new());
    for (key, item) in keys(call, &items)?.iter().zip(items) {
        let name = call.run.text(key)?;
        let place = *places.entry(name.clone()).or_insert(groups.len());
        groups.extend((place == groups.len()).then(|| (name, Vec::new())));
        groups[place].1.push(item);
    }
    let describe = |(name, items): (String, Vec<Value>)| {
        let fields = [
            ("name", Value::scalar(name)),
            ("size", count(items.len())),
            ("items", Value::Array(items)),
        ];
        Value::Object(Object::from_iter(
            fields.map(|(name, value)| (name.into(), value)),
        ))
    };
    Ok(groups.into_iter().map(describe).collect())
}

fn sorted(call: &Call<'_>, items: Vec<Value>) -> Result<Vec<Value>> {
    let is_natural = call.name == "sort_natural";
    let comparable = |key: Value| match key.to_kstr().trim().parse::<f64>() {
        _ if is_natural && !key.is_nil() => Value::scalar(key.to_kstr().to_lowercase()),
        // A field that looks like a number is one.
        Ok(number) if is_text(&key) && !call.arguments.is_empty() && number.is_finite() => {
            Value::scalar(number)
        }
        _ => key.clone(),
    };
    let nil_is_last = is_natural || call.text(1)? == "last";
    let mut keyed: Vec<_> = keys(call, &items)?
        .into_iter()
        .map(comparable)
        .zip(items)
        .collect();
    keyed.sort_by(|(a, _), (b, _)| {
        let place = |key: &Value| key.is_nil() == nil_is_last;
        place(a).cmp(&place(b)).then_with(|| order(a, b))
    });
    Ok(keyed.into_iter().map(|(_, item)| item).collect())
}
