//! A Markdown file that has been read and given its place, but not rendered.

use std::collections::HashSet;

use chrono::{DateTime, FixedOffset};
use oriel_markdown::{FileName, FrontMatter, Markdown};
use oriel_view::{Error, ErrorKind, Files, Place, Result, Source};

use super::{File, Inventory, plain};
use crate::path::{self, in_folder, without_extension};

pub(crate) struct Page {
    /// From the content folder.
    pub(crate) name: String,
    /// As the project's `files` know it.
    pub(crate) stored: String,
    pub(crate) source: Source,
    /// With the project's defaults.
    pub(crate) front: FrontMatter,
    pub(crate) date: Option<DateTime<FixedOffset>>,
    /// Its key if nothing asks for another, and its identity as a folder.
    pub(crate) home: String,
    /// The `home` of the section that it is in.
    pub(crate) parent: String,
    pub(crate) key: String,
    /// Keys that redirect to it, if nothing else has them.
    pub(crate) other_keys: Vec<String>,
    /// On a site in several languages.
    pub(crate) language: Option<String>,
    /// The named set of pages that it is one of.
    pub(crate) collection: Option<String>,
    pub(crate) is_section: bool,
    /// Whether its file is the one that stands for its folder.
    pub(crate) is_index: bool,
    pub(crate) visibility: Visibility,
}

pub(crate) enum Visibility {
    Shown,
    /// Shown only in a preview.
    Draft,
    Broken(Error),
}

/// The names of all pages and templates, in lower case and without extensions.
pub(crate) struct Stems(HashSet<String>);

impl Page {
    /// Reads a file, and places it as in a plain folder.
    pub(crate) fn read(
        files: &Files,
        file: &File,
        markdown: &Markdown,
        stems: &Stems,
    ) -> Result<Self> {
        let source = markdown.read(files, &file.stored)?;
        let front = markdown.front_matter(&source)?;
        let (home, parent) = stems.home_and_parent(&file.name);
        let is_draft = front.flag("draft") == Some(true)
            || front.flag("published") == Some(false)
            || in_folder(&file.name, "_drafts");
        let mut page = Self {
            name: file.name.clone(),
            stored: file.stored.clone(),
            date: front.published(&source),
            key: home.clone(),
            other_keys: Vec::new(),
            language: None,
            collection: None,
            is_section: home.is_empty() || file_name(&file.name).stem() == "_index",
            is_index: stems.stands_for_folder(&file.name),
            visibility: match is_draft {
                true => Visibility::Draft,
                false => Visibility::Shown,
            },
            source,
            front,
            home,
            parent,
        };
        plain::place(&mut page);
        Ok(page)
    }

    /// What follows the front matter.
    pub(crate) fn body(&self) -> &str {
        &self.source.text()[self.front.end()..]
    }

    pub(crate) fn file_name(&self) -> FileName<'_> {
        file_name(&self.name)
    }

    /// The line that sets a key of the front matter, or else the first line.
    pub(crate) fn place_of(&self, key: &str) -> Place {
        self.front.place_of(key, &self.source)
    }

    /// The folder that this is the `index`, `_index` or `README` of.
    pub(crate) fn own_folder(&self) -> Option<&str> {
        self.is_index.then(|| path::parent(&self.name))
    }

    /// Gives it the URL that `setting` asks for.
    pub(super) fn move_to(&mut self, wanted: &str, setting: &str) {
        match path::page_key(wanted) {
            Some(key) => self.key = key,
            None if matches!(self.visibility, Visibility::Shown) => {
                self.visibility = Visibility::Broken(unfit_path(wanted).at(self.place_of(setting)));
            }
            None => {}
        }
    }
}

impl Stems {
    pub(crate) fn of(inventory: &Inventory) -> Self {
        let files = inventory.pages.iter().chain(&inventory.templates);
        let stem = |file: &File| without_extension(&file.name).to_lowercase();
        Self(files.map(stem).collect())
    }

    /// A `README` yields to an index.
    fn stands_for_folder(&self, name: &str) -> bool {
        let (file, folder) = (file_name(name), path::parent(name).to_lowercase());
        let yields = |other| self.0.contains(&format!("{folder}{other}"));
        let is_spare_readme = file.stem().eq_ignore_ascii_case("readme")
            && ["index", "_index"].into_iter().any(yields);
        file.is_index() && !is_spare_readme
    }

    pub(crate) fn home_and_parent(&self, name: &str) -> (String, String) {
        let folder = path::parent(name);
        let home = match self.stands_for_folder(name) {
            true => folder.to_owned(),
            false => format!("{folder}{}/", file_name(name).stem()),
        };

        // What is in `_posts` belongs to the folder above it.
        let is_posts =
            |folder: &&str| matches!(folder.rsplit('/').nth(1), Some("_posts" | "_drafts"));
        let Some(posts) = path::lineage(folder).find(is_posts) else {
            let parent = path::parent(&home).to_owned();
            return (home, parent);
        };
        let parent = path::parent(posts);
        let home = format!("{parent}posts/{}", &home[posts.len()..]);
        (home, parent.to_owned())
    }
}

fn file_name(name: &str) -> FileName<'_> {
    FileName::new(name).unwrap_or(FileName::of_stem(name))
}

pub(crate) fn unfit_path(path: &str) -> Error {
    let message = format!("`{path}` is no path inside the site: write it like `/guide/intro/`");
    Error::new(ErrorKind::Url, message)
}
