//! Hugo.

mod dialect;
mod expand;
pub(super) mod permalink;

use oriel_markdown::Markdown;

use super::{Expander, Generator, Inventory, Page, Published, configure, plain, zola};
use crate::Report;
use crate::project::Project;

struct Hugo;

pub(super) fn adopt(project: &mut Project, report: &mut Report) -> Option<Box<dyn Generator>> {
    let names = [
        "hugo.toml",
        "hugo.yaml",
        "config.toml",
        "config.yaml",
        "config/_default/hugo.toml",
        "config/_default/config.toml",
    ];
    configure(project, &names, report)?;
    Some(Box::new(Hugo))
}

impl Generator for Hugo {
    fn inventory(&self, project: &Project, report: &mut Report) -> Inventory {
        let root = project.folder("contentDir", "content");
        Inventory::of_folder(project, &root, |_| false, report).without_templates(project, report)
    }

    fn arrange(&self, project: &Project, pages: &mut [Page], report: &mut Report) {
        report.warnings.extend(permalink::unread(project));
        for page in pages {
            if !page.is_section
                && plain::given_path(page).is_none()
                && let Some(path) = permalink::of(project, page)
            {
                page.move_to(&path, "slug");
            }
            zola::add_spellings(page);
        }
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
