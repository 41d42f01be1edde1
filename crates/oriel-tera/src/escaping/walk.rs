//! Follows one use of a file or component through its tags.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::{mem, ptr};

use oriel_escape::Cursor;

use super::analysis::{Analysis, MAX_DEPTH, Outcome, Unit};
use super::call::CallSite;
use super::capture::Captures;
use super::expression::Expression;
use super::flow::{Flow, SiteId};
use super::forest::FileId;
use super::origin::Tracer;
use super::site::Site;
use super::tree::Node;
use super::variant::Edit;

/// How many times over a walk may read its source, as loops and `super()` make it do.
const MAX_PASSES: usize = 64;
/// How many values in a row may wait to see if a colon follows. Each branch copies their list.
const MAX_IN_SCHEME: usize = 32;

/// Whose nodes are being walked.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Frame<'a> {
    pub(super) file: FileId,
    /// The block, and its file's position in the lineage.
    block: Option<(&'a str, usize)>,
}

pub(super) struct Walker<'w, 'a> {
    pub(super) analysis: &'w mut Analysis<'a>,
    pub(super) flow: Flow<'a>,
    pub(super) frame: Frame<'a>,
    pub(super) sites: BTreeMap<SiteId, Site<'a>>,
    pub(super) calls: BTreeMap<SiteId, CallSite<'a>>,
    pub(super) captures: Captures<'a>,
    lineage: Vec<FileId>,
    /// For each open loop, where `break` and `continue` have left it.
    pub(super) jumps: Vec<Option<Flow<'a>>>,
    /// For each loop, the latest ways in which it was reached, and what each settled to.
    pub(super) loops: BTreeMap<SiteId, Vec<(Flow<'a>, Flow<'a>)>>,
    /// How many more bytes and tags may be read.
    pub(super) fuel: usize,
    /// What could not be followed, and is walked last with nothing known.
    postponed: Vec<(Frame<'a>, &'a [Node<'a>])>,
    ever_postponed: HashSet<*const Node<'a>>,
}

impl<'w, 'a> Walker<'w, 'a> {
    /// The edits that the use needs in each file, and what it comes to.
    pub(super) fn run(
        analysis: &'w mut Analysis<'a>,
        unit: Unit,
        start: &Flow<'a>,
    ) -> (BTreeMap<FileId, Vec<Edit>>, Outcome<'a>) {
        let forest = analysis.forest;
        let (lineage, file, nodes) = match unit {
            Unit::Component(file, at) => {
                (vec![file], file, &forest.trees[file].components[at].body)
            }
            Unit::Include(file) => (forest.lineage(file), file, &forest.trees[file].nodes),
            Unit::Page(file) => {
                let lineage = forest.lineage(file);
                let root = lineage.last().copied().unwrap_or(file);
                (lineage, root, &forest.trees[root].nodes)
            }
        };
        let size: usize = lineage
            .iter()
            .map(|id| forest.trees[*id].file.source.text().len())
            .sum();
        let mut shown = BTreeSet::new();
        loop {
            let mut walker = Walker {
                analysis: &mut *analysis,
                flow: start.clone(),
                frame: Frame { file, block: None },
                sites: BTreeMap::new(),
                calls: BTreeMap::new(),
                captures: Captures::showing(&shown),
                lineage: lineage.clone(),
                jumps: Vec::new(),
                loops: BTreeMap::new(),
                fuel: MAX_PASSES * size,
                postponed: Vec::new(),
                ever_postponed: HashSet::new(),
            };
            let end = walker.all(nodes);
            // One more walk settles the captures that turned out to be shown as text too.
            if shown.is_empty() && !walker.captures.also_shown.is_empty() {
                shown = mem::take(&mut walker.captures.also_shown);
                continue;
            }
            let outcome = Outcome {
                variant: None,
                end,
                captures: mem::take(&mut walker.captures.given),
            };
            return (walker.edits(), outcome);
        }
    }

    fn all(&mut self, nodes: &'a [Node<'a>]) -> Cursor {
        self.nodes(nodes);
        self.expect_colon();
        let end = self.flow.cursor.clone();
        loop {
            if let Some((frame, nodes)) = self.postponed.pop() {
                (self.frame, self.flow) = (frame, Flow::lost());
                self.nodes(nodes);
            } else if !self.walk_unused_capture() {
                return end;
            }
        }
    }

    pub(super) fn tracer(&self) -> Tracer<'_, 'a> {
        Tracer {
            forest: self.analysis.forest,
            variables: &self.flow.variables,
        }
    }

    pub(super) fn nodes(&mut self, nodes: &'a [Node<'a>]) {
        self.analysis.depth += 1;
        for node in nodes {
            if self.flow.in_scheme.len() > MAX_IN_SCHEME {
                self.expect_colon();
            }
            self.fuel = self.fuel.saturating_sub(match node {
                Node::Text(text) => text.len(),
                _ => "{{x}}".len(),
            });
            match node {
                Node::Text(text) => self.text(text),
                Node::Output(tokens, next) => self.output(tokens, *next),
                Node::If(branches) => self.any_of(branches, |this, branch| this.nodes(branch)),
                Node::For(head, body, otherwise) => self.repeat(head, body, otherwise),
                Node::Jump => self.jump(),
                Node::Set(tag, body) => self.set(tag, body.as_deref()),
                Node::Filter(filters, body, next) => self.filter_section(filters, body, *next),
                Node::Block(name) => self.block(name, 0),
                Node::Include(target) => self.include(target),
                Node::Call(tag, body, closing) => self.call_with_body(tag, body, closing),
            }
        }
        self.analysis.depth -= 1;
    }

