//! Rewrites a page's text before it is parsed: includes, shortcodes and template languages.

pub(super) mod data;
mod include;
pub(super) mod jinja;
mod job;
mod shortcode;
mod templates;
pub(super) mod time;

use std::collections::{BTreeMap, HashMap};
use std::sync::OnceLock;

use oriel_markdown::{Document, Markdown};
use oriel_view::{Error, Result, Views};

pub(super) use self::include::lines_of;
pub(crate) use self::job::Reads;
pub(super) use self::job::{Job, Spot};
pub(crate) use self::shortcode::OnlyTemplates;
pub(super) use self::shortcode::{Use, element, escape};
pub(crate) use self::templates::FOLDER as SHORTCODES;
use self::templates::Templates;
use super::Page;
use crate::Report;
use crate::options::Options;
use crate::path::Base;
use crate::project::Project;

/// What a page's text may refer to.
pub(crate) struct Published<'a> {
    pub(crate) project: &'a Project,
    /// None of them is hidden.
    pub(crate) pages: &'a [Page],
    /// The pages that have no URL, and are there for others to read.
    pub(crate) data: &'a [Page],
    /// The key of each other file that is not hidden, by its name from the content folder.
    pub(super) files: BTreeMap<&'a str, &'a str>,
    pub(crate) base: &'a Base,
    pub(crate) options: &'a Options,
    /// The project's dialect.
    markdown: Markdown,
    templates: Templates<'a>,
    by_name: OnceLock<HashMap<String, usize>>,
    #[cfg(feature = "pod")]
    pod_names: OnceLock<crate::pod::Names>,
}

/// A generator's way of rewriting pages.
pub(crate) trait Expander: Sync {
    /// Writes the job's page. An error keeps it from being published.
    fn expand(&self, job: &Job<'_>) -> Result<()>;

    /// What ends the page's summary, as it stands in the HTML.
    fn divider(&self, _page: &Page) -> Option<String> {
        None
    }

    /// The faults of files that all pages share, once the pages are expanded.
    fn faults(&self) -> &[Error] {
        &[]
    }
}

impl<'a> Published<'a> {
    pub(crate) fn new(
        project: &'a Project,
        pages: &'a [Page],
        data: &'a [Page],
        base: &'a Base,
        options: &'a Options,
        markdown: &Markdown,
        views: &'a Views,
    ) -> Self {
        Self {
            project,
            pages,
            data,
            files: BTreeMap::new(),
            base,
            options,
            markdown: markdown.clone().literal_shortcodes(false),
            templates: Templates::new(views),
            by_name: OnceLock::new(),
            #[cfg(feature = "pod")]
            pod_names: OnceLock::new(),
        }
    }

    /// Adds the names and keys of the files that are no pages.
    pub(crate) fn with_files(mut self, files: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        self.files.extend(files);
        self
    }

    /// Expands and renders a page.
    pub(crate) fn render(
        &self,
        page: &Page,
        expander: &dyn Expander,
        report: &mut Report,
    ) -> Result<(Document, Reads)> {
        let job = Job::new(self, page);
        expander.expand(&job)?;
        job.finish(expander.divider(page).as_deref(), report)
    }

    /// The page with this name from the content folder.
    pub(super) fn page_named(&self, name: &str) -> Option<&'a Page> {
        let names = || {
            self.pages
                .iter()
                .chain(self.data)
                .map(|page| page.name.clone())
        };
        let number = *self
            .by_name
            .get_or_init(|| names().zip(0..).collect())
            .get(name)?;
        self.pages
            .get(number)
            .or_else(|| self.data.get(number - self.pages.len()))
    }

    #[cfg(feature = "pod")]
    pub(crate) fn pod_names(&self) -> &crate::pod::Names {
        (self.pod_names).get_or_init(|| crate::pod::Names::of(self.pages))
    }

    /// The path of the site's root, without its closing slash.
    pub(super) fn root_path(&self) -> String {
        self.base.url("").trim_end_matches('/').to_owned()
    }

    /// The whole URL of a key.
    pub(super) fn permalink(&self, key: &str) -> String {
        format!("{}{}", self.base.origin, self.base.url(key))
    }
}
