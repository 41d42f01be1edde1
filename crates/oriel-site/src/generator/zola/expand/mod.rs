//! Zola's shortcodes, which are Tera 1, and the Tera 2 components that later releases have instead.

mod components;
mod filters;
mod functions;
mod shortcodes;
mod syntax;
mod variables;

use oriel_view::{Result, Source};
use serde_json::{Map, Value};

use self::components::Components;
use self::shortcodes::Shortcodes;
use crate::Report;
use crate::generator::expansion::Job;
use crate::generator::{Expander, Page, Published};
use crate::project::Project;

/// A function or a filter, in terms that both releases of Tera share.
type Function = fn(&Job<'_>, &Map<String, Value>) -> Result<Value>;
type Filter = fn(&Job<'_>, &Value, &Map<String, Value>) -> Result<Value>;

struct Templates {
    shortcodes: Shortcodes,
    components: Components,
}

pub(super) fn expander<'a>(
    site: &'a Published<'a>,
    report: &mut Report,
) -> Option<Box<dyn Expander + 'a>> {
    let files = templates(site.project, report);
    Some(Box::new(Templates {
        components: Components::new(site.project, &files, report),
        shortcodes: Shortcodes::new(files),
    }))
}

impl Expander for Templates {
    fn expand(&self, job: &Job<'_>) -> Result<()> {
        match self.components.apply_to(job.page) {
            Some(true) => self.components.expand(job),
            Some(false) => job.copy(&job.page.source, job.body()),
            None => self.shortcodes.expand(job),
        }
    }

    fn divider(&self, page: &Page) -> Option<String> {
        let spellings = ["<!-- more -->", "<!--more-->"];
        let found = spellings
            .into_iter()
            .find(|mark| page.body().contains(mark));
        found.map(str::to_owned)
    }
}

/// The templates by name: the theme's, and then the project's, which take their places.
fn templates(project: &Project, report: &mut Report) -> foldhash::HashMap<String, Source> {
    let theme = project.config.text("theme");
    let theme = theme.map(|theme| format!("themes/{theme}/templates/"));
    let mut files = foldhash::HashMap::default();
    for folder in theme.iter().map(String::as_str).chain(["templates/"]) {
        let is_text = |name: &&String| {
            [".html", ".md", ".svg", ".txt"]
                .iter()
                .any(|end| name.ends_with(end))
        };
        for stored in project.under(folder).iter().filter(is_text) {
            match project.files.source(stored) {
                Ok(file) => drop(files.insert(stored[folder.len()..].to_owned(), file)),
                Err(error) => report.warnings.push(error),
            }
        }
    }
    files
}

/// An argument of a function or a filter, as text.
fn text<'a>(arguments: &'a Map<String, Value>, name: &str) -> Result<&'a str> {
    let value = arguments.get(name).and_then(Value::as_str);
    value.ok_or_else(|| fault(format!("the argument `{name}` must be text")))
}

fn fault(message: impl std::fmt::Display) -> oriel_view::Error {
    oriel_view::Error::new(oriel_view::ErrorKind::Data, message)
}
