//! Rows to bytes, a batch at a time.

use std::borrow::Cow;

use csv::{Terminator, Writer, WriterBuilder};
use oriel_view::{Error, ErrorKind, Result, did_you_mean};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::cell::{cell, inert};

/// Without it, Excel reads the file in a legacy encoding.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Pairs of a row's field and its heading.
#[derive(Clone)]
pub(crate) struct Columns(pub(crate) Vec<(String, String)>);

pub(crate) struct Sheet {
    columns: Vec<(String, String)>,
    /// The action named the columns, so a row's other fields are left out on purpose.
    are_named: bool,
    has_begun: bool,
    rows: usize,
}

impl Sheet {
    pub(crate) fn new(columns: Option<&Columns>) -> Self {
        Self {
            columns: columns.map(|columns| columns.0.clone()).unwrap_or_default(),
            are_named: columns.is_some(),
            has_begun: false,
            rows: 0,
        }
    }

    /// The next part of the file. The first begins with the headings.
    pub(crate) fn write(&mut self, rows: &[Value]) -> Result<Vec<u8>> {
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        let start = if is_first { BYTE_ORDER_MARK } else { "" };
        let mut out = (WriterBuilder::new().terminator(Terminator::CRLF))
            .flexible(true)
            .from_writer(Vec::from(start));
        if is_first {
            self.settle_columns(rows)?;
            if !self.columns.is_empty() {
                record(
                    &mut out,
                    self.columns
                        .iter()
                        .map(|(_, heading)| inert(heading.into())),
                )?;
            }
        }
        for row in rows {
            self.rows += 1;
            match row {
                Value::Object(fields) => record(&mut out, self.cells(fields)?),
                Value::Array(items) => record(&mut out, items.iter().map(cell)),
                single => record(&mut out, [cell(single)]),
            }?;
        }
        out.into_inner()
            .map_err(|cause| Error::other(cause.into_error()))
    }

    fn settle_columns(&mut self, rows: &[Value]) -> Result<()> {
        let mut fields = Map::new();
        for name in rows.iter().filter_map(Value::as_object).flat_map(Map::keys) {
            fields.entry(name).or_insert(Value::Null);
        }
        if !self.are_named {
            self.columns = fields
                .keys()
                .map(|name| (name.clone(), name.clone()))
                .collect();
        }
        match self
            .columns
            .iter()
            .find(|(name, _)| !fields.contains_key(name))
        {
            Some((name, _)) if !fields.is_empty() => {
                let hint = did_you_mean(name, fields.keys());
                let message = format!("the rows have no field `{name}` for that CSV column{hint}");
                Err(Error::new(ErrorKind::Data, message))
            }
            _ => Ok(()),
        }
    }

    fn cells<'a>(&self, fields: &'a Map<String, Value>) -> Result<Vec<Cow<'a, str>>> {
        let values: Vec<_> = self
            .columns
            .iter()
            .map(|(name, _)| fields.get(name))
            .collect();
        if !self.are_named && values.iter().flatten().count() < fields.len() {
            let message = format!(
                "row {} has a field that the first rows lack, and so no CSV column; give every \
                 row the same fields",
                self.rows
            );
            return Err(Error::new(ErrorKind::Data, message));
        }
        Ok(values
            .into_iter()
            .map(|value| value.map(cell).unwrap_or_default())
            .collect())
    }
}

fn record<'a>(
    out: &mut Writer<Vec<u8>>,
    cells: impl IntoIterator<Item = Cow<'a, str>>,
) -> Result<()> {
    for cell in cells {
        out.write_field(&*cell).map_err(Error::other)?;
    }
    out.write_record(None::<&str>).map_err(Error::other)
}

/// By way of text, since `to_value` would widen `0.1_f32` to `0.10000000149011612`.
pub(crate) fn to_value(data: &impl Serialize) -> Result<Value> {
    (serde_json::to_string(data).and_then(|json| serde_json::from_str(&json)))
        .map_err(|cause| Error::new(ErrorKind::Data, format!("cannot write CSV: {cause}")))
}
