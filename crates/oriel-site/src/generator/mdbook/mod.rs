//! mdBook: the chapters that `SUMMARY.md` lists.

mod dialect;
mod expand;

use oriel_markdown::Markdown;

use super::{Expander, Generator, Inventory, Published, configure};
use crate::Report;
use crate::project::Project;

struct MdBook;

pub(super) fn adopt(project: &mut Project, report: &mut Report) -> Option<Box<dyn Generator>> {
    configure(project, &["book.toml"], report)?;
    Some(Box::new(MdBook))
}

impl Generator for MdBook {
    fn inventory(&self, project: &Project, report: &mut Report) -> Inventory {
        let root = project.folder("book.src", "src");
        Inventory::of_folder(project, &root, |_| false, report).without_templates(project, report)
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
