//! What kind of folder a site is in: where its pages are, and what its config file says.

use oriel_markdown::{FileName, FrontMatter};
use oriel_view::{Error, ErrorKind, Files, Place, Result};

use crate::path;
use crate::resource::STYLESHEET;

const CONFIG_FILES: [(&str, Generator); 12] = [
    ("book.toml", Generator::MdBook),
    ("mkdocs.yml", Generator::MkDocs),
    ("mkdocs.yaml", Generator::MkDocs),
    ("_config.yml", Generator::Jekyll),
    ("_config.yaml", Generator::Jekyll),
    ("zola.toml", Generator::HugoOrZola),
    ("hugo.toml", Generator::HugoOrZola),
    ("hugo.yaml", Generator::HugoOrZola),
    ("config.toml", Generator::HugoOrZola),
    ("config.yaml", Generator::HugoOrZola),
    ("config/_default/hugo.toml", Generator::HugoOrZola),
    ("config/_default/config.toml", Generator::HugoOrZola),
];

/// Folders of templates and of earlier builds.
const NOT_CONTENT: [&str; 6] = [
    "_site/",
    "_layouts/",
    "_includes/",
    "_sass/",
    "_data/",
    "_plugins/",
];

/// Has GitHub Pages serve an export as it is.
pub(crate) const NO_JEKYLL: &str = ".nojekyll";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Generator {
    MdBook,
    MkDocs,
    Jekyll,
    HugoOrZola,
}

pub(crate) struct Project {
    pub(crate) generator: Option<Generator>,
    pub(crate) config: FrontMatter,
    pub(crate) config_file: String,
    pub(crate) pages: Vec<File>,
    /// The other files among the pages.
    pub(crate) attachments: Vec<File>,
    /// The files of `static/`, which belong at the root of the site.
    pub(crate) statics: Vec<File>,
    pub(crate) summary: Option<File>,
    /// HTML with front matter, which is left out since it would show as source.
    pub(crate) templates: Vec<File>,
}

pub(crate) struct File {
    /// From the content folder.
    pub(crate) name: String,
    /// As [`Files`] knows it.
    pub(crate) stored: String,
}

impl Project {
    pub(crate) fn read(files: &Files, warnings: &mut Vec<Error>) -> Result<Self> {
        let mut names = files.list()?;
        let exports: Vec<String> = (names.iter())
            .filter_map(|name| {
                name.strip_suffix(STYLESHEET)
                    .filter(|folder| folder.ends_with('/'))
            })
            .map(str::to_owned)
            .collect();
        names.retain(|name| !exports.iter().any(|folder| name.starts_with(folder)));

        let found = CONFIG_FILES
            .into_iter()
            .find(|(file, _)| names.iter().any(|name| name == file));
        let read = |file| FrontMatter::from_file(&files.source(file)?);
        let config = found.and_then(|(file, _)| {
            read(file)
                .map_err(|error| warnings.push(error.context("these settings are ignored")))
                .ok()
        });
        let mut project = Self {
            generator: found.map(|(_, generator)| generator),
            config: config.unwrap_or_default(),
            config_file: files.display(found.map_or("", |(file, _)| file)),
            pages: Vec::new(),
            attachments: Vec::new(),
            statics: Vec::new(),
            summary: None,
            templates: Vec::new(),
        };
        let root = project.content_folder(&names);
        names
            .into_iter()
            .for_each(|name| project.sort_in(name, &root));
        let markers = [&root, "static/", ""].map(|folder| format!("{folder}{NO_JEKYLL}"));
        let marker = markers.into_iter().find(|name| files.info(name).is_some());
        project.statics.extend(marker.map(|stored| File {
            name: NO_JEKYLL.to_owned(),
            stored,
        }));
        if project.generator.is_some() {
            let is_template = |file: &mut File| is_template(files, file);
            project.templates = project.attachments.extract_if(.., is_template).collect();
        }

        let mut left_out = |stored: &str, why: &str| {
            let warning = Error::new(ErrorKind::Data, format!("this is left out, since {why}"));
            warnings.push(warning.at(Place::new(files.display(stored))));
        };
        for file in &project.templates {
            let why =
                "HTML with front matter is another generator's template: write it as Markdown";
            left_out(&file.stored, why);
        }
        for link in files.unfollowed_links()? {
            let is_wanted = match link.strip_prefix(&root) {
                Some(name) => {
                    !project.is_excluded(name) && !project.is_excluded(&path::folder(name))
                }
                None => path::folder(&link).starts_with("static/"),
            };
            if is_wanted {
                let why =
                    "it is a link to no file inside the site's folder: put a copy in its place";
                left_out(&link, why);
            }
        }
        Ok(project)
    }

