//! The pages of a site that are on show, rendered.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

use chrono::{DateTime, FixedOffset};
use oriel_view::{Error, Result, Source};

use super::assets::Asset;
use super::memo::Memo;
use super::rendered::{Keeping, Rendered};
use super::selection::Selection;
use crate::Report;
use crate::generator::{
    Address, Generator, Inventory, Language, OnlyTemplates, Page, Published, Reach, SHORTCODES,
};
use crate::options::{Options, Setting};
use crate::path::{self, in_folder};
use crate::project::Project;

pub(super) struct Entry {
    /// The file's name from the content folder, or `None` for a folder that has no page.
    pub(super) name: Option<String>,
    pub(super) document: Arc<Rendered>,
    pub(super) date: Option<DateTime<FixedOffset>>,
    /// Its key if the front matter asks for no other, and its identity as a folder.
    pub(super) home: String,
    pub(super) key: String,
    /// Where release 0.1.0 has it, if that is elsewhere.
    pub(super) former_key: Option<String>,
    /// The paths that its author wants redirected to it, each with the key that lists it.
    pub(super) aliases: Vec<(&'static str, String)>,
    /// Keys that redirect to it, if nothing else has them.
    pub(super) other_keys: Vec<String>,
    /// The `home` of the section that it is in.
    pub(super) parent: String,
    /// The number of its language.
    pub(super) edition: usize,
    /// The `home` of the front page in its language.
    pub(super) root: String,
    pub(super) is_section: bool,
    pub(super) is_post: bool,
    /// Whether its file is the one that stands for its folder.
    pub(super) is_index: bool,
    /// Its title, if it has none of its own and opens with no `<h1>`.
    pub(super) label: Option<String>,
    /// Whether its first heading is its headline, whatever the level.
    pub(super) heads_itself: bool,
    pub(super) reach: Reach,
}

pub(super) struct Entries {
    pub(super) shown: Vec<Entry>,
    /// The names of drafts, and of pages that are not due or have expired.
    pub(super) hidden: HashSet<String>,
    pub(super) assets: Vec<Asset>,
    pub(super) addresses: Vec<(String, Address)>,
    /// The key that each unreadable file would have had.
    pub(super) broken: Vec<(String, Error)>,
    pub(super) next_change: Option<DateTime<FixedOffset>>,
}

/// The `home` of the front page in each language.
struct Roots(Vec<String>);

impl Roots {
    fn new(languages: &[Language]) -> Self {
        let others = languages.iter().skip(1).map(Language::folder);
        Self([String::new()].into_iter().chain(others).collect())
    }

    /// The number and the root of a page's language. A folder has that of the root that it is in.
    fn of(&self, code: Option<&str>, home: &str) -> (usize, String) {
        let is_own = |root: &String| match code {
            Some(code) => root.trim_end_matches('/') == code,
            None => home.starts_with(root),
        };
        let number = self.0.iter().rposition(is_own).unwrap_or(0);
        (number, self.0[number].clone())
    }
}

impl Entry {
    fn new(page: Page, document: Arc<Rendered>, roots: &Roots) -> Self {
        let (edition, root) = roots.of(page.language.as_deref(), &page.home);
        Self {
            name: Some(page.name),
            document,
            date: page.date,
            home: page.home,
            former_key: page.former_key.filter(|key| *key != page.key),
            key: page.key,
            aliases: page.aliases,
            other_keys: page.other_keys,
            parent: page.parent,
            edition,
            root,
            is_section: page.is_section,
            is_post: false,
            is_index: page.is_index,
            label: page.label,
            heads_itself: page.heads_itself,
            reach: page.reach,
        }
    }

    pub(super) fn is_front(&self) -> bool {
        self.home == self.root
    }

    /// Its `home` inside its language, which its translations share.
    pub(super) fn untranslated_home(&self) -> &str {
        self.home.strip_prefix(&self.root).unwrap_or(&self.home)
    }

    pub(super) fn is_untitled(&self) -> bool {
        self.document.front_matter().text("title").is_none() && self.document.headline().is_none()
    }

