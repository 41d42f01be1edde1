//! A map that keeps its order, and for a page works out its content when that is asked for.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::OnceLock;

use liquid_core::Value;
use oriel_view::{Result, Source};

use super::super::run::Run;
use crate::Report;
use crate::generator::Page;
use crate::generator::expansion::Job;

#[derive(Default)]
pub(crate) struct Table {
    fields: Vec<(String, Value)>,
    places: HashMap<String, usize>,
    pub(super) text: Option<Text>,
}

/// The text of a page.
pub(super) struct Text {
    /// The number of its table.
    table: usize,
    name: String,
    file: Source,
    start: usize,
    excerpt_end: usize,
    is_template: bool,
    /// The HTML of all of it, and of its excerpt.
    html: [OnceLock<Value>; 2],
}

impl Table {
    pub(super) fn set(&mut self, name: &str, value: Value) {
        let place = *self
            .places
            .entry(name.to_owned())
            .or_insert(self.fields.len());
        match self.fields.get_mut(place) {
            Some((_, old)) => *old = value,
            None => self.fields.push((name.to_owned(), value)),
        }
    }

    pub(super) fn set_text(&mut self, name: &str, text: &str) {
        self.set(name, Value::scalar(text.to_owned()));
    }

    pub(super) fn stored(&self, name: &str) -> Option<&Value> {
        Some(&self.fields[*self.places.get(name)?].1)
    }

    pub(crate) fn fields(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        (self.fields.iter()).map(|(name, value)| (name.as_str(), value))
    }

    pub(in super::super) fn get(
        &self,
        name: &str,
        run: &Run<'_>,
    ) -> Result<Option<Cow<'_, Value>>> {
        match (self.stored(name), &self.text, name) {
            (None, Some(text), "content" | "output" | "excerpt") => {
                text.get(name == "excerpt", run).map(Some)
            }
            (stored, ..) => Ok(stored.map(Cow::Borrowed)),
        }
    }
}

impl Text {
    pub(super) fn new(table: usize, page: &Page, separator: &str, is_template: bool) -> Self {
        let (file, start) = (&page.source, page.front.end());
        let start = file.text().len() - file.text()[start..].trim_start_matches('\n').len();
        let body = &file.text()[start..];
        Self {
            table,
            name: page.name.clone(),
            file: file.clone(),
            excerpt_end: start + body.find(separator).unwrap_or(body.len()),
            start,
            is_template,
            html: Default::default(),
        }
    }

    fn get(&self, is_excerpt: bool, run: &Run<'_>) -> Result<Cow<'_, Value>> {
        let end = if is_excerpt {
            self.excerpt_end
        } else {
            self.file.text().len()
        };
        let is_own = self.name == run.job.page.name;
        if run.is_inner || is_own && !is_excerpt {
            run.job.charge(end - self.start)?;
            return Ok(Cow::Owned(Value::scalar(
                self.file.text()[self.start..end].to_owned(),
            )));
        }
        run.job.reads.borrow_mut().texts |= !is_own;
        // Two threads may both work it out, since one that waited could wait for itself.
        let kept = &self.html[usize::from(is_excerpt)];
        match kept.get() {
            Some(html) => Ok(Cow::Borrowed(html)),
            None => {
                let html = self.render(end, run).unwrap_or_default();
                Ok(Cow::Borrowed(kept.get_or_init(|| Value::scalar(html))))
            }
        }
    }

    /// Its faults are told when the page itself is rendered.
    fn render(&self, end: usize, outer: &Run<'_>) -> Result<String> {
        let site = outer.job.site;
        let job = Job::new(site, site.page_named(&self.name).unwrap_or(outer.job.page));
        let page = super::handle(self.table);
        match self.is_template {
            true => Run::new(&job, outer.site, outer.includes, page, true)
                .page(&self.file, self.start..end)?,
            false => job.copy(&self.file, self.start..end)?,
        }
        // An excerpt's links may be defined further down.
        let is_definition =
            |line: &&str| line.starts_with('[') && !line.starts_with("[^") && line.contains("]:");
        for line in self.file.text()[end..].lines().filter(is_definition) {
            job.out().write(&format!("\n\n{line}"), &self.file, end);
        }
        let (document, _) = job.finish(None, &mut Report::default())?;
        Ok(document.html().as_str().to_owned())
    }
}
