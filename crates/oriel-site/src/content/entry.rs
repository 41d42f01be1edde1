//! The pages of a site that are on show, rendered.

use std::collections::{BTreeSet, HashSet};

use chrono::{DateTime, FixedOffset};
use oriel_markdown::Document;
use oriel_view::{Error, Result, Source, Views};
use rayon::prelude::*;

use super::selection::Selection;
use crate::Report;
use crate::generator::{Generator, Inventory, OnlyTemplates, Page, Published, SHORTCODES};
use crate::path::{self, Base, in_folder};
use crate::project::Project;
use crate::site::Options;

pub(super) struct Entry {
    /// The file's name from the content folder, or `None` for a folder that has no page.
    pub(super) name: Option<String>,
    pub(super) document: Document,
    pub(super) date: Option<DateTime<FixedOffset>>,
    /// Its key if the front matter asks for no other, and its identity as a folder.
    pub(super) home: String,
    pub(super) key: String,
    /// Keys that redirect to it, if nothing else has them.
    pub(super) other_keys: Vec<String>,
    /// The `home` of the section that it is in.
    pub(super) parent: String,
    pub(super) language: Option<String>,
    pub(super) is_section: bool,
    pub(super) is_post: bool,
    /// Whether its file is the one that stands for its folder.
    pub(super) is_index: bool,
}

pub(super) struct Entries {
    pub(super) shown: Vec<Entry>,
    /// The names of drafts, and of pages that are not due or have expired.
    pub(super) hidden: HashSet<String>,
    /// The folders that those are the pages of.
    hidden_folders: HashSet<String>,
    /// The key that each unreadable file would have had.
    pub(super) broken: Vec<(String, Error)>,
    pub(super) next_change: Option<DateTime<FixedOffset>>,
}

impl Entry {
    fn new(page: Page, document: Document) -> Self {
        Self {
            name: Some(page.name),
            document,
            date: page.date,
            home: page.home,
            key: page.key,
            other_keys: page.other_keys,
            parent: page.parent,
            language: page.language,
            is_section: page.is_section,
            is_post: false,
            is_index: page.is_index,
        }
    }

    pub(super) fn weight(&self) -> Option<f64> {
        let front = self.document.front_matter();
        ["weight", "nav_order", "sidebar_position"]
            .iter()
            .find_map(|key| front.text(key)?.parse().ok())
    }

    /// The folder that this is the `index`, `_index` or `README` of.
    pub(super) fn own_folder(&self) -> Option<&str> {
        let name = self.name.as_deref()?;
        self.is_index.then(|| path::parent(name))
    }

    /// Elsewhere, a weight marks a dated page as part of a manual.
    fn is_in_blog(&self) -> bool {
        let name = self.name.as_deref().unwrap_or("").to_lowercase();
        ["posts", "_posts", "blog"]
            .iter()
            .any(|folder| in_folder(&name, folder))
    }
}

impl Entries {
    pub(super) fn read(
        generator: &dyn Generator,
        project: &Project,
        inventory: &Inventory,
        options: &Options,
        base: &Base,
        views: &Views,
        report: &mut Report,
    ) -> Result<Self> {
        let markdown = options
            .markdown
            .clone()
            .literal_shortcodes(true)
            .focusable(true);
        let markdown = generator.markdown(project, markdown);
        let selection = Selection::read(generator, project, inventory, options, report);
        let site = Published::new(project, &selection.shown, base, options, &markdown, views);
        let own = || (options.settings.shortcodes).then(|| Box::new(OnlyTemplates) as _);
        let expander = generator.expander(&site, report).or_else(own);
        let rendered: Vec<_> = (site.pages.par_iter())
            .map(|page| {
                let mut faults = Report::default();
                let document = match &expander {
                    Some(expander) => {
                        (site.render(page, &**expander, &mut faults)).map(|(document, _)| document)
                    }
                    None => markdown.render_with(&page.source, page.front.clone()),
                };
                (document, faults)
            })
            .collect();
        (expander.into_iter()).for_each(|done| report.errors.extend_from_slice(done.faults()));

        let mut entries = Self {
            shown: Vec::with_capacity(rendered.len()),
            hidden: selection.hidden,
            hidden_folders: selection.hidden_folders,
            broken: selection.broken,
            next_change: selection.next_change,
        };
        for (page, (document, faults)) in selection.shown.into_iter().zip(rendered) {
            report.add(&faults);
            match document {
                Ok(document) => entries.shown.push(Entry::new(page, document)),
                Err(error) => entries.broken.push((page.key, error)),
            }
        }
        let (missing, folder) = (
            std::mem::take(&mut report.missing),
            project.files.display(SHORTCODES),
        );
        report.warnings.extend(missing.faults(&folder));
        report.failed += entries.broken.len();
        let errors = entries.broken.iter().map(|(_, error)| error.clone());
        report.errors.extend(errors);
        entries.add_sections(options)?;
        Ok(entries)
    }

    /// Whether a file is in the folder of a hidden page.
    pub(super) fn hides(&self, name: &str) -> bool {
        path::lineage(path::parent(name)).any(|folder| self.hidden_folders.contains(folder))
    }

    /// Marks the pages that have others under them, and makes one for each folder that lacks it.
    fn add_sections(&mut self, options: &Options) -> Result<()> {
        let parents = self
            .shown
            .iter()
            .flat_map(|entry| path::lineage(&entry.parent));
        let mut folders: BTreeSet<String> = parents.chain([""]).map(str::to_owned).collect();
        for entry in &mut self.shown {
            entry.is_section |= folders.remove(&entry.home);
            entry.is_post = !entry.is_section
                && entry.date.is_some()
                && (entry.weight().is_none() || entry.is_in_blog());
        }
        for folder in folders {
            let source = Source::new(format!("{folder}index.md"), "");
            let document = options.markdown.render(&source)?;
            self.shown.push(Entry {
                name: None,
                date: document.date(),
                document,
                parent: path::parent(&folder).to_owned(),
                key: folder.clone(),
                other_keys: Vec::from_iter(path::page_key(&folder.to_lowercase())),
                home: folder,
                language: None,
                is_section: true,
                is_post: false,
                is_index: false,
            });
        }
        Ok(())
    }
}
