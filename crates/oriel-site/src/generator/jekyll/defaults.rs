//! The front matter that the config gives to sets of pages.

use oriel_markdown::FrontMatter;
use oriel_view::Result;
use regex::Regex;

use crate::generator::patterns::{self, Star};
use crate::generator::settings;
use crate::project::Project;

/// The strongest first.
pub(super) struct Defaults(Vec<Set>);

struct Set {
    path: Regex,
    kind: Option<String>,
    values: FrontMatter,
}

impl Defaults {
    pub(super) fn new(project: &Project) -> Result<Self> {
        let collections = project.folder("collections_dir", "");
        let mut sets = Vec::new();
        for table in settings::tables(project.config.get("defaults")) {
            let written = table.text("scope.path").unwrap_or_default();
            let path = written.trim_start_matches('/');
            let path = path.strip_prefix(&collections).unwrap_or(path);
            let set = Set {
                // A scope is any start of a name, not only a folder.
                path: match path.contains('*') {
                    true => patterns::glob(&format!("{path}{{**}}"), Star::InOneFolder)?,
                    false => patterns::expression(&format!("^{}", regex::escape(path)))?,
                },
                kind: table.text("scope.type").map(|kind| match &*kind {
                    "page" | "post" | "draft" => kind + "s",
                    _ => kind,
                }),
                values: settings::table(table.get("values")),
            };
            sets.push((written.len(), set));
        }
        sets.sort_by_key(|(length, set)| (*length, set.kind.is_some()));
        Ok(Self(sets.into_iter().rev().map(|(_, set)| set).collect()))
    }

    /// `kind` is `pages`, or the label of a collection.
    pub(super) fn of(&self, name: &str, kind: &str) -> FrontMatter {
        let mut defaults = FrontMatter::default();
        for set in &self.0 {
            if set.kind.as_ref().is_none_or(|own| own == kind) && set.path.is_match(name) {
                settings::merge(defaults.values_mut(), set.values.values());
            }
        }
        defaults
    }
}
