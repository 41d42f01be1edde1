//! Which files Jekyll reads, and as what.

use oriel_markdown::FrontMatter;
use oriel_view::Result;
use regex::Regex;
use serde_json::Value;

use super::{Jekyll, POSTS, permalink};
use crate::generator::patterns::{self, Star};
use crate::generator::plain::dependencies;
use crate::generator::{File, Inventory, settings};
use crate::project::Project;
use crate::{Report, path};

const ALWAYS_EXCLUDED: [&str; 6] = [
    "gemfiles",
    "Gemfile",
    "vendor/bundle/",
    "vendor/cache/",
    "vendor/gems/",
    "vendor/ruby/",
];

/// These open with no front matter, so they need not be read to find that out.
const MEDIA: [&str; 14] = [
    "avif", "gif", "gz", "ico", "jpeg", "jpg", "mp3", "mp4", "pdf", "png", "webm", "webp", "woff2",
    "zip",
];

pub(super) struct Reader {
    pub(super) root: String,
    /// The folder that the collections are in.
    container: String,
    collections: Vec<(String, FrontMatter)>,
    included: Names,
    excluded: Names,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind<'a> {
    Page,
    Post,
    Draft,
    /// In the collection with this label.
    Document(&'a str),
}

/// Each is a glob, and also any start of a name.
struct Names(Vec<(String, Regex)>);

impl Names {
    fn new(patterns: Vec<String>) -> Result<Self> {
        let both = |pattern: &String| {
            let pattern = pattern.trim_start_matches('/');
            Ok((pattern.to_owned(), patterns::glob(pattern, Star::Anything)?))
        };
        patterns.iter().map(both).collect::<Result<_>>().map(Self)
    }

    /// A folder's name ends in a slash.
    fn cover(&self, name: &str) -> bool {
        (self.0.iter()).any(|(start, glob)| {
            name.starts_with(start) || glob.is_match(name.trim_end_matches('/'))
        })
    }
}

impl Reader {
    pub(super) fn new(project: &Project) -> Result<Self> {
        let config = &project.config;
        let root = project.folder("source", "");
        let included = config.list("include");
        let built = project.folder("destination", "_site");
        let mut excluded = config.list("exclude");
        excluded.extend(ALWAYS_EXCLUDED.map(str::to_owned));
        excluded.extend(
            built
                .strip_prefix(&root)
                .filter(|folder| !folder.is_empty())
                .map(str::to_owned),
        );
        excluded.retain(|pattern| !included.contains(pattern));
        Ok(Self {
            container: project.folder("collections_dir", ""),
            collections: match config.get("collections") {
                Some(Value::Array(_)) => config
                    .list("collections")
                    .into_iter()
                    .map(|label| (label, FrontMatter::default()))
                    .collect(),
                tables => settings::named_tables(tables),
            },
            included: Names::new(included)?,
            excluded: Names::new(excluded)?,
            root,
        })
    }

    pub(super) fn collection(&self, label: &str) -> Option<&FrontMatter> {
        self.collections
            .iter()
            .find_map(|(known, table)| (known == label).then_some(table))
    }

    /// What a file is, by its name from the source folder. `None` if it is not read.
    pub(super) fn kind(&self, name: &str) -> Option<Kind<'_>> {
        // A file that is included by its whole name is read wherever it is.
        let is_named = self.included.0.iter().any(|(whole, _)| whole == name);
        let mut end = 0;
        for part in name.split_inclusive('/') {
            end += part.len();
            let label = part
                .strip_prefix('_')
                .and_then(|part| part.strip_suffix('/'));
            let is_contained = name.starts_with(&self.container);
            let kind = match label {
                Some(POSTS) if is_contained => Kind::Post,
                Some("drafts") if is_contained => Kind::Draft,
                Some(label)
                    if name[..end - part.len()] == self.container
                        && let Some((label, _)) =
                            self.collections.iter().find(|(known, _)| known == label) =>
                {
                    Kind::Document(label)
                }
                _ if is_named || self.admits(&name[..end], part) => continue,
                _ => return None,
            };
            let (inside, own) = (&name[end..], &name[path::parent(name).len()..]);
            let is_read = self.admits(name, inside)
                && self.admits(name, own)
                && self.admits(&name[self.container.len()..], own);
            return is_read.then_some(kind);
        }
        Some(Kind::Page)
    }

    fn admits(&self, whole: &str, part: &str) -> bool {
        let bare = part.trim_end_matches('/');
        let is_special = bare.starts_with(['_', '#', '~']) || bare.ends_with('~');
        self.included.cover(part) || !is_special && !self.excluded.cover(whole)
    }
}

impl Jekyll {
    pub(super) fn inventory_of(&self, project: &Project, report: &mut Report) -> Inventory {
        let reader = &self.reader;
        let mut inventory = Inventory::new(project, &reader.root);
        for mut file in File::under(project, &reader.root) {
            let Some(kind) = reader.kind(&file.name) else {
                continue;
            };
            if kind != Kind::Page {
                file = File::new(&file.name[reader.container.len()..], &file.stored);
            }
            let is_text = file.is_markdown() || file.is_html();
            let stem = path::without_extension(&file.name[path::parent(&file.name).len()..]);
            match kind {
                Kind::Post if is_text && permalink::split_date(stem).is_none() => {
                    let why =
                        "the name of a post has to start with its date, as in `2026-03-04-tea.md`";
                    report.warnings.push(file.left_out(project, why));
                }
                Kind::Post | Kind::Draft if is_text => inventory.pages.push(file),
                Kind::Post => inventory.add(file.only_if_linked()),
                Kind::Draft => {}
                _ if MEDIA.contains(&&*path::extension(&file.name))
                    || !file.has_front_matter(project) =>
                {
                    self.add_static(project, file, kind, &mut inventory);
                }
                _ if file.is_html() => inventory.pages.push(file),
                _ if file.is_markdown() => inventory.add(file),
                // The rest are templates. Stylesheets and scripts often work as they are.
                Kind::Page if path::is_for_browsers(&file.name) && file.name != "robots.txt" => {
                    inventory.add(file)
                }
                _ => {}
            }
        }
        inventory.lend_static(project);
        inventory.report_links(project, |name| reader.kind(name).is_none(), report);
        inventory
    }

    /// A file without front matter is copied. GitHub Pages also makes a page of such Markdown.
    fn add_static(
        &self,
        project: &Project,
        mut file: File,
        kind: Kind<'_>,
        inventory: &mut Inventory,
    ) {
        let label = match kind {
            Kind::Document(label) => label,
            _ => "",
        };
        let defaults = self.defaults.of(&file.name, label);
        if defaults.flag("published") == Some(false) {
            return;
        }
        if file.is_markdown() && dependencies::folder_of(project, &file.stored).is_none() {
            inventory.add(file.clone());
        }
        if let Some(collection) = self.reader.collection(label) {
            if collection.flag("output") != Some(true) {
                return;
            }
            file.path = self.static_path(&file.name, label);
        }
        inventory.attachments.push(file);
    }
}
