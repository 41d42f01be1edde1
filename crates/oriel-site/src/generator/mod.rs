//! The programs whose projects a site can be made from. Each knows where its pages are, which are
//! hidden, what their URLs are and how they are written.

mod addresses;
mod dates;
mod expansion;
mod hugo;
mod inventory;
mod jekyll;
mod language;
mod mdbook;
mod mkdocs;
mod page;
mod patterns;
mod plain;
mod schedule;
mod settings;
mod visibility;
mod zola;

use oriel_markdown::Markdown;
use oriel_view::Result;
use serde_json::Value;

pub(crate) use self::addresses::{Address, Addresses, OldFeed};
pub(crate) use self::expansion::{Expander, OnlyTemplates, Published, Reads, SHORTCODES};
pub(crate) use self::inventory::{File, Inventory};
pub(crate) use self::language::Language;
pub(crate) use self::page::{Page, Stems, unfit_path};
pub(crate) use self::schedule::Schedule;
pub(crate) use self::visibility::{Reach, Visibility};
use crate::Report;
use crate::project::Project;
use crate::settings::Settings;

pub(crate) trait Generator: Sync {
    /// The files that may be published.
    fn inventory(&self, project: &Project, report: &mut Report) -> Result<Inventory>;

    /// The languages that are published, the default one first, if the config lists them.
    fn languages(&self, _project: &Project) -> Vec<Language> {
        Vec::new()
    }

    /// Moves, dates and hides the pages, each of which arrives at the key that its name suggests.
    fn arrange(&self, project: &Project, pages: &mut [Page], report: &mut Report);

    /// Whether what follows a page's front matter may have a say in where anything goes.
    fn reads_texts(&self) -> bool {
        true
    }

    /// Whether a page is for previews only. An error means that there is no telling.
    fn is_draft(&self, page: &Page) -> Result<bool> {
        page.is_marked_draft()
    }

    /// When a page is on show. An error means that there is no telling.
    fn schedule(&self, _page: &Page) -> Result<Schedule> {
        Ok(Schedule::default())
    }

    /// The key for the listing of a folder that has no page.
    fn folder_key(&self, home: &str) -> String {
        home.to_owned()
    }

    /// Adds the URLs that the generator gives to listings, feeds and redirects. `data` are the
    /// pages that are not hidden but have no text on show.
    fn addresses(&self, _project: &Project, _shown: &[Page], _data: &[Page], _out: &mut Addresses) {
    }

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

/// A project's generator, unless the project is another's.
type Adopted = Result<Option<Box<dyn Generator>>>;

/// The generator that a project was written for. Its config is read into the project.
pub(crate) fn detect(
    project: &mut Project,
    settings: &Settings,
    report: &mut Report,
) -> Result<Box<dyn Generator>> {
    let candidates = [
        mdbook::adopt,
        mkdocs::adopt,
        jekyll::adopt,
        zola::adopt,
        hugo::adopt,
        mdbook::adopt_bare,
    ];
    for adopt in candidates {
        if let Some(generator) = adopt(project, report)? {
            return Ok(generator);
        }
    }
    Ok(Box::new(plain::Plain::new(settings)))
}
