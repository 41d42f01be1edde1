//! The pages' documents, each rendered once for as long as what it is made from stays the same.

use std::collections::HashSet;
use std::sync::Arc;

use chrono::{DateTime, FixedOffset};
use foldhash::HashMap;
use oriel_markdown::{Document, FrontMatter, Markdown};
use oriel_view::{Files, Result, Source};
use rayon::prelude::*;

use super::rendered::{Keeping, Rendered};
use crate::Report;
use crate::generator::{Expander, Page, Published, Reads};

/// What the last load rendered, and from what.
#[derive(Default)]
pub(super) struct Renders {
    /// By name. A page that failed is tried again at each load.
    by_name: HashMap<String, Render>,
    files: Option<Files>,
    /// The config, its file, and whether pages are expanded: all that their syntax depends on.
    syntax: (FrontMatter, String, bool),
    members: Vec<Member>,
}

struct Render {
    stored: String,
    source: Source,
    front: FrontMatter,
    /// None if nothing in its text asks for anything outside it.
    reads: Option<Reads>,
    document: Arc<Rendered>,
    faults: Report,
}

/// A page as the expansion of another may see it.
struct Member {
    stored: String,
    key: String,
    date: Option<DateTime<FixedOffset>>,
    front: FrontMatter,
    source: Source,
}

/// What differs from the last load.
enum Change {
    /// The texts of these pages, by stored name, and nothing else.
    Texts(HashSet<String>),
    /// Any other file, any front matter, or which pages there are.
    Site,
}

impl Renders {
    /// A document for each of the site's pages.
    pub(super) fn render(
        &mut self,
        site: &Published<'_>,
        markdown: &Markdown,
        expander: Option<&dyn Expander>,
        keeping: Keeping,
        report: &mut Report,
    ) -> Vec<Result<Arc<Rendered>>> {
        let change = self.catch_up(site, expander.is_some());
        let known = (site.pages.iter()).map(|page| self.by_name.remove(&page.name));
        let known = Vec::from_iter(known.zip(site.pages));
        self.by_name.clear();
        // What is out of date is dropped page by page, so that the site is never in memory twice.
        let renders: Vec<_> = (known.into_par_iter())
            .map(
                |(known, page)| match known.filter(|it| it.holds_for(page, &change)) {
                    Some(known) => Ok(known),
                    None => Render::new(page, site, markdown, expander, keeping),
                },
            )
            .collect();

        let keep = |(page, render): (&Page, Result<Render, Box<Failure>>)| match render {
            Ok(render) => {
                report.add(&render.faults);
                let document = Arc::clone(&render.document);
                self.by_name.insert(page.name.clone(), render);
                Ok(document)
            }
            Err(failure) => {
                report.add(&failure.faults);
                failure.outcome
            }
        };
        let documents = site.pages.iter().zip(renders).map(keep).collect();
        let shared = expander.map_or(&[][..], Expander::faults);
        report.errors.extend_from_slice(shared);
        // An expander finds these only as it expands, so the next load must expand again.
        if !shared.is_empty() {
            self.members.clear();
        }
        documents
    }

    /// Whether a page's file, or one of the first that it includes, was saved since the last load.
    pub(super) fn is_edited(&self, name: &str) -> bool {
        const MOST_FILES: usize = 8;
        let (Some(files), Some(render)) = (&self.files, self.by_name.get(name)) else {
            return false;
        };
        let included = render.reads.iter().flat_map(|reads| &reads.files);
        let mut names = std::iter::once(&render.stored)
            .chain(included)
            .take(MOST_FILES);
        names.any(|name| files.present_stamp(name) != files.surveyed_stamp(name))
    }

    /// Counts edits from this survey on. The next load still renders the pages edited before it.
    pub(super) fn watch(&mut self, files: &Files) {
        self.files = Some(files.clone());
    }