    /// The first of these keys that the config file sets.
    pub(crate) fn setting(&self, keys: &[&str]) -> Option<String> {
        keys.iter().find_map(|key| self.config.text(key))
    }

    /// The path under which the other generator published the site, as a key.
    pub(crate) fn published_at(&self) -> String {
        let url = self
            .setting(&["baseurl", "base_url", "site_url"])
            .unwrap_or_default();
        let path = match url.split_once("//") {
            Some((_, rest)) => rest.split_once('/').map_or("", |(_, path)| path),
            None => &url,
        };
        path::folder(path.trim_start_matches('/'))
    }

    fn content_folder(&self, names: &[String]) -> String {
        let pages = || names.iter().filter(|name| FileName::new(name).is_some());
        let holds_pages = |folder: &String| pages().any(|name| name.starts_with(folder));
        let named = |key, usual: &str| {
            let folder = self
                .setting(&[key])
                .and_then(|folder| path::join("", &folder));
            path::folder(folder.as_deref().unwrap_or(usual))
        };
        let is_paperwork = |name: &str| {
            ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "LICENSE.md"].contains(&name)
        };
        let folder = match self.generator {
            Some(Generator::MdBook) => named("book.src", "src"),
            Some(Generator::MkDocs) => named("docs_dir", "docs"),
            Some(Generator::Jekyll) => named("source", ""),
            Some(Generator::HugoOrZola) => named("contentDir", "content"),
            None if pages().any(|name| name == "src/SUMMARY.md") => "src/".into(),
            None if pages().all(|name| name.starts_with("docs/")) => "docs/".into(),
            None if pages().all(|name| name.starts_with("content/") || is_paperwork(name)) => {
                "content/".into()
            }
            None => String::new(),
        };
        Some(folder).filter(holds_pages).unwrap_or_default()
    }

    fn sort_in(&mut self, stored: String, root: &str) {
        let below = |folder| {
            let name = path::normalise(stored.strip_prefix(folder)?).into_owned();
            Some(File {
                name,
                stored: stored.clone(),
            })
        };
        let Some(file) = below(root) else {
            return self.statics.extend(below("static/"));
        };
        if self.is_excluded(&file.name) {
            return;
        }
        match FileName::new(&file.name) {
            Some(_) if file.name == "SUMMARY.md" => self.summary = Some(file),
            Some(_) => self.pages.push(file),
            None => self.attachments.push(file),
        }
    }

    fn is_excluded(&self, name: &str) -> bool {
        let covers = |path: &String| name == path || name.starts_with(&path::folder(path));
        NOT_CONTENT.iter().any(|folder| name.starts_with(folder))
            || self.generator == Some(Generator::Jekyll)
                && (name.starts_with("vendor/") || self.config.list("exclude").iter().any(covers))
    }
}

fn is_template(files: &Files, file: &File) -> bool {
    let name = file.name.to_ascii_lowercase();
    (name.ends_with(".html") || name.ends_with(".htm"))
        && (files.source(&file.stored))
            .is_ok_and(|html| matches!(html.text().trim_start().get(..3), Some("---" | "+++")))
}
