//! `ref` and `relref`: the URL of the page that a path means.

use std::collections::HashMap;
use std::sync::OnceLock;

use oriel_markdown::FileName;
use oriel_view::{Error, ErrorKind, Result};

use super::required;
use crate::generator::expansion::Use;
use crate::generator::{Page, Published};
use crate::path::{self, without_extension};

pub(super) struct References<'a> {
    site: &'a Published<'a>,
    index: OnceLock<Index>,
}

/// Pages by their paths, and by the last parts of those.
#[derive(Default)]
struct Index {
    by_path: HashMap<String, Vec<usize>>,
    by_last_part: HashMap<String, Vec<usize>>,
    /// The key of each folder that has pages in it.
    folders: HashMap<String, String>,
}

impl<'a> References<'a> {
    pub(super) fn new(site: &'a Published<'a>) -> Self {
        let index = OnceLock::new();
        Self { site, index }
    }

    pub(super) fn write(&self, used: &Use<'_>) -> Result<()> {
        let (job, call) = (used.job, used.call);
        let url = required(call, "path", 0).and_then(|target| {
            let (wanted, fragment) = target.split_at(target.find('#').unwrap_or(target.len()));
            if wanted.is_empty() && call.name == "relref" {
                return Ok(fragment.to_owned());
            }
            let language = call.arguments.text("lang").or(job.page.language.clone());
            let key = self.key(wanted, job.page, language.as_deref())?;
            // A link without the host is checked, and holds wherever the site is published.
            let is_link = job.is_in_link() || job.out().text().ends_with("href=\"");
            Ok(match call.name == "ref" && !is_link {
                true => self.site.permalink(key),
                false => self.site.base.url(key),
            } + fragment)
        });
        match url {
            Ok(url) => job.write(&url, used.at),
            Err(error) => used.fail(error),
        }
    }

    fn key<'k>(&'k self, wanted: &str, from: &'k Page, language: Option<&str>) -> Result<&'k str> {
        if wanted.is_empty() {
            return Ok(&from.key);
        }
        let (index, pages) = (self.index.get_or_init(|| self.index()), self.site.pages);
        let in_language = |found: Option<&Vec<usize>>| -> Vec<&Page> {
            let found = found.into_iter().flatten().map(|&page| &pages[page]);
            (found.filter(|page| page.language.as_deref() == language)).collect()
        };
        let beside =
            (!wanted.starts_with('/')).then(|| path::parent(from.untranslated()).to_owned());
        let paths: Vec<_> = (beside.iter().map(String::as_str).chain([""]))
            .filter_map(|folder| Some(path_of(&path::join(folder, wanted)?, language)))
            .collect();
        let exact = |path| in_language(index.by_path.get(path)).first().copied();
        if let Some(page) = paths.iter().find_map(exact) {
            return Ok(&page.key);
        }
        let last_part = path_of(wanted.trim_matches('/'), language);
        let why = match &in_language(index.by_last_part.get(&last_part))[..] {
            [page] => return Ok(&page.key),
            [one, other, ..] => format!("could be `{}` or `{}`", one.name, other.name),
            [] => {
                let in_any_language = |path: &String| {
                    let page = || Some(&pages[*index.by_path.get(path)?.first()?].key);
                    page().or_else(|| index.folders.get(path))
                };
                match paths.iter().find_map(in_any_language) {
                    Some(key) => return Ok(key),
                    None => "leads to no published page".to_owned(),
                }
            }
        };
        let message = format!("the reference `{wanted}` {why}");
        Err(Error::new(ErrorKind::Url, message))
    }

    fn index(&self) -> Index {
        let mut index = Index::default();
        for (number, page) in self.site.pages.iter().enumerate() {
            let path = path_of(page.untranslated(), page.language.as_deref());
            let folders = path::lineage(path::parent(&path)).zip(path::lineage(&page.parent));
            for (folder, key) in folders {
                let folder = folder.trim_end_matches('/').to_owned();
                index
                    .folders
                    .entry(folder)
                    .or_insert_with(|| key.to_owned());
            }
            let last_part = path.rsplit('/').next().unwrap_or_default().to_owned();
            index
                .by_last_part
                .entry(last_part)
                .or_default()
                .push(number);
            index.by_path.entry(path).or_default().push(number);
        }
        index
    }
}

/// What is the same for `A/My Page.md`, `a/my-page/index.de.md` and `a/my-page`.
fn path_of(name: &str, language: Option<&str>) -> String {
    let name = path::normalise(name).to_lowercase().replace(' ', "-");
    let stem = FileName::new(&name).map_or(&*name, |_| without_extension(&name));
    let mark = language.map(|language| format!(".{}", language.to_lowercase()));
    let stem = (mark.and_then(|mark| stem.strip_suffix(&mark))).unwrap_or(stem);
    match stem.rsplit('/').next() {
        Some("index" | "_index") => path::parent(stem).trim_end_matches('/').to_owned(),
        _ => stem.to_owned(),
    }
}
