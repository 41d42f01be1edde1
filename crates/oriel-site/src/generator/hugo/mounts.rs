//! The folders that Hugo takes its files from.

use std::collections::HashSet;

use oriel_markdown::FrontMatter;
use oriel_view::Result;

use super::Hugo;
use super::language::Language;
use super::target::Filter;
use crate::generator::inventory::holds_pages;
use crate::generator::{File, Inventory, patterns, settings};
use crate::project::Project;
use crate::{Report, path};

/// The kinds of content that are not Markdown or HTML, and the templates that make pages.
const OTHER_CONTENT: [&str; 8] = [
    "ad", "adoc", "asciidoc", "gotmpl", "org", "pandoc", "pdc", "rst",
];

pub(super) struct Mount {
    /// A folder with its closing slash, or a file.
    pub(super) source: String,
    /// From the content folder or the site's root.
    target: String,
    language: Option<String>,
    files: Filter,
}

impl Mount {
    pub(super) fn of_content(project: &Project, languages: &[Language]) -> Result<Vec<Self>> {
        let mut mounts = Self::written(project, "content")?;
        if mounts.is_empty() {
            for language in languages {
                let source = path::join(
                    "",
                    &settings::text_or(&language.config, "contentDir", "content"),
                );
                let source = path::folder(source.as_deref().unwrap_or("content"));
                if mounts.iter().all(|mount| mount.source != source) {
                    mounts.push(Self::whole(source, Some(language.code.clone()))?);
                }
            }
        }
        Ok(mounts)
    }

    pub(super) fn of_statics(project: &Project) -> Result<Vec<Self>> {
        let mounts = Self::written(project, "static")?;
        if !mounts.is_empty() {
            return Ok(mounts);
        }
        let mut folders = project.config.list("staticDir");
        if folders.is_empty() {
            folders.push("static".to_owned());
        }
        folders
            .extend((0..=10).flat_map(|number| project.config.list(&format!("staticDir{number}"))));
        let inside = folders.iter().filter_map(|folder| path::join("", folder));
        inside
            .map(|folder| Self::whole(path::folder(&folder), None))
            .collect()
    }

    fn whole(source: String, language: Option<String>) -> Result<Self> {
        Ok(Self {
            source,
            target: String::new(),
            language,
            files: Filter::new([], "")?,
        })
    }

    /// The mounts of `module.mounts` whose targets are in `component`.
    fn written(project: &Project, component: &str) -> Result<Vec<Self>> {
        let mut mounts = Vec::new();
        for table in settings::tables(project.config.get("module.mounts")) {
            let target =
                path::folder(settings::text_or(&table, "target", "").trim_start_matches('/'));
            let Some(target) = target.strip_prefix(&path::folder(component)) else {
                continue;
            };
            let written = settings::text_or(&table, "source", "");
            // No file has a name that leads out of the project.
            let source = path::join("", &written)
                .filter(|_| !written.starts_with('/'))
                .unwrap_or(written);
            let is_file = project.has(&source);
            mounts.push(Self {
                source: if is_file {
                    source
                } else {
                    path::folder(&source)
                },
                target: if is_file {
                    target.trim_end_matches('/')
                } else {
                    target
                }
                .to_owned(),
                language: table
                    .text("lang")
                    .or_else(|| table.list("sites.matrix.languages").into_iter().next()),
                files: filter(&table)?,
            });
        }
        Ok(mounts)
    }

    fn files<'a>(&'a self, project: &'a Project) -> impl Iterator<Item = File> {
        let is_folder = self.source.is_empty() || self.source.ends_with('/');
        project
            .under(&self.source)
            .iter()
            .filter_map(move |stored| {
                let rest = &stored[self.source.len()..];
                let is_mounted =
                    rest.is_empty() || is_folder && self.files.admits(&format!("/{rest}"));
                is_mounted.then(|| File::new(&format!("{}{rest}", self.target), stored))
            })
    }
}

fn filter(mount: &FrontMatter) -> Result<Filter> {
    let excluded = mount
        .list("excludeFiles")
        .into_iter()
        .map(|pattern| format!("! {pattern}{{,/**}}"));
    Filter::new(
        excluded
            .chain(mount.list("includeFiles"))
            .chain(mount.list("files")),
        "{,/}",
    )
}

