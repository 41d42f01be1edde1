//! Works out each file and component once for each way in which it is used.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use oriel_escape::{Cursor, Dialect};
use oriel_view::{Error, ErrorKind};

use super::flow::{Flow, SiteId, Variables};
use super::forest::{FileId, Forest};
use super::variant::{Edit, Variants};
use super::walk::Walker;

/// In how many ways one file or component is worked out, before the rest share the strictest.
const MAX_USES: usize = 512;
/// How deep a walk may nest, through tags, includes and components together.
pub(super) const MAX_DEPTH: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Unit {
    /// A file that is rendered by itself, so starting from its furthest ancestor.
    Page(FileId),
    Include(FileId),
    /// A file, and a position among its components.
    Component(FileId, usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Use<'a> {
    unit: Unit,
    cursor: Cursor,
    variables: Variables<'a>,
}

/// What one use comes to.
#[derive(Clone, PartialEq)]
pub(super) struct Outcome<'a> {
    /// The variant to use, if the source will not do.
    pub(super) variant: Option<String>,
    pub(super) end: Cursor,
    /// Where it writes each capture that it was given.
    pub(super) captures: BTreeMap<&'a str, Cursor>,
}

pub(super) struct Analysis<'a> {
    pub(super) forest: &'a Forest<'a>,
    pub(super) dialect: Dialect,
    pub(super) depth: usize,
    pub(super) variants: Variants,
    outcomes: HashMap<Use<'a>, Outcome<'a>>,
    /// The keys of `outcomes`, oldest first.
    finished: Vec<Use<'a>>,
    /// The uses that are being worked out, with what is assumed of them if they recur.
    under_way: HashMap<Use<'a>, Outcome<'a>>,
    use_counts: HashMap<Unit, usize>,
    /// The name of each unit's strictest variant, and the units whose own is yet to be made.
    strictest: HashMap<Unit, String>,
    postponed: Vec<Unit>,
    /// The names of the variants so far, by their file, their component if any, and their edits.
    names: HashMap<(FileId, Option<usize>, Vec<Edit>), String>,
    warnings: BTreeSet<(SiteId, &'static str)>,
    is_warning: bool,
}

impl<'a> Analysis<'a> {
    pub(super) fn new(forest: &'a Forest<'a>, dialect: Dialect) -> Self {
        Self {
            forest,
            dialect,
            depth: 0,
            variants: Variants::new(format!("__{dialect:?}").to_lowercase()),
            outcomes: HashMap::new(),
            finished: Vec::new(),
            under_way: HashMap::new(),
            use_counts: HashMap::new(),
            strictest: HashMap::new(),
            postponed: Vec::new(),
            names: HashMap::new(),
            warnings: BTreeSet::new(),
            is_warning: false,
        }
    }

    /// The variant by which to render a file, if it needs one.
    pub(super) fn entry(&mut self, file: FileId, is_warning: bool) -> Option<String> {
        self.is_warning = is_warning;
        let page = self.outcome(
            Unit::Page(file),
            Cursor::new(self.dialect),
            Variables::new(),
        );
        while let Some(unit) = self.postponed.pop() {
            let (edits, _) = Walker::run(self, unit, &Flow::lost());
            self.variant(unit, edits, self.strictest.get(&unit).cloned());
        }
        if !page.end.may_be_in_text() && !page.end.is_lost() {
            let end = self.forest.trees[file].file.source.text().trim_end().len();
            let message = "this template ends inside a tag, comment or script, so values that \
                           follow it in a page would be escaped for the wrong place";
            self.warn((file, end), message);
        }
        page.variant
    }

    pub(super) fn warn(&mut self, site: SiteId, message: &'static str) {
        if self.is_warning {
            self.warnings.insert((site, message));
        }
    }

    pub(super) fn finish(self) -> (Variants, Vec<Error>) {
        // The first few say enough.
        const MAX_PER_FILE: usize = 20;
        let warnings: Vec<_> = self.warnings.into_iter().collect();
        let files = warnings.chunk_by(|(one, _), (other, _)| one.0 == other.0);
        let locate = |((file, offset), message): &(SiteId, &str)| {
            let place = self.forest.trees[*file].file.source.place(*offset);
            Error::new(ErrorKind::Syntax, message).at(place)
        };
        let warnings = files
            .flat_map(|file| file.iter().take(MAX_PER_FILE))
            .map(locate);
        (self.variants, warnings.collect())
    }

