//! A page that has been read and given its place, but not rendered.

use std::collections::HashSet;

use oriel_markdown::{FileName, FrontMatter, Markdown};
use oriel_view::{Error, ErrorKind, Place, Source};

use super::dates::Date;
use super::{File, Inventory, Reach, Visibility, plain};
use crate::path::{self, without_extension};

pub(crate) struct Page {
    /// From the content folder, as links know it.
    pub(crate) name: String,
    /// As the project's `files` know it.
    pub(crate) stored: String,
    /// Its name without a language in it, in the folder of its language if that is not the first.
    pub(crate) path: String,
    pub(crate) source: Source,
    /// With the project's defaults.
    pub(crate) front: FrontMatter,
    pub(crate) date: Option<Date>,
    /// Its identity as a folder.
    pub(crate) home: String,
    /// The `home` of the section that it is in.
    pub(crate) parent: String,
    pub(crate) key: String,
    /// Where release 0.1.0 has it. That key redirects to it, and stays its id in the site's feeds.
    pub(crate) former_key: Option<String>,
    /// The paths that its author wants redirected to it, each with the key that lists it.
    pub(crate) aliases: Vec<(&'static str, String)>,
    /// Keys that redirect to it, if nothing else has them.
    pub(crate) other_keys: Vec<String>,
    /// Where the other files in its folder go, if they go with it and are hidden with it.
    pub(crate) files_key: Option<String>,
    /// Whether those files are served only if a page links to them.
    pub(crate) lends_files: bool,
    /// On a site in several languages.
    pub(crate) language: Option<String>,
    /// The named set of pages that it is one of.
    pub(crate) collection: Option<String>,
    pub(crate) is_section: bool,
    /// Whether its file is the one that stands for its folder.
    pub(crate) is_index: bool,
    /// Whether hiding it hides all that is in its folder.
    pub(crate) governs_folder: bool,
    /// Its title, if it has none of its own and opens with no `<h1>`.
    pub(crate) label: Option<String>,
    /// Whether its first heading is its headline, whatever the level.
    pub(crate) heads_itself: bool,
    pub(crate) visibility: Visibility,
    pub(crate) reach: Reach,
}

/// The paths of all pages, in lower case and without extensions.
pub(crate) struct Stems {
    stems: HashSet<String>,
    root: String,
}

impl Page {
    pub(crate) fn new(file: &File, source: Source, front: FrontMatter, stems: &Stems) -> Self {
        let (home, parent) = stems.home_and_parent(&file.path);
        let listed = |key| front.list(key).into_iter().map(move |path| (key, path));
        let mut page = Self {
            name: file.name.clone(),
            stored: file.stored.clone(),
            path: file.path.clone(),
            date: front.published(&source),
            key: home.clone(),
            former_key: None,
            aliases: listed("aliases").chain(listed("redirect_from")).collect(),
            other_keys: Vec::new(),
            files_key: None,
            lends_files: false,
            language: file.language.clone(),
            collection: None,
            is_section: home.is_empty() || file_name(&file.path).stem() == "_index",
            is_index: stems.stands_for_folder(&file.path),
            governs_folder: false,
            label: None,
            heads_itself: false,
            visibility: Visibility::Shown,
            reach: match file.name == "SUMMARY.md" {
                true => Reach::NOWHERE,
                false => Reach::EVERYWHERE,
            },
            source,
            front,
            home,
            parent,
        };
        if page.is_html() {
            let title = page.file_name().title();
            page.front
                .values_mut()
                .entry("title")
                .or_insert(title.into());
        }
        if let Some(name) = file
            .stored
            .strip_prefix(&stems.root)
            .filter(|_| !page.is_html())
        {
            let (home, _) = stems.home_and_parent(&path::normalise(name));
            page.former_key = plain::key(&page, home).ok();
        }
        page
    }

    /// Whether its text is HTML, not Markdown.
    pub(crate) fn is_html(&self) -> bool {
        FileName::new(&self.name).is_none()
    }

    /// What reads its text, on a site with this dialect.
    pub(crate) fn dialect(&self, markdown: &Markdown) -> Markdown {
        match self.is_html() {
            true => markdown.clone().html_only(),
            false => markdown.clone(),
        }
    }

    /// Its `path` inside its language.
    pub(crate) fn untranslated(&self) -> &str {
        let inside = |code| self.path.strip_prefix(code)?.strip_prefix('/');
        self.language
            .as_deref()
            .and_then(inside)
            .unwrap_or(&self.path)
    }

    /// What follows the front matter.
    pub(crate) fn body(&self) -> &str {
        &self.source.text()[self.front.end()..]
    }

    pub(crate) fn file_name(&self) -> FileName<'_> {
        file_name(&self.path)
    }

    /// The line that sets a key of the front matter, or else the first line.
    pub(crate) fn place_of(&self, key: &str) -> Place {
        self.front.place_of(key, &self.source)
    }

    /// The folder that this is the `index`, `_index` or `README` of.
    pub(crate) fn own_folder(&self) -> Option<&str> {
        self.is_index.then(|| path::parent(&self.name))
    }

    /// The folder that is hidden with it. That of `index.fr.md` is only the one in its language.
    pub(crate) fn governed_folder(&self) -> Option<&str> {
        let is_named_so = self.file_name().stem() != file_name(&self.name).stem();
        let folder = path::parent(if is_named_so { &self.path } else { &self.name });
        (self.is_index && self.governs_folder && !folder.is_empty()).then_some(folder)
    }

    /// Makes an index a page like any other in its folder.
    pub(super) fn leave_folder(&mut self) {
        if self.is_index {
            let own = format!("{}{}/", self.home, self.file_name().stem());
            self.parent = std::mem::replace(&mut self.home, own);
            (self.is_index, self.is_section) = (false, false);
        }
    }

    /// Gives it a key that `setting` has a say in, unless there is none.
    pub(super) fn move_to(&mut self, key: Option<String>, wanted: &str, setting: &str) {
        match key {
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
        let stem = |file: &File| without_extension(&file.path).to_lowercase();
        Self {
            stems: inventory.pages.iter().map(stem).collect(),
            root: inventory.root.clone(),
        }
    }

    /// A `README` yields to an index.
    fn stands_for_folder(&self, name: &str) -> bool {
        let (file, folder) = (file_name(name), path::parent(name).to_lowercase());
        let yields = |other| self.stems.contains(&format!("{folder}{other}"));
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
    FileName::of_stem(without_extension(name))
}

pub(crate) fn unfit_path(path: &str) -> Error {
    let message = format!("`{path}` is no path inside the site: write it like `/guide/intro/`");
    Error::new(ErrorKind::Url, message)
}