    pub(super) fn title(&self) -> &str {
        let label = self.label.as_deref().filter(|_| self.is_untitled());
        label.unwrap_or(self.document.title())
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
        setting: &Setting<'_>,
        generator: &dyn Generator,
        project: &Project,
        inventory: &Inventory,
        memo: &mut Memo,
        report: &mut Report,
    ) -> Result<Self> {
        let Setting {
            options,
            base,
            views,
        } = *setting;
        let markdown = options
            .markdown
            .clone()
            .literal_shortcodes(true)
            .focusable(true)
            .syntax(|syntax| syntax.no_stray_end_tags = true);
        let markdown = generator.markdown(project, markdown);
        let markdown = crate::diagrams::name_script(markdown, options, base);
        let readings = &mut memo.readings;
        let selection = Selection::read(
            generator, project, inventory, options, base, readings, report,
        );
        let site = Published::new(
            project,
            &selection.shown,
            &selection.data,
            base,
            options,
            &markdown,
            views,
        )
        .with_files((selection.assets.iter()).map(|asset| (&*asset.name, &*asset.key)));
        let own = || (options.settings.shortcodes).then(|| Box::new(OnlyTemplates) as _);
        let expander = generator.expander(&site, report).or_else(own);
        let rendered =
            (memo.renders).render(&site, &markdown, expander.as_deref(), memo.keeping, report);
        memo.dialect = (expander.is_none() && !generator.reads_texts()).then(|| markdown.clone());
        drop(expander);

        let roots = Roots::new(&generator.languages(project));
        let mut entries = Self {
            shown: Vec::with_capacity(rendered.len()),
            hidden: selection.hidden,
            assets: selection.assets,
            addresses: selection.addresses,
            broken: selection.broken,
            next_change: selection.next_change,
        };
        for (page, document) in selection.shown.into_iter().zip(rendered) {
            match document {
                Ok(document) => entries.shown.push(Entry::new(page, document, &roots)),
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
        entries.add_sections(generator, selection.absent, &roots, options)?;
        Ok(entries)
    }

    /// Marks the pages that have others under them, and makes one for each folder that lacks it.
    /// What is in an `absent` folder moves up to the one above.
    fn add_sections(
        &mut self,
        generator: &dyn Generator,
        mut absent: HashSet<String>,
        roots: &Roots,
        options: &Options,
    ) -> Result<()> {
        for home in self.shown.iter().map(|entry| &entry.home).chain(&roots.0) {
            absent.remove(home);
        }
        let present = |folder: &str| {
            path::lineage(folder)
                .find(|folder| !absent.contains(*folder))
                .unwrap_or("")
                .to_owned()
        };
        let mut folders = BTreeSet::from_iter(roots.0.iter().cloned());
        for entry in &mut self.shown {
            entry.parent = present(&entry.parent);
            if !folders.contains(&entry.parent) {
                folders.extend(path::lineage(&entry.parent).map(present));
            }
        }
        for entry in &mut self.shown {
            entry.is_section |= folders.remove(&entry.home);
            entry.is_post = !entry.is_section
                && entry.date.is_some()
                && (entry.weight().is_none() || entry.is_in_blog());
        }
        for folder in folders {
            let source = Source::new(format!("{folder}index.md"), "");
            let document = options.markdown.render(&source)?;
            let (edition, root) = roots.of(None, &folder);
            self.shown.push(Entry {
                name: None,
                date: document.date(),
                document: Arc::new(Rendered::new(document, Keeping::Whole)),
                parent: present(path::parent(&folder)),
                key: generator.folder_key(&folder),
                former_key: None,
                aliases: Vec::new(),
                other_keys: vec![folder.clone(), folder.to_lowercase()],
                label: None,
                heads_itself: false,
                reach: Reach::EVERYWHERE,
                home: folder,
                edition,
                root,
                is_section: true,
                is_post: false,
                is_index: false,
            });
        }
        Ok(())
    }
}
