//! A site's folder: its files, and what its config file says.

use oriel_markdown::FrontMatter;
use oriel_view::{Error, ErrorKind, Files, Place, Result};

use crate::built_in::STYLESHEET;
use crate::path;

/// Has GitHub Pages serve an export as it is.
pub(crate) const NO_JEKYLL: &str = ".nojekyll";

pub(crate) struct Project {
    pub(crate) files: Files,
    /// The stored names of all files but those of earlier exports, sorted.
    pub(crate) names: Vec<String>,
    pub(crate) config: FrontMatter,
    /// As messages show it.
    pub(crate) config_file: String,
}

impl Project {
    /// The folder, with no config read yet.
    pub(crate) fn open(files: &Files) -> Result<Self> {
        let mut names = files.list()?;
        let exports: Vec<String> = (names.iter())
            .filter_map(|name| {
                name.strip_suffix(STYLESHEET)
                    .filter(|folder| folder.ends_with('/'))
            })
            .map(str::to_owned)
            .collect();
        names.retain(|name| !exports.iter().any(|folder| name.starts_with(folder)));
        Ok(Self {
            files: files.clone(),
            names,
            config: FrontMatter::default(),
            config_file: files.display(""),
        })
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.under(name).first().is_some_and(|first| first == name)
    }

    /// The names that start with `prefix`.
    pub(crate) fn under(&self, prefix: &str) -> &[String] {
        let rest = &self.names[self.names.partition_point(|name| **name < *prefix)..];
        &rest[..rest.partition_point(|name| name.starts_with(prefix))]
    }

    /// Reads a file of settings.
    pub(crate) fn read(&self, name: &str) -> Result<FrontMatter> {
        FrontMatter::from_file(&self.files.source(name)?)
    }

    /// The first of these keys that the config file sets.
    pub(crate) fn setting(&self, keys: &[&str]) -> Option<String> {
        keys.iter().find_map(|key| self.config.text(key))
    }

    /// The folder that a key of the config names, with its closing slash.
    pub(crate) fn folder(&self, key: &str, usual: &str) -> String {
        let named = self.config.text(key);
        let folder = named.and_then(|folder| path::join("", &folder));
        path::folder(folder.as_deref().unwrap_or(usual))
    }

    /// The name of the project's own folder, if it is on disk.
    pub(crate) fn folder_name(&self) -> Option<String> {
        let file = self.names.iter().find(|name| !name.contains('/'))?;
        let path = self.files.info(file)?.path?;
        Some(path.parent()?.file_name()?.to_str()?.to_owned())
    }

    /// A fault in the config file.
    pub(crate) fn fault(&self, message: impl std::fmt::Display) -> Error {
        self.blame(Error::new(ErrorKind::Config, message))
    }

    /// An error, as one in the config file.
    pub(crate) fn blame(&self, error: Error) -> Error {
        error.at(Place::new(&self.config_file))
    }

    /// The path under which the other generator published the site, as a key.
    pub(crate) fn published_at(&self) -> String {
        let url = self
            .setting(&["baseurl", "base_url", "site_url", "output.html.site-url"])
            .unwrap_or_default();
        let path = match url.split_once("//") {
            Some((_, rest)) => rest.split_once('/').map_or("", |(_, path)| path),
            None => &url,
        };
        path::folder(path.trim_start_matches('/'))
    }
}
