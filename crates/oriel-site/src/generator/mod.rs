//! The programs whose projects a site can be made from. Each knows where its pages are, which are
//! hidden, what their URLs are and how they are written.

mod expansion;
mod hugo;
mod inventory;
mod jekyll;
mod mdbook;
mod mkdocs;
mod page;
mod plain;
mod zola;

use oriel_markdown::Markdown;
use serde_json::Value;

pub(crate) use self::expansion::{Expander, OnlyTemplates, Published, SHORTCODES};
pub(crate) use self::inventory::{File, Inventory};
pub(crate) use self::page::{Page, Stems, Visibility, unfit_path};
use crate::Report;
use crate::project::Project;

pub(crate) trait Generator: Sync {
    /// The files that may be published.
    fn inventory(&self, project: &Project, report: &mut Report) -> Inventory;

    /// Moves, dates and hides the pages, which arrive placed as in a plain folder.
    fn arrange(&self, _project: &Project, _pages: &mut [Page], _report: &mut Report) {}

    /// The navigation that the config spells out: a list of paths, and of titles with what is
    /// under them.
    fn navigation<'a>(&self, _project: &'a Project) -> Option<&'a Value> {
        None
    }

    /// The project's dialect, made from the application's.
    fn markdown(&self, _project: &Project, markdown: Markdown) -> Markdown {
        markdown
    }

    /// What rewrites each page's text before it is parsed.
    fn expander<'a>(
        &self,
        _site: &'a Published<'a>,
        _report: &mut Report,
    ) -> Option<Box<dyn Expander + 'a>> {
        None
    }
}

/// Takes a project if it is the generator's own, and reads its config.
type Adopt = fn(&mut Project, &mut Report) -> Option<Box<dyn Generator>>;

/// The generator that a project was written for.
pub(crate) fn detect(project: &mut Project, report: &mut Report) -> Box<dyn Generator> {
    let candidates: [Adopt; 5] = [
        mdbook::adopt,
        mkdocs::adopt,
        jekyll::adopt,
        zola::adopt,
        hugo::adopt,
    ];
    (candidates.iter())
        .find_map(|adopt| adopt(project, report))
        .unwrap_or_else(|| Box::new(plain::Plain))
}

/// Reads the first of these config files that the project has.
fn configure(project: &mut Project, names: &[&str], report: &mut Report) -> Option<()> {
    let name = names.iter().find(|name| project.has(name))?;
    project.config_file = project.files.display(name);
    match project.read(name) {
        Ok(config) => project.config = config,
        Err(error) => (report.warnings).push(error.context("these settings are ignored")),
    }
    Some(())
}
