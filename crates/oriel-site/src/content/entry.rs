//! The Markdown files of a site, and the place of each in it.

use std::collections::{BTreeSet, HashSet};

use chrono::{DateTime, FixedOffset};
use oriel_markdown::{Document, FileName};
use oriel_view::{Error, ErrorKind, Files, Result, Source};
use rayon::prelude::*;

use super::schedule::Schedule;
use super::{habits, permalink};
use crate::project::{Generator, Project};
use crate::site::Options;
use crate::{Report, path};

pub(super) struct Entry {
    /// The file's name from the content folder, or `None` for a folder that has no page.
    pub(super) name: Option<String>,
    pub(super) document: Document,
    /// Its key if the front matter asks for no other, and its identity as a folder.
    pub(super) home: String,
    pub(super) key: String,
    /// The `home` of the section that it is in.
    pub(super) parent: String,
    pub(super) is_section: bool,
    pub(super) is_post: bool,
    /// Whether its file is the one that stands for its folder.
    pub(super) is_index: bool,
}

#[derive(Default)]
pub(super) struct Entries {
    pub(super) shown: Vec<Entry>,
    /// The names of drafts, and of pages that are not due or have expired.
    pub(super) hidden: HashSet<String>,
    /// The folders that those are the pages of.
    pub(super) hidden_folders: HashSet<String>,
    /// The key that each unreadable file would have had.
    pub(super) broken: Vec<(String, Error)>,
    pub(super) next_change: Option<DateTime<FixedOffset>>,
}

impl Entry {
    fn new(
        name: &str,
        document: Document,
        project: &Project,
        names: &HashSet<String>,
    ) -> Result<Self> {
        let (home, parent) = home_and_parent(name, project, names);
        let file = FileName::new(name).unwrap_or(FileName::of_stem(name));
        let front = document.front_matter();
        let is_jekyll_post = in_folder(name, "_posts") || in_folder(name, "_drafts");
        let given = ["path", "permalink", "url"].into_iter().find_map(|key| {
            // In other hands than Hugo's, `url` is often a link to somewhere else.
            Some((
                key,
                front
                    .text(key)
                    .filter(|path| key != "url" || !path.contains("://"))?,
            ))
        });
        let is_section = home.is_empty() || file.stem() == "_index";
        let (setting, wanted) = match (given, front.text("slug")) {
            (Some((key, path)), _) => (key, Some(permalink::jekyll(&path, file, &document))),
            _ if is_jekyll_post
                && document.date().is_some()
                && project.generator == Some(Generator::Jekyll) =>
            {
                let style = project.setting(&["permalink"]);
                (
                    "slug",
                    Some(permalink::jekyll(
                        style.as_deref().unwrap_or("date"),
                        file,
                        &document,
                    )),
                )
            }
            _ if !is_section && let Some(path) = permalink::hugo(project, &home, &document) => {
                ("slug", Some(path))
            }
            (None, Some(slug)) if !home.is_empty() => {
                ("slug", Some(format!("{}{slug}", path::parent(&home))))
            }
            _ => ("", None),
        };
        let key = wanted.map_or(Ok(home.clone()), |wanted| {
            path::page_key(&wanted)
                .ok_or_else(|| unfit_path(&wanted).at(document.place_of(setting)))
        })?;
        Ok(Self {
            name: Some(name.to_owned()),
            is_section,
            is_post: false,
            is_index: stands_for_folder(name, names),
            document,
            home,
            key,
            parent,
        })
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

    fn is_draft(&self) -> bool {
        let front = self.document.front_matter();
        front.flag("draft") == Some(true)
            || front.flag("published") == Some(false)
            || self
                .name
                .as_ref()
                .is_some_and(|name| in_folder(name, "_drafts"))
    }
}

impl Entries {
    pub(super) fn read(
        files: &Files,
        project: &Project,
        options: &Options,
        report: &mut Report,
    ) -> Result<Self> {
        let names: HashSet<_> = project
            .pages
            .iter()
            .chain(&project.templates)
            .map(|file| without_extension(&file.name).to_lowercase())
            .collect();
        report.warnings.extend(permalink::unread_in_hugo(project));
        let mut markdown = options.markdown.clone().literal_shortcodes(true);
        if project.generator == Some(Generator::MdBook) {
            markdown = markdown.extension(habits::hide_rust_lines);
        }
        let read: Vec<_> = (project.pages.par_iter())
            .map(|file| {
                Entry::new(
                    &file.name,
                    markdown.render(&markdown.read(files, &file.stored)?)?,
                    project,
                    &names,
                )
            })
            .collect();

        let mut entries = Self::default();
        for (file, entry) in project.pages.iter().zip(read) {
            match entry {
                Ok(entry) if options.settings.drafts => entries.shown.push(entry),
                Ok(entry) => entries.show_if_due(entry, report),
                Err(error) => {
                    report.failed += 1;
                    report.errors.push(error.clone());
                    entries
                        .broken
                        .push((home_and_parent(&file.name, project, &names).0, error));
                }
            }
        }
        let shown = std::mem::take(&mut entries.shown).into_iter();
        let (hidden, shown): (Vec<_>, _) =
            shown.partition(|entry| entry.name.as_ref().is_some_and(|name| entries.hides(name)));
        entries.shown = shown;
        entries
            .hidden
            .extend(hidden.into_iter().filter_map(|entry| entry.name));
        entries.add_sections(options)?;
        Ok(entries)
    }