impl Hugo {
    pub(super) fn inventory_of(&self, project: &Project, report: &mut Report) -> Result<Inventory> {
        let ignored = project
            .config
            .list("ignoreFiles")
            .into_iter()
            .map(|pattern| patterns::expression(&pattern));
        let ignored: Vec<_> = ignored
            .collect::<Result<_>>()
            .map_err(|error| project.blame(error))?;
        let is_ignored = |stored: &str| {
            let own = &stored[path::parent(stored).len()..];
            let whole = format!("/{stored}");
            own.starts_with('#')
                || own.ends_with('~')
                || path::lineage(&whole)
                    .any(|name| patterns::any_matches(&ignored, name.trim_end_matches('/')))
        };
        let root = Some(project.folder("contentDir", "content"))
            .filter(|folder| holds_pages(project, folder));
        let mut inventory = Inventory::new(project, &root.unwrap_or_default());
        let mut seen = HashSet::new();
        for mount in &self.content {
            if mount.source.starts_with(['.', '/']) || mount.source.starts_with("node_modules") {
                let message = format!(
                    "the mount of `{}` is left out, since it is outside the project or hidden: put a copy inside",
                    mount.source
                );
                report.warnings.push(project.fault(message));
            }
            for mut file in mount
                .files(project)
                .filter(|file| !is_ignored(&file.stored))
            {
                let is_page =
                    file.is_markdown() || file.is_html() && file.has_front_matter(project);
                if OTHER_CONTENT.contains(&&*path::extension(&file.name)) {
                    report
                        .warnings
                        .push(file.left_out(project, "only Markdown and HTML become pages"));
                } else if self.give_language(&mut file, mount, is_page)
                    && seen.insert(file.path.clone())
                {
                    match is_page && !file.is_markdown() {
                        true => inventory.pages.push(file),
                        false => inventory.add(file),
                    }
                }
            }
        }
        drop_bundled_pages(&mut inventory);
        for file in &mut inventory.attachments {
            file.path = self.attachment_key(file);
        }
        let statics = self.statics.iter().flat_map(|mount| mount.files(project));
        let mut seen = HashSet::new();
        inventory
            .statics
            .extend(statics.filter(|file| seen.insert(file.name.clone())));
        inventory.report_links(project, is_ignored, report);
        Ok(inventory)
    }

    /// Says whether the file's language is built.
    fn give_language(&self, file: &mut File, mount: &Mount, is_page: bool) -> bool {
        let of_mount = mount
            .language
            .as_deref()
            .and_then(|code| self.language(code))
            .unwrap_or(&self.languages[0]);
        let named = is_page
            .then(|| file.take_language(|code| self.language(code).is_some()))
            .flatten();
        let language = named
            .and_then(|code| self.language(&code))
            .unwrap_or(of_mount);
        file.name.insert_str(0, &of_mount.folder);
        file.path.insert_str(0, &language.folder);
        file.language = (self.languages.len() > 1).then(|| language.code.clone());
        !language.is_disabled
    }

    /// Where a file goes that is in no page's folder.
    fn attachment_key(&self, file: &File) -> String {
        let language = file
            .language
            .as_deref()
            .and_then(|code| self.language(code))
            .unwrap_or(&self.languages[0]);
        let inside = &file.path[language.folder.len()..];
        match inside.split_once('/') {
            Some((top, rest)) => language.folder_key(&path::folder(top)) + rest,
            None => format!("{}{inside}", language.prefix),
        }
    }
}

/// Beside and below an `index.md`, other pages are only material for it.
fn drop_bundled_pages(inventory: &mut Inventory) {
    let is_leaf = |file: &File| {
        path::without_extension(&file.path[path::parent(&file.path).len()..]) == "index"
    };
    let is_front = |file: &File| {
        path::parent(&file.path) == path::folder(file.language.as_deref().unwrap_or(""))
    };
    let leaves: HashSet<String> = (inventory.pages.iter())
        .filter(|file| is_leaf(file) && !is_front(file) && file.path.contains('/'))
        .map(|file| path::parent(&file.path).to_owned())
        .collect();
    inventory.pages.retain(|file| {
        let mut above = path::lineage(path::parent(&file.path)).skip(usize::from(is_leaf(file)));
        !above.any(|folder| leaves.contains(folder))
    });
}
