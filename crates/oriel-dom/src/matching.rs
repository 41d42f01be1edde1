//! Matches selectors against a file, once, when it is loaded.

use std::panic::Location;

use dom_query::Matcher;
use oriel_view::{Error, ErrorKind, Place, did_you_mean};

use crate::document::{Document, Index};
use crate::parse::Tree;

/// A CSS selector, and where the application wrote it.
pub(crate) struct Selector {
    text: String,
    place: Place,
}

impl Selector {
    #[track_caller]
    pub(crate) fn new(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            place: Location::caller().into(),
        }
    }
}

pub(crate) struct Matching<'a> {
    pub(crate) document: &'a Document,
    tree: &'a Tree,
    faults: Vec<Error>,
}

impl<'a> Matching<'a> {
    pub(crate) fn new(document: &'a Document, tree: &'a Tree) -> Self {
        Self {
            document,
            tree,
            faults: Vec::new(),
        }
    }

    /// The matches inside `scope`, in document order. If there are none, that is noted as a fault.
    pub(crate) fn find(&mut self, selector: &Selector, scope: Option<Index>) -> Vec<Index> {
        let (text, file) = (&selector.text, self.document.source.path());
        let fault = match Matcher::new(text) {
            Ok(matcher) => {
                let matches = |&index: &Index| matcher.match_element(&self.tree.node(index));
                let found: Vec<_> = self.document.within(scope).filter(matches).collect();
                if !found.is_empty() {
                    return found;
                }
                let area = scope.map_or(file.to_owned(), |index| {
                    let name = &self.document.nodes[index].name;
                    format!("the `<{name}>` at {}", self.document.place(index))
                });
                let hint = did_you_mean(text, self.simple_selectors(scope));
                let message = format!("the selector `{text}` matches nothing in {area}{hint}");
                Error::new(ErrorKind::NotFound, message)
            }
            Err(_) => {
                let message = format!("`{text}`, for {file}, is not a CSS selector");
                Error::new(ErrorKind::Syntax, message)
            }
        };
        self.faults.push(fault.at(selector.place.clone()));
        Vec::new()
    }

    /// Notes that a match is of no use, since it has `what`.
    pub(crate) fn refuse(&mut self, selector: &Selector, index: Index, what: &str) {
        let (text, place) = (&selector.text, self.document.place(index));
        let message = format!("the match of `{text}` at {place} has {what}");
        (self.faults).push(Error::new(ErrorKind::NotFound, message).at(selector.place.clone()));
    }

    fn simple_selectors(&self, scope: Option<Index>) -> impl Iterator<Item = String> {
        (self.document.nodes[self.document.within(scope)].iter()).flat_map(|node| {
            let classes = node.attribute("class").unwrap_or("").split_whitespace();
            (classes.map(|class| format!(".{class}")))
                .chain(node.attribute("id").map(|id| format!("#{id}")))
        })
    }

    pub(crate) fn finish(self) -> Result<(), Vec<Error>> {
        match self.faults.is_empty() {
            true => Ok(()),
            false => Err(self.faults),
        }
    }
}
