use oriel_dispatch::{Application, Result};
use oriel_markdown::shortcodes::Missing;
use oriel_view::Error;

use crate::mount::Mounts;

/// What was found in an application's sites. Each fault names its file and, where it has one, its
/// line.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// How many Markdown files became pages.
    pub pages: usize,
    /// How many did not because of an error.
    pub failed: usize,
    /// How many files an export wrote.
    pub files: usize,
    /// Broken links and anchors, files that cannot be read, and two pages at one URL.
    pub errors: Vec<Error>,
    /// Malformed dates, pages hidden by a date, files left out, and shortcodes with no template.
    pub warnings: Vec<Error>,
    /// Those shortcodes, until they are summed up as warnings.
    pub(crate) missing: Missing,
}

impl Report {
    pub(crate) fn add(&mut self, other: &Self) {
        self.pages += other.pages;
        self.failed += other.failed;
        self.errors.extend_from_slice(&other.errors);
        self.warnings.extend_from_slice(&other.warnings);
        self.missing.add(&other.missing);
    }
}

/// Reads every site of an application, and reports on them.
pub fn check(app: &Application) -> Result<Report> {
    let mut report = Report::default();
    for mount in &app.state::<Mounts>()?.0 {
        report.add(&mount.content(app)?.report);
    }
    Ok(report)
}
