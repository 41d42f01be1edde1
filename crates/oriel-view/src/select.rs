//! Which view answers a job.

use foldhash::HashMap;

use crate::views::Entry;
use crate::{Error, ErrorKind, Format, Render, Result, Steering, Views, did_you_mean};

/// Templates under this path come with the framework. The first view that has one answers, and an
/// application's views are registered first, so it overrides one by having its own.
pub(crate) const BUILT_IN: &str = "oriel/";

impl Views {
    pub(crate) fn select(
        &self,
        job: &Render<'_>,
        named: Option<&str>,
        by_format: bool,
    ) -> Result<&Entry> {
        if let Some(name) = named {
            return self.entry(name);
        }
        let is_usual = job.format == Format::HTML
            && job.view.is_none()
            && job.roots_before().is_empty()
            && job.roots_after().is_empty();
        if is_usual && let Some(&index) = self.settled.get(job.template) {
            return Ok(&self.entries[index]);
        }
        if by_format {
            let answers = |entry: &Entry| entry.view.formats().contains(&job.format);
            if let Some(entry) = self.only(job, "answer the format of", answers)? {
                return Ok(entry);
            }
        }
        let stands_in =
            |entry: &&Entry| by_format && entry.view.fallback_formats().contains(&job.format);
        (self.with_template(job)?)
            .or_else(|| self.entries.iter().find(stands_in))
            .ok_or_else(|| self.not_found(job))
    }

    /// Chooses a view for each listed template, so that a request need not ask every view.
    pub(crate) fn settle(&self) -> HashMap<String, usize> {
        let views = || self.entries.iter().map(|entry| &entry.view);
        if views().any(|view| view.formats().contains(&Format::HTML)) {
            return HashMap::default();
        }
        let with_view = |template: String| {
            let name = self.find(&template, &Steering::new()).ok()??;
            Some((template, self.position(name).ok()?))
        };
        views()
            .flat_map(|view| view.templates())
            .filter_map(with_view)
            .collect()
    }

    pub(crate) fn with_template(&self, job: &Render<'_>) -> Result<Option<&Entry>> {
        let has = |entry: &Entry| entry.view.has(job);
        if job.template.starts_with(BUILT_IN) {
            return Ok(self.entries.iter().find(|entry| has(entry)));
        }
        let caller = job.view.and_then(|name| self.entry(name).ok());
        match caller.filter(|entry| has(entry)) {
            Some(caller) => Ok(Some(caller)),
            None => self.only(job, "have the template", has),
        }
    }

    /// The default view if it fits, else the one view that does.
    fn only(
        &self,
        job: &Render<'_>,
        relation: &str,
        fits: impl Fn(&Entry) -> bool,
    ) -> Result<Option<&Entry>> {
        let default = self.default.map(|index| &self.entries[index]);
        if let Some(default) = default.filter(|entry| fits(entry)) {
            return Ok(Some(default));
        }
        let mut fitting = self.entries.iter().filter(|entry| fits(entry));
        match (fitting.next(), fitting.next()) {
            (Some(first), Some(second)) => Err(Error::new(
                ErrorKind::Ambiguous,
                format!(
                    "the views `{}` and `{}` both {relation} `{}` ({}); name one for this \
                     request, or make one the default view",
                    first.name, second.name, job.template, job.format
                ),
            )),
            (only, _) => Ok(only),
        }
    }

    #[cold]
    pub(crate) fn not_found(&self, job: &Render<'_>) -> Error {
        let templates = self.entries.iter().flat_map(|entry| entry.view.templates());
        let hint = did_you_mean(job.template, templates);
        let (template, format) = (job.template, job.format);
        let message = format!("no view has the template `{template}` as {format}{hint}");
        Error::new(ErrorKind::NotFound, message)
    }
}
