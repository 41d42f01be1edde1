//! Jekyll: pages, posts and collections.

mod dialect;
mod expand;
pub(super) mod permalink;

use oriel_markdown::Markdown;

use super::{Expander, Generator, Inventory, Page, Published, configure, plain};
use crate::Report;
use crate::path::{self, in_folder};
use crate::project::Project;

struct Jekyll;

pub(super) fn adopt(project: &mut Project, report: &mut Report) -> Option<Box<dyn Generator>> {
    configure(project, &["_config.yml", "_config.yaml"], report)?;
    Some(Box::new(Jekyll))
}

impl Generator for Jekyll {
    fn inventory(&self, project: &Project, report: &mut Report) -> Inventory {
        let excluded = project.config.list("exclude");
        let is_excluded = |name: &str| {
            let covers = |path: &String| name == path || name.starts_with(&path::folder(path));
            name.starts_with("vendor/") || excluded.iter().any(covers)
        };
        Inventory::of_folder(project, &project.folder("source", ""), is_excluded, report)
            .without_templates(project, report)
    }

    fn arrange(&self, project: &Project, pages: &mut [Page], _report: &mut Report) {
        let style = project.setting(&["permalink"]);
        for page in pages {
            if in_folder(&page.name, "_posts") || in_folder(&page.name, "_drafts") {
                page.collection = Some("posts".to_owned());
                if page.date.is_some() && plain::given_path(page).is_none() {
                    let path = permalink::fill(style.as_deref().unwrap_or("date"), page);
                    page.move_to(&path, "slug");
                }
            } else if let Some((folder, _)) = page.name.split_once('/')
                && let Some(label) = folder.strip_prefix('_')
            {
                page.collection = Some(label.to_owned());
                page.home.remove(0);
                page.parent = path::parent(&page.home).to_owned();
                plain::place(page);
            }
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
