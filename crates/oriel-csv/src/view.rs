use oriel_view::{Error, ErrorKind, Format, Output, Render, Result, View, did_you_mean};
use serde_json::Value;

use crate::sheet::{Sheet, to_value};

/// The view for [`Format::CSV`]: the rows under the first stash key that the action exposes.
///
/// It gives way to any other view that answers that format or has a `.csv` template.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct CsvView;

impl CsvView {
    /// The CSV view. It has no settings.
    pub fn new() -> Self {
        Self
    }
}

impl View for CsvView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let misfit = |message: String| Error::new(ErrorKind::Data, message);
        let key = job.exposed().first().ok_or_else(|| {
            let template = job.template();
            misfit(format!(
                "`{template}` has no rows for CSV: name their stash key with `expose`"
            ))
        })?;
        let rows = job.stash().value(key).ok_or_else(|| {
            let hint = did_you_mean(key, job.stash().iter().map(|(key, _)| key));
            misfit(format!(
                "`{key}` is exposed as CSV but is not in the stash{hint}"
            ))
        })?;
        let rows = match to_value(&rows)? {
            Value::Array(rows) => rows,
            one => vec![one],
        };
        out.set_format(Format::CSV);
        out.set_bytes(Sheet::new(job.option()).write(&rows)?);
        Ok(())
    }

    fn fallback_formats(&self) -> &[Format] {
        &[Format::CSV]
    }
}
