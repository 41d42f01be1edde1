//! A folder that was written for no generator.

use oriel_markdown::FileName;

use super::{Generator, Inventory, Page, jekyll};
use crate::project::Project;
use crate::{Report, path};

pub(super) struct Plain;

impl Generator for Plain {
    fn inventory(&self, project: &Project, report: &mut Report) -> Inventory {
        Inventory::of_folder(project, content_folder(project), |_| false, report)
    }
}

fn content_folder(project: &Project) -> &'static str {
    let pages = || (project.names.iter()).filter(|name| FileName::new(name).is_some());
    let is_paperwork =
        |name: &str| ["README.md", "CHANGELOG.md", "CONTRIBUTING.md", "LICENSE.md"].contains(&name);
    if project.has("src/SUMMARY.md") {
        "src/"
    } else if pages().all(|name| name.starts_with("docs/")) {
        "docs/"
    } else if pages().all(|name| name.starts_with("content/") || is_paperwork(name)) {
        "content/"
    } else {
        ""
    }
}

/// The whole path that the front matter gives a page, and the key that gives it.
pub(super) fn given_path(page: &Page) -> Option<(&'static str, String)> {
    ["path", "permalink", "url"].into_iter().find_map(|key| {
        // In other hands than Hugo's, `url` is often a link to somewhere else.
        let is_ours = |path: &String| key != "url" || !path.contains("://");
        Some((key, page.front.text(key).filter(is_ours)?))
    })
}

/// Moves a page to where its front matter wants it.
pub(super) fn place(page: &mut Page) {
    page.key.clone_from(&page.home);
    if let Some((setting, path)) = given_path(page) {
        page.move_to(&jekyll::permalink::fill(&path, page), setting);
    } else if let Some(slug) = page.front.text("slug").filter(|_| !page.home.is_empty()) {
        page.move_to(&format!("{}{slug}", path::parent(&page.home)), "slug");
    }
}
