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

/// The rows of a table, the one with its headings first. Empty rows are left out.
pub(crate) fn rows(file: &Source, usual: u8) -> Result<Vec<Vec<String>>> {
    let (delimiter, text) = dialect(file.text(), usual);
    let mut reader = csv::ReaderBuilder::new();
    reader
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true);
    let is_empty = |row: &csv::StringRecord| row.iter().all(|cell| cell.trim().is_empty());
    let rows = reader.from_reader(text.as_bytes()).into_records();
    let mut rows: Vec<Vec<_>> = (rows.filter(|row| !row.as_ref().is_ok_and(is_empty)))
        .map(|row| Ok(row?.iter().map(str::to_owned).collect()))
        .collect::<Result<_, csv::Error>>()
        .map_err(|cause| Error::new(ErrorKind::Syntax, cause).at(file.line(1)))?;
    for heading in rows.iter_mut().take(1).flatten() {
        *heading = heading.trim().to_owned();
    }
    Ok(rows)
}

/// The delimiter that a spreadsheet saved the table with, and the table without a line that names it.
fn dialect(text: &str, usual: u8) -> (u8, &str) {
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    if let [b's', b'e', b'p', b'=', named] = *first.as_bytes() {
        return (named, rest);
    }
    let mut candidates = [usual, b';', b'\t'].into_iter();
    let found = candidates.find(|delimiter| first.as_bytes().contains(delimiter));
    (found.unwrap_or(usual), text)
}