    /// Whether a file is in the folder of a hidden page.
    pub(super) fn hides(&self, name: &str) -> bool {
        path::lineage(path::parent(name)).any(|folder| self.hidden_folders.contains(folder))
    }

    fn show_if_due(&mut self, entry: Entry, report: &mut Report) {
        if !entry.is_draft() {
            let schedule = Schedule::of(&entry.document, &mut report.warnings);
            self.next_change = self
                .next_change
                .into_iter()
                .chain(schedule.next_change)
                .min();
            match schedule.hidden {
                Some(why) => report.warnings.push(why),
                None => return self.shown.push(entry),
            }
        }
        self.hidden_folders.extend(
            entry
                .own_folder()
                .filter(|folder| !folder.is_empty())
                .map(str::to_owned),
        );
        self.hidden.extend(entry.name);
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
                && entry.document.date().is_some()
                && (entry.weight().is_none() || entry.is_in_blog());
        }
        for folder in folders {
            self.shown.push(Entry {
                name: None,
                document: options
                    .markdown
                    .render(&Source::new(format!("{folder}index.md"), ""))?,
                parent: path::parent(&folder).to_owned(),
                key: folder.clone(),
                home: folder,
                is_section: true,
                is_post: false,
                is_index: false,
            });
        }
        Ok(())
    }
}

pub(super) fn unfit_path(path: &str) -> Error {
    let message = format!("`{path}` is no path inside the site: write it like `/guide/intro/`");
    Error::new(ErrorKind::Url, message)
}

pub(super) fn without_extension(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn in_folder(name: &str, folder: &str) -> bool {
    name.split('/').any(|segment| segment == folder)
}

/// A `README` yields to an index. `names` are those of all pages and templates, in lower case and
/// without extensions.
fn stands_for_folder(name: &str, names: &HashSet<String>) -> bool {
    let file = FileName::new(name).unwrap_or(FileName::of_stem(name));
    let yields = |other| names.contains(&format!("{}{other}", path::parent(name).to_lowercase()));
    let is_spare_readme =
        file.stem().eq_ignore_ascii_case("readme") && ["index", "_index"].into_iter().any(yields);
    file.is_index() && !is_spare_readme
}

fn home_and_parent(name: &str, project: &Project, names: &HashSet<String>) -> (String, String) {
    let file = FileName::new(name).unwrap_or(FileName::of_stem(name));
    let folder = path::parent(name);
    let home = match stands_for_folder(name, names) {
        true => folder.to_owned(),
        false => format!("{folder}{}/", file.stem()),
    };

    // Jekyll's posts belong to the folder above `_posts`, and a collection `_x` is at `x`.
    let is_posts = |folder: &&str| matches!(folder.rsplit('/').nth(1), Some("_posts" | "_drafts"));
    if let Some(posts) = path::lineage(folder).find(is_posts) {
        let parent = path::parent(posts);
        return (
            format!("{parent}posts/{}", &home[posts.len()..]),
            parent.to_owned(),
        );
    }
    let home = match home.strip_prefix('_') {
        Some(home) if project.generator == Some(Generator::Jekyll) && !folder.is_empty() => home,
        _ => &home,
    };
    (home.to_owned(), path::parent(home).to_owned())
}
