//! `set` blocks and the bodies of components, whose values are escaped for where their text goes
//! and not for where it stands in the source.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::mem;

use oriel_escape::{Cursor, Next, Place, Slot};

use super::expression::{Expression, split};
use super::flow::{Flow, SiteId, Variables};
use super::origin::Origin;
use super::tree::Node;
use super::walk::{Frame, Walker};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum CaptureId<'a> {
    Own(SiteId),
    /// One that the caller holds in the variable of this name.
    Given(&'a str),
}

struct Capture<'a> {
    nodes: &'a [Node<'a>],
    frame: Frame<'a>,
    variables: Variables<'a>,
    /// Where it ends, and which of its values may be in a scheme there, from each start so far.
    ends: HashMap<Cursor, (Cursor, Vec<SiteId>)>,
}

#[derive(Default)]
pub(super) struct Captures<'a> {
    own: HashMap<SiteId, Capture<'a>>,
    /// Those that may never be written where a walk can see it.
    unchecked: Vec<SiteId>,
    /// Where each is first written, which it is made to fit.
    homes: HashMap<CaptureId<'a>, Place>,
    /// Those that were made to fit code, and then written as text.
    pub(super) also_shown: BTreeSet<CaptureId<'a>>,
    /// Where each of the caller's is written.
    pub(super) given: BTreeMap<&'a str, Cursor>,
}

impl<'a> Captures<'a> {
    /// With some known to be written as text.
    pub(super) fn showing(shown: &BTreeSet<CaptureId<'a>>) -> Self {
        Self {
            homes: shown.iter().map(|id| (*id, Place::text())).collect(),
            ..Self::default()
        }
    }

    /// Whether they can be made to fit this place. If not, they are a value there like any other.
    pub(super) fn can_go(&mut self, ids: &[CaptureId<'a>], place: &Place) -> bool {
        let is_elsewhere =
            |home: &Place| (home.slot(), home.layers()) != (place.slot(), place.layers());
        place.is_plain()
            || !ids
                .iter()
                .filter_map(|id| self.homes.get(id))
                .any(is_elsewhere)
    }

    fn note(&mut self, id: CaptureId<'a>, place: Place) {
        let home = self.homes.entry(id).or_insert_with(|| place.clone());
        let is_readable = home.slot() <= Slot::UrlScheme && home.has_one_plain_layer();
        if place.is_plain() && !is_readable {
            self.also_shown.insert(id);
        }
    }
}

impl<'a> Walker<'_, 'a> {
    pub(super) fn set_block(
        &mut self,
        offset: usize,
        filters: Expression<'a, 'a>,
        body: &'a [Node<'a>],
    ) -> Origin<'a> {
        let captured = self.capture(offset, body);
        self.aside(filters, &Origin::Data);
        let tracer = self.tracer();
        let filters = split(filters, "|").filter(|filter| !filter.is_empty());
        filters.fold(captured, |input, filter| tracer.filtered(input, filter))
    }

    /// Keeps nodes to be walked where their text is written.
    pub(super) fn capture(&mut self, offset: usize, nodes: &'a [Node<'a>]) -> Origin<'a> {
        let id = (self.frame.file, offset);
        let mut variables = self.flow.variables.clone();
        let earlier = self.captures.own.get(&id).map(|earlier| &earlier.variables);
        earlier.inspect(|earlier| variables.join(earlier));
        if earlier != Some(&variables) {
            let (frame, ends) = (self.frame, HashMap::new());
            self.captures.own.insert(
                id,
                Capture {
                    nodes,
                    frame,
                    variables,
                    ends,
                },
            );
            self.captures.unchecked.push(id);
        }
        forget_what_is_set(nodes, &mut self.flow.variables);
        Origin::Captured(vec![CaptureId::Own(id)])
    }

    pub(super) fn write_captures(&mut self, ids: &[CaptureId<'a>]) {
        let place = self.flow.cursor.place(Next::UNKNOWN);
        self.expect_colon();
        self.any_of(ids, |this, id| {
            this.captures.note(*id, place.clone());
            match *id {
                CaptureId::Own(id) => this.write_own(id),
                CaptureId::Given(name) => {
                    let written = this
                        .captures
                        .given
                        .entry(name)
                        .or_insert_with(Cursor::unreachable);
                    written.join(&this.flow.cursor);
                    this.flow.cursor.pass_value();
                }
            }
        });
    }

    fn write_own(&mut self, id: SiteId) {
        let Some(capture) = self.captures.own.get_mut(&id) else {
            return;
        };
        let start = self.flow.cursor.clone();
        if let Some(end) = capture.ends.get(&start) {
            (self.flow.cursor, self.flow.in_scheme) = end.clone();
            return;
        }
        // One that holds its own earlier text, as in a loop, is taken to end where it starts.
        capture
            .ends
            .insert(start.clone(), (start.clone(), Vec::new()));
        let (frame, nodes) = (capture.frame, capture.nodes);
        let outer = mem::replace(&mut self.flow.variables, capture.variables.clone());
        self.detour(frame, nodes);
        self.flow.variables = outer;
        if let Some(capture) = self.captures.own.get_mut(&id) {
            capture.ends.insert(
                start,
                (self.flow.cursor.clone(), self.flow.in_scheme.clone()),
            );
        }
    }

    /// Walks captures where another unit writes them. That unit took them to end as a value would,
    /// and this says whether they do.
    pub(super) fn lend_captures(&mut self, ids: &[CaptureId<'a>], mut cursor: Cursor) -> bool {
        self.flow.cursor = cursor.clone();
        self.write_captures(ids);
        self.expect_colon();
        cursor.pass_value();
        let assumed = cursor.place(Next::UNKNOWN);
        cursor.join(&self.flow.cursor);
        let found = cursor.place(Next::UNKNOWN);
        assumed.slot() == Slot::Unknown
            || (found.slot() != Slot::Unknown && found.is_plain() >= assumed.is_plain())
    }

    /// Walks a capture that is not written where a walk can see it, as text. False if none is left.
    pub(super) fn walk_unused_capture(&mut self) -> bool {
        let Some(id) = self.captures.unchecked.pop() else {
            return false;
        };
        if self
            .captures
            .own
            .get(&id)
            .is_some_and(|capture| capture.ends.is_empty())
        {
            self.flow = Flow::new(Cursor::new(self.analysis.dialect), Variables::new());
            self.write_own(id);
        }
        true
    }
}

/// A capture runs where it stands, so what it sets holds from there on.
fn forget_what_is_set<'a>(nodes: &'a [Node<'a>], variables: &mut Variables<'a>) {
    for node in nodes {
        match node {
            Node::Set(tag, body) => {
                if let Some(name) = tag.get(1) {
                    variables.set(name.text, Origin::Rendered);
                }
                forget_what_is_set(body.as_deref().unwrap_or_default(), variables);
            }
            Node::If(branches) => branches
                .iter()
                .for_each(|branch| forget_what_is_set(branch, variables)),
            Node::For(_, body, otherwise) => {
                forget_what_is_set(body, variables);
                forget_what_is_set(otherwise, variables);
            }
            Node::Filter(_, body, _) | Node::Call(_, body, _) => {
                forget_what_is_set(body, variables)
            }
            // Any variable may hold data after it.
            Node::Block(_) => variables.join(&Variables::new()),
            Node::Text(_) | Node::Output(..) | Node::Jump | Node::Include(_) => {}
        }
    }
}
