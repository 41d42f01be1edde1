//! Files of data, for templates.

use oriel_view::{Error, ErrorKind, Result, Source};
use serde_json::Value;

/// YAML or JSON, of any shape.
pub(crate) fn yaml(file: &Source) -> Result<Value> {
    if let Ok(json) = serde_json::from_str(file.text()) {
        return Ok(json);
    }
    let options = serde_saphyr::options! {
        strict_booleans: true,
        with_snippet: false,
        duplicate_keys: serde_saphyr::DuplicateKeyPolicy::LastWins,
    };
    serde_saphyr::from_str_with_options(file.text(), options).map_err(|cause| {
        let line = cause.location().map_or(1, |at| at.line() as usize);
        Error::new(ErrorKind::Syntax, cause).at(file.line(line))
    })
}

/// The rows of a table, the one with its headings first.
pub(crate) fn rows(file: &Source, delimiter: u8) -> Result<Vec<Vec<String>>> {
    let mut reader = csv::ReaderBuilder::new();
    reader
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    let rows = reader.from_reader(file.text().as_bytes()).into_records();
    rows.map(|row| Ok(row?.iter().map(str::to_owned).collect()))
        .collect::<Result<_, csv::Error>>()
        .map_err(|cause| Error::new(ErrorKind::Syntax, cause).at(file.line(1)))
}