    pub(super) fn outcome(
        &mut self,
        unit: Unit,
        cursor: Cursor,
        mut variables: Variables<'a>,
    ) -> Outcome<'a> {
        // Uses that differ only in their literal arguments must not crowd out the others.
        if self
            .use_counts
            .get(&unit)
            .is_some_and(|count| *count > MAX_USES / 2)
        {
            variables.keep(|_| false);
        }
        let key = Use {
            unit,
            cursor,
            variables,
        };
        if let Some(known) = self.outcomes.get(&key) {
            return known.clone();
        }
        if let Some(assumed) = self.under_way.get_mut(&key) {
            assumed
                .variant
                .get_or_insert_with(|| self.variants.new_name());
            return assumed.clone();
        }
        let count = self.use_counts.entry(unit).or_default();
        *count += 1;
        if *count > MAX_USES || self.depth > MAX_DEPTH {
            return self.give_up(&key);
        }
        let outcome = self.work_out(&key);
        self.outcomes.insert(key.clone(), outcome.clone());
        self.finished.push(key);
        outcome
    }

    /// A unit that calls itself is walked until what was assumed of that call holds.
    fn work_out(&mut self, key: &Use<'a>) -> Outcome<'a> {
        let start = Flow::new(key.cursor.clone(), key.variables.clone());
        let mut assumed = Outcome {
            variant: None,
            end: Cursor::unreachable(),
            captures: BTreeMap::new(),
        };
        loop {
            let finished = self.finished.len();
            self.under_way.insert(key.clone(), assumed.clone());
            let (edits, mut found) = Walker::run(self, key.unit, &start);
            assumed.variant = self.under_way.remove(key).and_then(|used| used.variant);

            found.variant.clone_from(&assumed.variant);
            found.end.join(&assumed.end);
            for (name, cursor) in &assumed.captures {
                found
                    .captures
                    .entry(name)
                    .or_insert_with(Cursor::unreachable)
                    .join(cursor);
            }
            if found.variant.is_none() || found == assumed {
                found.variant = self.variant(key.unit, edits, assumed.variant);
                return found;
            }
            assumed = found;
            for stale in self.finished.drain(finished..) {
                self.outcomes.remove(&stale);
            }
        }
    }

    fn give_up(&mut self, key: &Use<'a>) -> Outcome<'a> {
        let name = self.strictest.entry(key.unit).or_insert_with(|| {
            self.postponed.push(key.unit);
            self.variants.new_name()
        });
        Outcome {
            variant: Some(name.clone()),
            end: Cursor::lost(),
            captures: key
                .variables
                .iter()
                .map(|(name, _)| (name, Cursor::lost()))
                .collect(),
        }
    }

    /// Makes the unit's variant, unless it needs none and was `promised` none.
    fn variant(
        &mut self,
        unit: Unit,
        mut edits: BTreeMap<FileId, Vec<Edit>>,
        mut promised: Option<String>,
    ) -> Option<String> {
        let file = match unit {
            Unit::Component(file, at) => {
                return self.copy(
                    file,
                    Some(at),
                    edits.remove(&file).unwrap_or_default(),
                    promised,
                );
            }
            Unit::Page(file) | Unit::Include(file) => file,
        };
        let mut parent = None;
        for id in self.forest.lineage(file).into_iter().rev() {
            let mut edits = edits.remove(&id).unwrap_or_default();
            if let (Some(name), Some(token)) = (parent, self.forest.trees[id].parent) {
                edits.push((token.offset, token.end(), format!("\"{name}\"")));
            }
            parent = self.copy(id, None, edits, promised.take_if(|_| id == file));
        }
        parent
    }

    fn copy(
        &mut self,
        file: FileId,
        component: Option<usize>,
        mut edits: Vec<Edit>,
        promised: Option<String>,
    ) -> Option<String> {
        let key = (file, component, edits.clone());
        if promised.is_none() && (edits.is_empty() || self.names.contains_key(&key)) {
            return self.names.get(&key).filter(|_| !edits.is_empty()).cloned();
        }
        let name = promised.unwrap_or_else(|| self.variants.new_name());
        let tree = &self.forest.trees[file];
        match component.map(|at| &tree.components[at].definition) {
            Some(kept) => edits.extend([
                (0, kept.start, format!("{{% component {name}")),
                (kept.end, tree.file.source.text().len(), " %}".to_owned()),
            ]),
            // Tera takes a component only once. An empty `raw` keeps the trimming around it.
            None => edits.extend((tree.components.iter()).map(|component| {
                (
                    component.span.start,
                    component.span.end,
                    "raw %}{% endraw".to_owned(),
                )
            })),
        }
        self.variants.add(&name, tree, edits);
        self.names.insert(key, name.clone());
        Some(name)
    }
}
