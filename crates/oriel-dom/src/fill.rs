use std::fmt;
use std::ops::Range;
use std::panic::Location;
use std::sync::Arc;

use oriel_view::{Error, ErrorKind, Place, Result, Stash};

use crate::Element;
use crate::automatic::Automatic;
use crate::document::{Document, Index};
use crate::draft::Draft;
use crate::matching::{Matching, Selector};

/// The rules that fill a file from the [`Stash`], or a repeated row from its item `T`.
///
/// Selectors are matched against the file as the designer saved it, when it is loaded, so one that
/// matches nothing is found before any request. The rules then run in order for each render.
#[must_use]
pub struct Fill<T> {
    rules: Vec<Rule<T>>,
    pub(crate) layout: Option<(&'static str, Place)>,
}

/// Finds its elements in a file, or in one row of it.
type Rule<T> = Box<dyn Fn(&mut Matching<'_>, Option<Index>) -> Step<T> + Send + Sync>;
/// A rule that has found its elements.
type Step<T> = Box<dyn Fn(&mut Draft<'_>, &T) -> Result<()> + Send + Sync>;

pub(crate) struct Steps<T>(Vec<Step<T>>);

impl<T> Steps<T> {
    pub(crate) fn run(&self, draft: &mut Draft<'_>, data: &T) -> Result<()> {
        self.0.iter().try_for_each(|step| step(draft, data))
    }
}

impl<T: 'static> Fill<T> {
    pub(crate) fn new() -> Self {
        Self {
            rules: Vec::new(),
            layout: None,
        }
    }

    pub(crate) fn bind(&self, matching: &mut Matching<'_>, scope: Option<Index>) -> Steps<T> {
        Steps(
            self.rules
                .iter()
                .map(|rule| rule(matching, scope))
                .collect(),
        )
    }

    fn rule(
        mut self,
        rule: impl Fn(&mut Matching<'_>, Option<Index>) -> Step<T> + Send + Sync + 'static,
    ) -> Self {
        self.rules.push(Box::new(rule));
        self
    }

    /// Calls `fill` for each element that matches. In a row, those are the elements inside it.
    #[track_caller]
    pub fn select(
        self,
        selector: &str,
        fill: impl Fn(&mut Element<'_, '_>, &T) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        let (selector, fill) = (Selector::new(selector), Arc::new(fill));
        self.rule(move |matching, scope| each(matching.find(&selector, scope), Arc::clone(&fill)))
    }

    /// Calls `fill` for the repeated row itself; outside a row, for the file's first element.
    pub fn itself(
        self,
        fill: impl Fn(&mut Element<'_, '_>, &T) -> Result<()> + Send + Sync + 'static,
    ) -> Self {
        let fill = Arc::new(fill);
        self.rule(move |matching, scope| {
            let element = scope.or_else(|| matching.document.within(None).next());
            each(element.into_iter().collect(), Arc::clone(&fill))
        })
    }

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
        let (selector, items) = (Selector::new(selector), Arc::new(items));
        let row = describe(Fill::new());
        self.rule(move |matching, scope| {
            let matches = matching.find(&selector, scope);
            let lists: Vec<_> = (Samples::group(matching.document, &matches).into_iter())
                .map(|samples| (row.bind(matching, Some(samples.first)), samples))
                .collect();
            let items = Arc::clone(&items);
            Box::new(move |draft, data| {
                lists.iter().try_for_each(|(steps, samples)| {
                    let items = items(data).map_err(|error| draft.blame(error, samples.first))?;
                    samples.spare.iter().for_each(|&spare| draft.remove(spare));
                    let gap = samples.gap.clone();
                    draft.repeat(samples.first, gap, items, |row, item| steps.run(row, item))
                })
            })
        })
    }

    /// Keeps the matches of one selector and removes those of the others. `choose` gives the
    /// position of the one to keep.
    #[track_caller]
    pub fn keep_one<const N: usize>(
        self,
        selectors: [&str; N],
        choose: impl Fn(&T) -> Result<usize> + Send + Sync + 'static,
    ) -> Self {
        let (location, choose) = (Location::caller(), Arc::new(choose));
        let mut choices = Vec::new();
        for selector in selectors {
            // A closure would hide the caller's location.
            choices.push(Selector::new(selector));
        }
        self.rule(move |matching, scope| {
            let choices: Vec<_> = choices.iter().map(|s| matching.find(s, scope)).collect();
            let choose = Arc::clone(&choose);
            Box::new(move |draft, data| {
                let choice = choose(data).map_err(|error| error.at(location.into()))?;
                let kept = choices.get(choice).ok_or_else(|| {
                    let message = format!("`keep_one` has {N} selectors, so none is at {choice}");
                    Error::new(ErrorKind::Render, message).at(location.into())
                })?;
                let dropped = choices.iter().flatten().filter(|at| !kept.contains(at));
                dropped.for_each(|&index| draft.remove(index));
                Ok(())
            })
        })
    }
}

impl Fill<Stash> {
    /// Does what is done for a file with no code.
    ///
    /// - An element whose id is a key of the stash shows that value. Lists and maps are passed over.
    /// - `<title>` shows the key `title`.
    /// - Forms are filled from the [`FormState`](oriel_view::FormState) in the stash.
    /// - In a layout, the page goes into the element with the id `content`, else into `<main>`. A
    ///   slot goes into the element with its name as id, and the slot `head` at the end of `<head>`.
    pub fn automatic(self) -> Self {
        self.rule(|matching, _| {
            let automatic = Automatic::new(matching.document);
            Box::new(move |draft, _| automatic.fill(draft))
        })
    }

    /// Names the layout to go around this page, or around this layout.
    #[track_caller]
    pub fn layout(mut self, template: &'static str) -> Self {
        self.layout = Some((template, Location::caller().into()));
        self
    }
}

impl<T> fmt::Debug for Fill<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fill").finish_non_exhaustive()
    }
}

fn each<T: 'static>(
    elements: Vec<Index>,
    fill: Arc<impl Fn(&mut Element<'_, '_>, &T) -> Result<()> + Send + Sync + 'static>,
) -> Step<T> {
    Box::new(move |draft, data| {
        (elements.iter()).try_for_each(|&index| draft.edit(index, |element| fill(element, data)))
    })
}

/// The sample rows that share a parent.
struct Samples {
    first: Index,
    spare: Vec<Index>,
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
            let is_sibling = |group: &&mut Self| document.nodes[group.first].parent == node.parent;
            match groups.iter_mut().find(is_sibling) {
                Some(group) => {
                    group.spare.push(index);
                    group.gap = gap;
                }
                None => groups.push(Self {
                    first: index,
                    spare: Vec::new(),
                    gap,
                }),
            }
        }
        groups
    }
}
