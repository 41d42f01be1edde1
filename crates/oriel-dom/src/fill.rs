use std::fmt;
use std::panic::Location;
use std::sync::Arc;

use oriel_view::{Error, ErrorKind, Place, Result, Stash};
use serde::Serialize;

use crate::Element;
use crate::automatic::{Automatic, show_field};
use crate::document::Index;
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
pub(crate) type Step<T> = Box<dyn Fn(&mut Draft<'_>, &T) -> Result<()> + Send + Sync>;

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

    pub(crate) fn rule(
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

    /// Fills each element that has `attribute` with the field of `record` which that names, as
    /// [`automatic`](Fill::automatic) does by id. A field that the record lacks is an error.
    #[track_caller]
    pub fn fields<Record: Serialize + ?Sized>(
        self,
        attribute: &'static str,
        record: impl Fn(&T) -> Result<&Record> + Send + Sync + 'static,
    ) -> Self {
        let (selector, record) = (Selector::new(&format!("[{attribute}]")), Arc::new(record));
        self.rule(move |matching, scope| {
            let (elements, record) = (matching.find(&selector, scope), Arc::clone(&record));
            Box::new(move |draft, data| {
                let record = serde_json::to_value(record(data)?)
                    .map_err(|cause| Error::new(ErrorKind::Data, cause))?;
                (elements.iter()).try_for_each(|&index| {
                    draft.edit(index, |element| show_field(element, attribute, &record))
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