    /// Takes note of the site as it is, and says how it differs.
    fn catch_up(&mut self, site: &Published<'_>, is_expanded: bool) -> Change {
        let project = site.project;
        let syntax = (
            project.config.clone(),
            project.config_file.clone(),
            is_expanded,
        );
        if self.syntax != syntax {
            (self.syntax, self.by_name) = (syntax, HashMap::default());
        }
        let pages = site.pages.iter().chain(site.data).filter(|_| is_expanded);
        let before = std::mem::replace(&mut self.members, pages.map(Member::of).collect());
        let Some(earlier) = self.files.replace(project.files.clone()) else {
            return Change::Site;
        };

        let mut edited = HashSet::from_iter(project.files.changes_since(&earlier));
        for (old, new) in before.iter().zip(&self.members) {
            if !old.is_like(new) {
                return Change::Site;
            } else if !is_same(&old.source, &new.source) {
                edited.insert(new.stored.clone());
            }
        }
        let is_member = |name: &String| self.members.iter().any(|it| it.stored == *name);
        // Past a few files, telling which pages they touch would cost more than it saves.
        let is_few = edited.len() <= 100 && before.len() == self.members.len();
        match is_few && edited.iter().all(is_member) {
            true => Change::Texts(edited),
            false => Change::Site,
        }
    }
}

/// A page whose expansion did not end, so that what it reads is not known.
struct Failure {
    outcome: Result<Arc<Rendered>>,
    faults: Report,
}

impl Render {
    fn new(
        page: &Page,
        site: &Published<'_>,
        markdown: &Markdown,
        expander: Option<&dyn Expander>,
        keeping: Keeping,
    ) -> Result<Self, Box<Failure>> {
        let keep = |document| Arc::new(Rendered::new(document, keeping));
        let as_it_is = |source: &Source| {
            page.dialect(markdown)
                .render_with(source, page.front.clone())
        };
        let mut faults = Report::default();
        let rendered = match expander {
            #[cfg(feature = "pod")]
            _ if crate::pod::is_pod(&page.name) => {
                let html = site.pod_names().html(page, &site.options.settings);
                html.and_then(|(html, malformed)| {
                    faults.errors = malformed;
                    // Where its links lead depends on which other pages there are.
                    Ok((as_it_is(&html)?, Some(Reads::default())))
                })
            }
            None => as_it_is(&page.source).map(|document| (document, None)),
            Some(expander) => {
                (site.render(page, expander, &mut faults)).map(|(document, reads)| {
                    let is_plain = is_plain(page, &document, &reads, &faults);
                    (document, (!is_plain).then_some(reads))
                })
            }
        };
        let outcome = match rendered {
            Ok((document, reads)) => {
                return Ok(Self {
                    stored: page.stored.clone(),
                    source: page.source.clone(),
                    front: page.front.clone(),
                    document: keep(document),
                    reads,
                    faults,
                });
            }
            // A page of HTML is often more of a theme than of a text, so its URL answers whatever
            // it lacks.
            Err(error) if page.is_html() && expander.is_some() => {
                faults
                    .warnings
                    .push(error.context("this page is left blank"));
                let head = &page.source.text()[..page.front.end()];
                as_it_is(&Source::new(page.source.path(), head)).map(keep)
            }
            Err(error) => Err(error),
        };
        Err(Box::new(Failure { outcome, faults }))
    }

    fn holds_for(&self, page: &Page, change: &Change) -> bool {
        let is_untouched = match (&self.reads, change) {
            (None, _) => true,
            (Some(_), Change::Site) => false,
            (Some(reads), Change::Texts(edited)) => !edited
                .iter()
                .any(|name| reads.texts || reads.files.contains(name)),
        };
        is_untouched && is_same(&self.source, &page.source) && self.front == page.front
    }
}

/// Whether expansion left a page as it was, and would whatever else the site held.
fn is_plain(page: &Page, document: &Document, reads: &Reads, faults: &Report) -> bool {
    let has_tags = || {
        ["{{", "{%"]
            .iter()
            .any(|opening| page.body().contains(opening))
    };
    is_same(document.source(), &page.source)
        && reads.files.is_empty()
        && faults.errors.is_empty()
        && faults.warnings.is_empty()
        && !has_tags()
}

/// A file that has not changed keeps its [reading](super::readings), so no text need be compared.
fn is_same(a: &Source, b: &Source) -> bool {
    std::ptr::eq(a.text(), b.text())
}

impl Member {
    fn of(page: &Page) -> Self {
        Self {
            stored: page.stored.clone(),
            key: page.key.clone(),
            date: page.date,
            front: page.front.clone(),
            source: page.source.clone(),
        }
    }

    /// Whether the two differ at most in what follows their front matter.
    fn is_like(&self, other: &Self) -> bool {
        let [own, others] = [self, other].map(|it| {
            let head = &it.source.text()[..it.front.end()];
            (&it.stored, &it.key, it.date, &it.front, head)
        });
        own == others
    }
}
