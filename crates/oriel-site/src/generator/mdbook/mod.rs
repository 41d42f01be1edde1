//! mdBook: the chapters that `SUMMARY.md` lists.

mod dialect;
mod expand;

use std::collections::HashSet;

use oriel_markdown::Markdown;
use oriel_markdown::pulldown_cmark::{Event, Parser, Tag};
use oriel_view::Result;

use super::inventory::holds_pages;
use super::settings::{self, configure};
use super::{
    Address, Addresses, Adopted, Expander, File, Generator, Inventory, Page, Published, Reach,
};
use crate::project::Project;
use crate::{Report, path};

struct MdBook {
    root: String,
    /// The chapter that is shown for a URL which leads nowhere.
    missing: String,
}

pub(super) fn adopt(project: &mut Project, report: &mut Report) -> Adopted {
    let has_config = configure(project, &["book.toml"], report)?;
    Ok(has_config.then(|| book(project)).flatten())
}

/// A book needs no config file.
pub(super) fn adopt_bare(project: &mut Project, _report: &mut Report) -> Adopted {
    Ok(project
        .has("src/SUMMARY.md")
        .then(|| book(project))
        .flatten())
}

fn book(project: &Project) -> Option<Box<dyn Generator>> {
    let book = MdBook {
        root: project.folder("book.src", "src"),
        missing: settings::text_or(&project.config, "output.html.input-404", "404.md"),
    };
    holds_pages(project, &book.root).then(|| Box::new(book) as _)
}

impl Generator for MdBook {
    fn inventory(&self, project: &Project, report: &mut Report) -> Result<Inventory> {
        let (listed, built) = (
            self.chapters(project)?,
            project.folder("build.build-dir", "book"),
        );
        let is_listed = |name: &str| listed.as_ref().is_none_or(|listed| listed.contains(name));
        let is_built =
            |file: &File| built.len() > self.root.len() && file.stored.starts_with(&built);
        let mut inventory = Inventory::new(project, &self.root);
        for file in File::under(project, &self.root).filter(|file| !is_built(file)) {
            if file.name == "SUMMARY.md" && !is_listed(&file.name) {
                inventory.summary = Some(file);
            } else if !file.is_markdown() || is_listed(&file.name) || file.name == self.missing {
                inventory.add(file);
            }
        }
        inventory.lend_static(project);
        inventory.report_links(
            project,
            |name| name.ends_with(".md") && !is_listed(name),
            report,
        );
        Ok(inventory)
    }

    fn arrange(&self, project: &Project, pages: &mut [Page], _report: &mut Report) {
        let config = &project.config;
        let renames_readme = config.flag("build.use-default-preprocessors") != Some(false)
            || config.get("preprocessor.index").is_some();
        for page in pages {
            let stem = page.file_name().stem();
            if stem != "index" && !(renames_readme && stem.eq_ignore_ascii_case("readme")) {
                page.leave_folder();
            }
            page.key = match page.is_index {
                true => path::parent(&page.name).to_owned(),
                false => format!("{}.html", path::without_extension(&page.name)),
            };
            page.heads_itself = true;
            if page.name == self.missing {
                page.reach = Reach::NOWHERE;
            }
        }
    }

    fn addresses(&self, project: &Project, _shown: &[Page], _data: &[Page], out: &mut Addresses) {
        let redirects = settings::table(project.config.get("output.html.redirect"));
        // A server never sees the fragment that some of them start from.
        for (from, to) in redirects
            .values()
            .iter()
            .filter(|(from, _)| !from.contains('#'))
        {
            let Some(to) = to.as_str() else { continue };
            let to = match to.starts_with('/') || to.contains("://") {
                true => to.to_owned(),
                false => format!(
                    "/{}{to}",
                    path::encode(path::parent(from.trim_start_matches('/')))
                ),
            };
            out.add(from, Address::Redirect(to));
        }
        out.redirect("print.html", "");
        out.redirect("toc.html", "");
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

impl MdBook {
    /// The names that the summary links to, if there is one.
    fn chapters(&self, project: &Project) -> Result<Option<HashSet<String>>> {
        let name = format!("{}SUMMARY.md", self.root);
        if !project.has(&name) {
            return Ok(None);
        }
        let summary = project.files.source(&name)?;
        let links = Parser::new(summary.text()).filter_map(|event| match event {
            Event::Start(Tag::Link { dest_url, .. }) => {
                path::join("", &path::normalise(&dest_url.replace("%20", " ")))
            }
            _ => None,
        });
        Ok(Some(links.collect()))
    }
}
