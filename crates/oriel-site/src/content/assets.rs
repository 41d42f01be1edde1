//! Where the files go that are no pages.

use std::collections::{HashMap, HashSet};

use crate::generator::{File, Inventory, Page, Visibility};
use crate::path;

pub(super) struct Asset {
    /// From the content folder, as links know it.
    pub(super) name: String,
    pub(super) stored: String,
    pub(super) key: String,
    /// Where release 0.1.0 has it.
    pub(super) former_key: Option<String>,
    /// Whether it is served even if nothing links to it.
    pub(super) is_public: bool,
}

/// A file goes with each page that takes its folder along, and is hidden if they all are.
pub(super) fn place(
    inventory: &Inventory,
    pages: &[Page],
    is_closed: impl Fn(&str) -> bool,
) -> Vec<Asset> {
    let mut owners: HashMap<&str, Vec<&Page>> = HashMap::new();
    for page in pages.iter().filter(|page| page.files_key.is_some()) {
        owners
            .entry(path::parent(&page.name))
            .or_default()
            .push(page);
    }
    let bundles = former_bundles(pages);
    let mut assets = Vec::new();
    for file in inventory
        .attachments
        .iter()
        .filter(|file| !is_closed(&file.name))
    {
        let former_key = nearest(&bundles, &file.name)
            .map(|(key, rest)| format!("{key}{rest}"))
            .or_else(|| {
                Some(path::normalise(file.stored.strip_prefix(&inventory.root)?).into_owned())
            });
        let Some((owners, rest)) = nearest(&owners, &file.name) else {
            assets.push(Asset {
                former_key,
                ..Asset::new(file, &file.path)
            });
            continue;
        };
        for page in owners
            .iter()
            .filter(|page| !matches!(page.visibility, Visibility::Draft | Visibility::Excluded))
        {
            assets.push(Asset {
                former_key: former_key.clone(),
                is_public: file.is_public && !page.lends_files,
                ..Asset::new(
                    file,
                    &format!("{}{rest}", page.files_key.as_deref().unwrap_or("")),
                )
            });
        }
    }
    assets.extend(
        inventory
            .statics
            .iter()
            .map(|file| Asset::new(file, &file.path)),
    );
    assets
}

impl Asset {
    fn new(file: &File, path: &str) -> Self {
        let is_index = path.rsplit('/').next() == Some("index.html");
        Self {
            name: file.name.clone(),
            stored: file.stored.clone(),
            key: if is_index { path::parent(path) } else { path }.to_owned(),
            former_key: None,
            is_public: file.is_public,
        }
    }
}

/// What is kept for the innermost folder of a file, and the file's name from there.
fn nearest<'a, 'n, T>(by_folder: &'a HashMap<&str, T>, name: &'n str) -> Option<(&'a T, &'n str)> {
    path::lineage(path::parent(name))
        .find_map(|folder| Some((by_folder.get(folder)?, &name[folder.len()..])))
}

/// The former key of each page that has a folder to itself.
fn former_bundles(pages: &[Page]) -> HashMap<&str, &str> {
    let shown = || {
        pages
            .iter()
            .filter(|page| matches!(page.visibility, Visibility::Shown))
    };
    let sections: HashSet<_> = shown()
        .flat_map(|page| path::lineage(&page.parent))
        .collect();
    shown()
        .filter(|page| !page.is_section && !sections.contains(&*page.home))
        .filter_map(|page| Some((page.own_folder()?, page.former_key.as_deref()?)))
        .filter(|(_, key)| key.ends_with('/'))
        .collect()
}
