//! Edited copies of files, and the way back from a copy to its source.

use std::collections::HashMap;
use std::mem;
use std::ops::Range;

use tera::{Kwargs, ReportError, State, Tera, TeraResult, Value};

use super::escaper::Escaper;
use super::tree::Tree;

/// A stretch of a source, as its start and end, and what takes its place.
pub(super) type Edit = (usize, usize, String);

#[derive(Default)]
pub(crate) struct Variants {
    /// What every name that is made up here starts with.
    prefix: String,
    names_given: usize,
    maps: HashMap<String, SourceMap>,
    /// The names and texts that Tera has yet to be given.
    texts: Vec<(String, String)>,
    filters: HashMap<Escaper, String>,
}

struct SourceMap {
    key: String,
    /// Where each unedited stretch starts in the copy, and where it is in the source.
    stretches: Vec<(usize, Range<usize>)>,
}

impl Variants {
    pub(super) fn new(prefix: String) -> Self {
        Self {
            prefix,
            ..Self::default()
        }
    }

    /// A name that suits a file, a component or a filter.
    pub(super) fn new_name(&mut self) -> String {
        self.names_given += 1;
        format!("{}_{}", self.prefix, self.names_given - 1)
    }

    pub(super) fn filter(&mut self, escaper: Escaper) -> String {
        if let Some(name) = self.filters.get(&escaper) {
            return name.clone();
        }
        let name = self.new_name();
        self.filters.insert(escaper, name.clone());
        name
    }

    pub(super) fn add(&mut self, name: &str, tree: &Tree<'_>, mut edits: Vec<Edit>) {
        let source = tree.file.source.text();
        edits.sort();
        edits.push((source.len(), source.len(), String::new()));
        let (mut text, mut stretches, mut copied) = (String::new(), Vec::new(), 0);
        for (start, end, replacement) in edits {
            stretches.push((text.len(), copied..start));
            text.extend([&source[copied..start], &replacement]);
            copied = end;
        }
        let key = tree.key.to_owned();
        self.maps
            .insert(name.to_owned(), SourceMap { key, stretches });
        self.texts.push((name.to_owned(), text));
    }

    pub(super) fn add_to(&mut self, tera: &mut Tera) -> TeraResult<()> {
        for (escaper, name) in self.filters.drain() {
            tera.register_filter(name, move |value: &Value, _: Kwargs, _: &State<'_>| {
                escaper.apply(value)
            });
        }
        match mem::take(&mut self.texts) {
            texts if texts.is_empty() => Ok(()),
            texts => tera.add_raw_templates(texts),
        }
    }

    /// The file that a report is about, and the stretch of its source.
    pub(crate) fn original<'a>(&'a self, report: &'a ReportError) -> (&'a str, Range<usize>) {
        let span = report.span().range.clone();
        let Some(map) = self.maps.get(report.filename()) else {
            return (report.filename(), span);
        };
        let in_source = |offset: usize| {
            let count = map.stretches.partition_point(|(start, _)| *start <= offset);
            let (start, source) = &map.stretches[count.saturating_sub(1)];
            source.end.min(source.start + offset - start)
        };
        (&map.key, in_source(span.start)..in_source(span.end))
    }
}
