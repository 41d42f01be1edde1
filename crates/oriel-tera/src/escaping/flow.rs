//! What is known at one point of a template, whichever way led there.

use std::collections::BTreeMap;
use std::rc::Rc;

use oriel_escape::Cursor;

use super::forest::FileId;
use super::origin::Origin;

/// How many variables of known origin are followed at a time.
const MAX_VARIABLES: usize = 256;

/// A file and an offset in it.
pub(super) type SiteId = (FileId, usize);

#[derive(Clone, PartialEq)]
pub(super) struct Flow<'a> {
    pub(super) cursor: Cursor,
    pub(super) variables: Variables<'a>,
    /// The values that a colon would now make part of a URL's scheme.
    pub(super) in_scheme: Vec<SiteId>,
}

impl<'a> Flow<'a> {
    pub(super) fn new(cursor: Cursor, variables: Variables<'a>) -> Self {
        Self {
            cursor,
            variables,
            in_scheme: Vec::new(),
        }
    }

    /// Nothing is known, and nothing that follows can change that.
    pub(super) fn lost() -> Self {
        Self::new(Cursor::lost(), Variables::UNKNOWN)
    }

    pub(super) fn join(&mut self, other: &Self) {
        self.cursor.join(&other.cursor);
        self.variables.join(&other.variables);
        self.in_scheme.extend(&other.in_scheme);
        self.in_scheme.sort_unstable();
        self.in_scheme.dedup();
    }
}

/// The origin of each variable that is not plain data. `None` once there were too many to follow.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Variables<'a>(Option<Rc<BTreeMap<&'a str, Origin<'a>>>>);

impl<'a> Variables<'a> {
    pub(super) const UNKNOWN: Self = Self(None);

    pub(super) fn new() -> Self {
        Self(Some(Rc::default()))
    }

    pub(super) fn get(&self, name: &str) -> Origin<'a> {
        match &self.0 {
            Some(known) => known.get(name).cloned().unwrap_or(Origin::Data),
            None => Origin::Rendered,
        }
    }

    pub(super) fn set(&mut self, name: &'a str, origin: Origin<'a>) {
        if self.get(name) == origin {
            return;
        }
        let Some(known) = self.0.as_mut().map(Rc::make_mut) else {
            return;
        };
        match origin {
            Origin::Data => _ = known.remove(name),
            // One more literal is safe to take for data.
            _ if known.len() >= MAX_VARIABLES / 2 && !origin.is_rendered() => {
                _ = known.remove(name)
            }
            Origin::Captured(ids) if ids.len() > MAX_VARIABLES => {
                _ = known.insert(name, Origin::Rendered)
            }
            _ if known.len() >= MAX_VARIABLES => self.0 = None,
            _ => _ = known.insert(name, origin),
        }
    }

    /// Takes for plain data each variable that `is_wanted` passes over, wherever that is safe.
    pub(super) fn keep(&mut self, is_wanted: impl Fn(&str) -> bool) {
        if let Some(known) = self.0.as_mut().map(Rc::make_mut) {
            known.retain(|name, origin| origin.is_rendered() || is_wanted(name));
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (&'a str, &Origin<'a>)> {
        self.0
            .iter()
            .flat_map(|known| known.iter())
            .map(|(name, origin)| (*name, origin))
    }

    pub(super) fn join(&mut self, other: &Self) {
        match (&self.0, &other.0) {
            (Some(own), Some(others)) if Rc::ptr_eq(own, others) => {}
            (Some(_), Some(_)) => {
                let names: Vec<_> = self
                    .iter()
                    .chain(other.iter())
                    .map(|(name, _)| name)
                    .collect();
                for name in names {
                    self.set(name, self.get(name).join(other.get(name)));
                }
            }
            _ => self.0 = None,
        }
    }
}
