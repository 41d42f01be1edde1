//! The rules that copy sample rows.

use std::ops::Range;
use std::sync::Arc;

use oriel_view::Result;

use crate::Fill;
use crate::document::{Document, Index};
use crate::draft::Draft;
use crate::fill::Steps;
use crate::matching::{Matching, Selector};

impl<T: 'static> Fill<T> {
    /// Writes a copy of the first match for each of `items`, and removes the matches beside it as
    /// further samples. An empty list leaves none.
    ///
    /// `describe` is called once, now, for the rules that fill a copy. Rules that come before this
    /// one apply to every copy; later ones do not reach into the copies.
    #[track_caller]
    pub fn repeat<Item: 'static>(
        self,
        selector: &str,
        items: impl Fn(&T) -> Result<&[Item]> + Send + Sync + 'static,
        describe: impl FnOnce(Fill<Item>) -> Fill<Item>,
    ) -> Self {
        let rows = vec![describe(Fill::new())];
        self.copies(Selector::new(selector), items, rows, Pattern::First)
    }

    /// Like [`repeat`](Self::repeat), but the items take the samples in turn, as for stripes.
    #[track_caller]
    pub fn alternate<Item: 'static>(
        self,
        selector: &str,
        items: impl Fn(&T) -> Result<&[Item]> + Send + Sync + 'static,
        describe: impl FnOnce(Fill<Item>) -> Fill<Item>,
    ) -> Self {
        let rows = vec![describe(Fill::new())];
        self.copies(Selector::new(selector), items, rows, Pattern::InTurn)
    }

    /// Like [`repeat`](Self::repeat), but each item gets a copy of the first two matches, as of
    /// `dt, dd`. `first` and `second` describe them.
    #[track_caller]
    pub fn repeat_pair<Item: 'static>(
        self,
        selector: &str,
        items: impl Fn(&T) -> Result<&[Item]> + Send + Sync + 'static,
        first: impl FnOnce(Fill<Item>) -> Fill<Item>,
        second: impl FnOnce(Fill<Item>) -> Fill<Item>,
    ) -> Self {
        let rows = vec![first(Fill::new()), second(Fill::new())];
        self.copies(Selector::new(selector), items, rows, Pattern::Pair)
    }

    fn copies<Item: 'static>(
        self,
        selector: Selector,
        items: impl Fn(&T) -> Result<&[Item]> + Send + Sync + 'static,
        rows: Vec<Fill<Item>>,
        pattern: Pattern,
    ) -> Self {
        let items = Arc::new(items);
        self.rule(move |matching, scope| {
            let matches = matching.find(&selector, scope);
            let lists: Vec<_> = (Samples::group(matching.document, &matches).into_iter())
                .map(|samples| {
                    if samples.all.len() < rows.len() {
                        matching.refuse(&selector, samples.all[0], "no second match beside it");
                    }
                    List::bind(samples, &rows, pattern, matching)
                })
                .collect();
            let items = Arc::clone(&items);
            Box::new(move |draft, data| {
                lists.iter().try_for_each(|list| {
                    let first = list.samples.all[0];
                    list.write(
                        draft,
                        items(data).map_err(|error| draft.blame(error, first))?,
                    )
                })
            })
        })
    }
}

/// Which samples an item gets a copy of.
#[derive(Clone, Copy)]
enum Pattern {
    First,
    InTurn,
    Pair,
}

/// Samples, with the rules of those that are copied.
struct List<Item> {
    samples: Samples,
    steps: Vec<Steps<Item>>,
    copies_per_item: usize,
}

impl<Item: 'static> List<Item> {
    fn bind(
        samples: Samples,
        rows: &[Fill<Item>],
        pattern: Pattern,
        matching: &mut Matching<'_>,
    ) -> Self {
        let (used, copies_per_item) = match pattern {
            Pattern::First => (1, 1),
            Pattern::InTurn => (samples.all.len(), 1),
            Pattern::Pair => (2, 2),
        };
        let steps = (samples.all.iter().take(used).zip(rows.iter().cycle()))
            .map(|(&sample, row)| row.bind(matching, Some(sample)))
            .collect();
        Self {
            samples,
            steps,
            copies_per_item,
        }
    }

    fn write(&self, draft: &mut Draft<'_>, items: &[Item]) -> Result<()> {
        let Samples { all, gap } = &self.samples;
        let count = items.len() * self.copies_per_item;
        draft.repeat(
            &all[..self.steps.len()],
            gap.clone(),
            count,
            |row, copy, turn| self.steps[turn].run(row, &items[copy / self.copies_per_item]),
        )?;
        all[1..].iter().for_each(|&spare| draft.remove(spare));
        Ok(())
    }
}

/// The sample rows that share a parent.
struct Samples {
    /// Never empty.
    all: Vec<Index>,
    /// The white space to put between copies, which shows between inline elements.
    gap: Range<usize>,
}

impl Samples {
    fn group(document: &Document, matches: &[Index]) -> Vec<Self> {
        let mut groups: Vec<Self> = Vec::new();
        let mut covered = 0;
        for &index in matches {
            if index < covered {
                continue;
            }
            let node = &document.nodes[index];
            covered = node.end;
            let before = &document.html[..node.outer.start];
            let gap = before.trim_ascii_end().len()..before.len();
            let is_sibling = |group: &&mut Self| document.nodes[group.all[0]].parent == node.parent;
            match groups.iter_mut().find(is_sibling) {
                Some(group) => {
                    group.all.push(index);
                    group.gap = gap;
                }
                None => groups.push(Self {
                    all: vec![index],
                    gap,
                }),
            }
        }
        groups
    }
}
