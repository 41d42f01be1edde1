//! A folder that was written for no generator.

pub(super) mod dependencies;
mod languages;
pub(super) mod permalink;

use std::collections::{BTreeSet, HashSet};

use oriel_markdown::FileName;
use oriel_view::Result;

use super::dates::Zone;
use super::inventory::left_out;
use super::{File, Generator, Inventory, Language, Page, Schedule, Visibility, unfit_path};
use crate::project::Project;
use crate::settings::Settings;
use crate::{Report, path};

/// Folders of templates and of earlier builds.
const NOT_CONTENT: [&str; 6] = [
    "_site/",
    "_layouts/",
    "_includes/",
    "_sass/",
    "_data/",
    "_plugins/",
];

pub(super) struct Plain {
    /// The codes, the default one first.
    languages: Vec<String>,
}

impl Plain {
    pub(super) fn new(settings: &Settings) -> Self {
        let mut languages = settings.languages.clone();
        languages.sort_by_key(|code| Some(code) != settings.language.as_ref());
        Self { languages }
    }
}

impl Generator for Plain {
    fn inventory(&self, project: &Project, report: &mut Report) -> Result<Inventory> {
        let root = content_folder(project);
        let is_excluded = |name: &str| NOT_CONTENT.iter().any(|folder| name.starts_with(folder));
        let (mut inventory, mut passed_over) = (Inventory::new(project, root), BTreeSet::new());
        for mut file in File::under(project, root).filter(|file| !is_excluded(&file.name)) {
            file.is_public = path::is_for_browsers(&file.name);
            let is_pod = is_pod_page(project, &file);
            let is_page = is_pod || file.is_markdown();
            languages::place(&mut file, is_page, &self.languages);
            let in_language = |code: &String| file.path == format!("{code}/SUMMARY.md");
            match dependencies::folder_of(project, &file.stored) {
                Some(folder) if file.is_markdown() => drop(passed_over.insert(folder.to_owned())),
                Some(folder) if !folder.ends_with("vendor/") => {
                    inventory.add(file.only_if_linked())
                }
                _ if file.path == "SUMMARY.md" => inventory.summary = Some(file),
                _ if file.language.as_ref().is_some_and(in_language) => {
                    inventory.other_summaries.push(file);
                }
                None if is_pod => inventory.pages.push(file),
                _ => inventory.add(file),
            }
        }
        if !root.is_empty() {
            inventory.statics.extend(File::under(project, "static/"));
        }
        let why = "its name is that of a folder of other people's code or of builds: rename it to publish its Markdown";
        let warnings = passed_over
            .iter()
            .map(|folder| left_out(project, folder, why));
        report.warnings.extend(warnings);
        let is_foreign =
            |name: &str| dependencies::folder_of(project, &format!("{root}{name}")).is_some();
        inventory.report_links(
            project,
            |name| is_excluded(name) || is_foreign(name),
            report,
        );
        Ok(inventory)
    }

    fn languages(&self, _project: &Project) -> Vec<Language> {
        (self.languages.iter().map(|code| Language::new(code))).collect()
    }

    fn arrange(&self, _project: &Project, pages: &mut [Page], _report: &mut Report) {
        let sections: HashSet<String> = (pages.iter())
            .filter(|page| matches!(page.is_marked_draft(), Ok(false)))
            .flat_map(|page| path::lineage(&page.parent).map(str::to_owned))
            .collect();
        for page in pages {
            let is_front = page.is_index && !page.untranslated().contains('/');
            let wanted = match given_path(page) {
                None if is_front => Ok(page.home.clone()),
                _ => key(page, page.home.clone()),
            };
            page.is_section |= is_front;
            match wanted {
                Ok(key) => page.key = key,
                Err(error) => page.visibility = Visibility::Broken(error),
            }
            page.governs_folder = page.is_index;
            let is_single = !page.is_section && !sections.contains(&page.home);
            if page.is_index && is_single && page.key.ends_with('/') {
                page.files_key = Some(page.key.clone());
            }
        }
    }

    fn reads_texts(&self) -> bool {
        false
    }

    fn schedule(&self, page: &Page) -> Result<Schedule> {
        let embargo = page.moment(&["publishDate", "pubdate"], Zone::UTC)?;
        Ok(Schedule {
            start: embargo.max(page.due()),
            end: page.moment(&["expiryDate", "unpublishdate"], Zone::UTC)?,
        })
    }
}

/// POD yields to Markdown of the same name, and that in a module to a `.pod` file.
#[cfg(feature = "pod")]
fn is_pod_page(project: &Project, file: &File) -> bool {
    let stem = format!("{}.", path::without_extension(&file.stored));
    let is_better = |name: &String| {
        let is_twin = *name != file.stored && !name[stem.len()..].contains(['.', '/']);
        is_twin && (FileName::new(name).is_some() || path::extension(name) == "pod")
    };
    let is_installed = ["blib/", "local/lib/perl5/"]
        .iter()
        .any(|it| file.stored.starts_with(it));
    crate::pod::is_pod(&file.name)
        && !is_installed
        && !project.under(&stem).iter().any(is_better)
        && crate::pod::is_page(&project.files, &file.stored)
}

#[cfg(not(feature = "pod"))]
fn is_pod_page(_: &Project, _: &File) -> bool {
    false
}

fn content_folder(project: &Project) -> &'static str {
    let is_page = |name: &&String| {
        FileName::new(name).is_some() && dependencies::folder_of(project, name).is_none()
    };
    let pages = || project.names.iter().filter(is_page);
    let is_paperwork =
        |name: &str| ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "LICENSE.md"].contains(&name);
    let is_all_in = |folder: &str, may_be_outside: &dyn Fn(&str) -> bool| {
        pages().any(|name| name.starts_with(folder))
            && pages().all(|name| name.starts_with(folder) || may_be_outside(name))
    };
    if is_all_in("docs/", &|_| false) {
        "docs/"
    } else if is_all_in("content/", &is_paperwork) {
        "content/"
    } else {
        ""
    }
}

/// The whole path that the front matter gives a page, and the key that gives it.
pub(super) fn given_path(page: &Page) -> Option<(&'static str, String)> {
    ["path", "permalink", "url"].into_iter().find_map(|key| {
        // `url` is often a link to somewhere else.
        let is_ours = |path: &String| key != "url" || !path.contains("://");
        Some((key, page.front.text(key).filter(is_ours)?))
    })
}

/// Where the front matter wants a page that would else be at `home`.
pub(super) fn key(page: &Page, home: String) -> Result<String> {
    let (setting, wanted) = match (given_path(page), page.front.text("slug")) {
        (Some((setting, path)), _) => (setting, permalink::fill(&path, page)),
        (None, Some(slug)) if !home.is_empty() => {
            ("slug", format!("{}{slug}", path::parent(&home)))
        }
        _ => return Ok(home),
    };
    path::page_key(&wanted).ok_or_else(|| unfit_path(&wanted).at(page.place_of(setting)))
}
