//! The values that a walk has reached, and the edits that they need.

use std::collections::BTreeMap;
use std::mem;
use std::ops::Range;

use oriel_escape::Place;

use super::escaper::Escaper;
use super::forest::FileId;
use super::origin::Origin;
use super::variant::Edit;
use super::walk::Walker;
use crate::helpers::language::IN_PROSE;

/// A value, over all the times that a walk has reached it.
pub(super) struct Site<'a> {
    span: Range<usize>,
    /// Whether `span` is the filters of a section, and not an expression.
    is_section: bool,
    origin: Origin<'a>,
    place: Place,
}

impl<'a> Walker<'_, 'a> {
    pub(super) fn record(
        &mut self,
        span: Range<usize>,
        is_section: bool,
        mut origin: Origin<'a>,
        mut place: Place,
    ) {
        let id = (self.frame.file, span.start);
        if let Some(earlier) = self.sites.remove(&id) {
            (origin, place) = (origin.join(earlier.origin), place.merge(earlier.place));
        }
        self.sites.insert(
            id,
            Site {
                span,
                is_section,
                origin,
                place,
            },
        );
    }

    /// Guards the latest values against becoming a scheme, as a colon follows or might.
    pub(super) fn expect_colon(&mut self) {
        for id in mem::take(&mut self.flow.in_scheme) {
            if let Some(site) = self.sites.get_mut(&id) {
                site.place = site.place.clone().before_colon();
            }
        }
    }

    /// What the walk has found must change in each file.
    pub(super) fn edits(self) -> BTreeMap<FileId, Vec<Edit>> {
        let mut edits: BTreeMap<_, Vec<Edit>> = BTreeMap::new();
        for (
            id,
            Site {
                span,
                is_section,
                origin,
                place,
            },
        ) in self.sites
        {
            let source = self.analysis.forest.trees[id.0].file.source.text();
            let is_prose = origin == Origin::Custom && place == Place::text() && !is_section;
            if is_prose && let Some(at) = message_arguments(source, &span) {
                let edit = (at, at, format!("{IN_PROSE}=true, "));
                edits.entry(id.0).or_default().push(edit);
            }
            let Some(escaper) = Escaper::of(&origin, place) else {
                continue;
            };
            if let Some(warning) = escaper.warning() {
                self.analysis.warn(id, warning);
            }
            let filter = self.analysis.variants.filter(escaper);
            let (open, close) = if is_section { ("", "") } else { ("(", ")") };
            edits.entry(id.0).or_default().extend([
                (span.start, span.start, open.to_owned()),
                (span.end, span.end, format!("{close} | {filter} ")),
            ]);
        }
        for ((file, _), call) in self.calls {
            edits.entry(file).or_default().extend(call.edits);
        }
        edits
    }
}

/// Where the arguments start, if the value is a call of `t` that has any.
fn message_arguments(source: &str, span: &Range<usize>) -> Option<usize> {
    let call = source[span.clone()].strip_prefix('t')?.trim_start();
    let arguments = call.strip_prefix('(')?.trim_start();
    (!arguments.starts_with(')')).then(|| span.end - arguments.len())
}
