//! Rewrites a page's text before it is parsed.

use oriel_markdown::{Document, Markdown};
use oriel_view::{Result, Source};

use super::Page;
use crate::Report;
use crate::path::Base;
use crate::project::Project;
use crate::site::Options;

/// What a page's text may refer to.
#[allow(dead_code)]
pub(crate) struct Published<'a> {
    pub(crate) project: &'a Project,
    /// None of them is hidden.
    pub(crate) pages: &'a [Page],
    pub(crate) base: &'a Base,
    pub(crate) options: &'a Options,
}

pub(crate) trait Expander: Sync {
    /// `None` if the page needs no change. An error keeps the page from being published.
    fn expand(&self, page: &Page, report: &mut Report) -> Result<Option<Expanded>>;

    /// Reports on the whole site, once all pages are expanded.
    fn finish(&self, _report: &mut Report) {}
}

pub(crate) struct Expanded {
    /// What stands in for [`Page::body`].
    pub(crate) body: String,
    pub(crate) title: Option<String>,
}

impl Page {
    pub(crate) fn render(
        &self,
        markdown: &Markdown,
        expander: Option<&dyn Expander>,
        report: &mut Report,
    ) -> Result<Document> {
        let mut front = self.front.clone();
        let expanded = expander.map_or(Ok(None), |expander| expander.expand(self, report))?;
        let Some(Expanded { body, title }) = expanded else {
            return markdown.render_with(&self.source, front);
        };
        if let Some(title) = title {
            front.values_mut().insert("title".into(), title.into());
        }
        let head = self.source.text().strip_suffix(self.body()).unwrap_or("");
        let source = Source::new(self.source.path(), &format!("{head}{body}"));
        markdown.render_with(&source, front)
    }
}