    /// Walks each choice from here, and goes on from wherever any of them ends.
    pub(super) fn any_of<T>(
        &mut self,
        choices: impl IntoIterator<Item = T>,
        mut walk: impl FnMut(&mut Self, T),
    ) {
        let start = self.flow.clone();
        let mut ends: Option<Flow<'a>> = None;
        for choice in choices {
            walk(self, choice);
            join_into(&mut ends, mem::replace(&mut self.flow, start.clone()));
        }
        self.flow = ends.unwrap_or(start);
    }

    fn set(&mut self, tag: Expression<'a, 'a>, body: Option<&'a [Node<'a>]>) {
        let [keyword, name, rest @ ..] = tag else {
            return;
        };
        let rest = rest.get(1..).unwrap_or_default();
        let mut origin = match body {
            Some(body) => self.set_block(name.offset, rest, body),
            None => {
                let origin = self.tracer().origin(rest);
                self.aside(rest, &origin);
                origin
            }
        };
        // A loop's own variable of that name would go on hiding it.
        if keyword.is("set_global") && !self.jumps.is_empty() {
            origin = origin.join(self.flow.variables.get(name.text));
        }
        self.flow.variables.set(name.text, origin);
    }

    /// Walks the first definition of a block from this position in the lineage on.
    fn block(&mut self, name: &'a str, from: usize) {
        let trees = &self.analysis.forest.trees;
        let mut files = self.lineage.iter().copied().enumerate().skip(from);
        let found = files.find_map(|(at, file)| Some((at, file, trees[file].blocks.get(name)?)));
        if let Some((at, file, nodes)) = found {
            let block = Some((name, at));
            self.detour(Frame { file, block }, nodes);
        }
    }

    pub(super) fn parent_block(&mut self) {
        if let Some((name, at)) = self.frame.block {
            self.block(name, at + 1);
        }
    }

    /// Walks nodes that stand elsewhere in the source, and so may lead back here.
    pub(super) fn detour(&mut self, frame: Frame<'a>, nodes: &'a [Node<'a>]) {
        if self.fuel == 0 || self.analysis.depth > MAX_DEPTH {
            if nodes
                .first()
                .is_some_and(|first| self.ever_postponed.insert(ptr::from_ref(first)))
            {
                self.postponed.push((frame, nodes));
            }
            self.flow = Flow::lost();
            return;
        }
        let outer = mem::replace(&mut self.frame, frame);
        self.nodes(nodes);
        self.frame = outer;
    }

    /// Walks something whose text is not written here, from where a page starts.
    pub(super) fn apart(&mut self, walk: impl FnOnce(&mut Self)) {
        let cursor = mem::replace(&mut self.flow.cursor, Cursor::new(self.analysis.dialect));
        let in_scheme = mem::take(&mut self.flow.in_scheme);
        walk(self);
        (self.flow.cursor, self.flow.in_scheme) = (cursor, in_scheme);
    }
}

pub(super) fn join_into<'a>(all: &mut Option<Flow<'a>>, one: Flow<'a>) {
    match all {
        Some(all) => all.join(&one),
        None => *all = Some(one),
    }
}
