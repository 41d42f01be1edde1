//! What `#[template]` registers.

use oriel_view::{Format, Place, Render, Result};

use super::Failure;
use crate::Writer;

pub(crate) const DEFAULT_SET: &str = "default";

/// A line and a column.
type Position = (usize, usize);

pub struct Template {
    pub module: &'static str,
    pub name: &'static str,
    pub path: Option<&'static str>,
    pub set: Option<&'static str>,
    pub format: Option<Format>,
    pub private: bool,
    pub file: &'static str,
    pub position: Position,
    pub mentions: &'static [(Mention, Position)],
    pub write: fn(&Render<'_>, &mut Writer<'_>) -> Result<(), Failure>,
}

inventory::collect!(Template);

/// Something that a template names by a literal.
pub enum Mention {
    Action(&'static str),
    Asset(&'static str),
    Template(&'static str),
}

impl Template {
    pub(crate) fn set(&self) -> &'static str {
        self.set.unwrap_or(DEFAULT_SET)
    }

    pub(crate) fn format(&self) -> Format {
        self.format.unwrap_or(Format::HTML)
    }

    /// The path inside its set.
    pub(crate) fn path(&self) -> String {
        if let Some(path) = self.path {
            return path.trim_matches('/').to_owned();
        }
        let modules = self.module.split("::").skip(1);
        let mut path: Vec<_> = modules.map(|name| name.trim_start_matches("r#")).collect();
        let set = self.set.and_then(|set| set.rsplit('/').next());
        let set = set.map(|set| set.replace('-', "_"));
        if let Some(index) = path.iter().position(|name| Some(*name) == set.as_deref()) {
            path.drain(..=index);
        }
        path.retain(|name| !matches!(*name, "views" | "templates"));
        path.push(self.name);
        path.join("/")
    }

    pub(crate) fn place(&self) -> Place {
        self.place_of(self.position)
    }

    pub(crate) fn place_of(&self, (line, column): Position) -> Place {
        Place::new(self.file).on_line(line).in_column(column)
    }
}
