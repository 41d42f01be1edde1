//! MkDocs, with Material and the usual plugins.

mod dialect;
mod expand;

use oriel_markdown::Markdown;
use serde_json::Value;

use super::{Expander, Generator, Inventory, Published, configure};
use crate::Report;
use crate::project::Project;

struct MkDocs;

pub(super) fn adopt(project: &mut Project, report: &mut Report) -> Option<Box<dyn Generator>> {
    configure(project, &["mkdocs.yml", "mkdocs.yaml"], report)?;
    Some(Box::new(MkDocs))
}

impl Generator for MkDocs {
    fn inventory(&self, project: &Project, report: &mut Report) -> Inventory {
        let root = project.folder("docs_dir", "docs");
        Inventory::of_folder(project, &root, |_| false, report).without_templates(project, report)
    }

    fn navigation<'a>(&self, project: &'a Project) -> Option<&'a Value> {
        project.config.get("nav")
    }

    fn markdown(&self, project: &Project, markdown: Markdown) -> Markdown {
        dialect::markdown(project, markdown)
    }

    fn expander<'a>(
        &self,
        site: &'a Published<'a>,
        report: &mut Report,
    ) -> Option<Box<dyn Expander + 'a>> {
        expand::expander(site, report)
    }
}
