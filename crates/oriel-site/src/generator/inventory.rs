//! The files of a project that may be published.

use oriel_markdown::FileName;
use oriel_view::{Error, ErrorKind, Place};

use crate::project::{NO_JEKYLL, Project};
use crate::{Report, path};

/// Folders of templates and of earlier builds.
const NOT_CONTENT: [&str; 6] = [
    "_site/",
    "_layouts/",
    "_includes/",
    "_sass/",
    "_data/",
    "_plugins/",
];

#[derive(Default)]
pub(crate) struct Inventory {
    pub(crate) pages: Vec<File>,
    /// The other files among the pages.
    pub(crate) attachments: Vec<File>,
    /// The files of `static/`, which belong at the root of the site.
    pub(crate) statics: Vec<File>,
    pub(crate) summary: Option<File>,
    /// HTML with front matter, which is left out since it would show as source.
    pub(crate) templates: Vec<File>,
}

pub(crate) struct File {
    /// From the content folder.
    pub(crate) name: String,
    /// As the project's `files` know it.
    pub(crate) stored: String,
}

impl Inventory {
    /// The files under `root`, or under the project's own folder if that has no pages.
    pub(super) fn of_folder(
        project: &Project,
        root: &str,
        is_excluded: impl Fn(&str) -> bool,
        report: &mut Report,
    ) -> Self {
        let holds_pages = (project.under(root).iter()).any(|name| FileName::new(name).is_some());
        let root = if holds_pages { root } else { "" };
        let is_excluded = |name: &str| {
            NOT_CONTENT.iter().any(|folder| name.starts_with(folder)) || is_excluded(name)
        };
        let mut inventory = Self::default();
        for stored in &project.names {
            let below = |folder| {
                Some(File {
                    name: path::normalise(stored.strip_prefix(folder)?).into_owned(),
                    stored: stored.clone(),
                })
            };
            match below(root) {
                None => inventory.statics.extend(below("static/")),
                Some(file) if is_excluded(&file.name) => {}
                Some(file) if file.name == "SUMMARY.md" => inventory.summary = Some(file),
                Some(file) if FileName::new(&file.name).is_some() => inventory.pages.push(file),
                Some(file) => inventory.attachments.push(file),
            }
        }
        let markers = [root, "static/", ""].map(|folder| format!("{folder}{NO_JEKYLL}"));
        let marker = (markers.into_iter()).find(|name| project.files.info(name).is_some());
        inventory.statics.extend(marker.map(|stored| File {
            name: NO_JEKYLL.to_owned(),
            stored,
        }));
        for link in project.files.unfollowed_links().unwrap_or_default() {
            let is_wanted = match link.strip_prefix(root) {
                Some(name) => !is_excluded(name) && !is_excluded(&path::folder(name)),
                None => path::folder(&link).starts_with("static/"),
            };
            if is_wanted {
                let why =
                    "it is a link to no file inside the site's folder: put a copy in its place";
                report.warnings.push(left_out(project, &link, why));
            }
        }
        inventory
    }

    pub(super) fn without_templates(mut self, project: &Project, report: &mut Report) -> Self {
        let is_template = |file: &mut File| is_template(project, file);
        self.templates = self.attachments.extract_if(.., is_template).collect();
        for file in &self.templates {
            let why =
                "HTML with front matter is another generator's template: write it as Markdown";
            report.warnings.push(left_out(project, &file.stored, why));
        }
        self
    }
}

fn left_out(project: &Project, stored: &str, why: &str) -> Error {
    Error::new(ErrorKind::Data, format!("this is left out, since {why}"))
        .at(Place::new(project.files.display(stored)))
}

fn is_template(project: &Project, file: &File) -> bool {
    let name = file.name.to_ascii_lowercase();
    (name.ends_with(".html") || name.ends_with(".htm"))
        && (project.files.source(&file.stored))
            .is_ok_and(|html| matches!(html.text().trim_start().get(..3), Some("---" | "+++")))
}
