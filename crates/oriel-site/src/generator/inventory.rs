//! The files of a project that may be published.

use oriel_markdown::FileName;
use oriel_view::{Error, ErrorKind, Place};

use crate::project::{NO_JEKYLL, Project};
use crate::{Report, path};

#[derive(Default)]
pub(crate) struct Inventory {
    pub(crate) pages: Vec<File>,
    /// The other files among the pages.
    pub(crate) attachments: Vec<File>,
    /// Files that stay where they are, whatever becomes of the pages.
    pub(crate) statics: Vec<File>,
    pub(crate) summary: Option<File>,
    /// Those of the languages after the first.
    pub(crate) other_summaries: Vec<File>,
    /// The folder whose files also answer at the URLs that they would have in a plain folder.
    pub(crate) root: String,
}

#[derive(Clone)]
pub(crate) struct File {
    /// From the content folder, as links know it.
    pub(crate) name: String,
    /// As the project's `files` know it.
    pub(crate) stored: String,
    /// Its place in the site, if no setting moves it.
    pub(crate) path: String,
    pub(crate) language: Option<String>,
    /// Whether it is served even if no page links to it.
    pub(crate) is_public: bool,
}

impl File {
    pub(super) fn new(name: &str, stored: &str) -> Self {
        let name = path::normalise(name).into_owned();
        Self {
            path: name.clone(),
            name,
            stored: stored.to_owned(),
            language: None,
            is_public: true,
        }
    }

    /// The files in a folder of the project.
    pub(super) fn under<'a>(project: &'a Project, folder: &'a str) -> impl Iterator<Item = Self> {
        (project.under(folder).iter()).map(|stored| Self::new(&stored[folder.len()..], stored))
    }

    pub(super) fn only_if_linked(mut self) -> Self {
        self.is_public = false;
        self
    }

    pub(super) fn is_markdown(&self) -> bool {
        FileName::new(&self.name).is_some()
    }

    pub(super) fn is_html(&self) -> bool {
        matches!(&*path::extension(&self.name), "html" | "htm")
    }

    pub(super) fn has_front_matter(&self, project: &Project) -> bool {
        (project.files.source(&self.stored))
            .is_ok_and(|file| matches!(file.text().trim_start().get(..3), Some("---" | "+++")))
    }

    /// Takes the `fr` out of `a.fr.md`, if that is a language.
    pub(super) fn take_language(&mut self, is_language: impl Fn(&str) -> bool) -> Option<String> {
        let (stem, extension) = self.path.rsplit_once('.')?;
        let (stem, code) = stem
            .rsplit_once('.')
            .filter(|(_, code)| is_language(code))?;
        let code = code.to_owned();
        self.path = format!("{stem}.{extension}");
        Some(code)
    }

    pub(super) fn left_out(&self, project: &Project, why: &str) -> Error {
        left_out(project, &self.stored, why)
    }
}

impl Inventory {
    pub(super) fn new(project: &Project, root: &str) -> Self {
        let markers = [root, "static/", ""].map(|folder| format!("{folder}{NO_JEKYLL}"));
        let marker = (markers.into_iter()).find(|name| project.files.info(name).is_some());
        Self {
            statics: Vec::from_iter(marker.map(|stored| File::new(NO_JEKYLL, &stored))),
            root: root.to_owned(),
            ..Self::default()
        }
    }

    pub(super) fn add(&mut self, file: File) {
        if file.name == "SUMMARY.md" {
            self.summary = Some(file.clone());
        }
        match file.is_markdown() {
            true => self.pages.push(file),
            false => self.attachments.push(file),
        }
    }

    /// Lets pages link to the files of a `static/` that the generator does not publish.
    pub(super) fn lend_static(&mut self, project: &Project) {
        if !self.root.is_empty() {
            self.statics
                .extend(File::under(project, "static/").map(File::only_if_linked));
        }
    }

    /// Names each symbolic link that leads nowhere and would have been published.
    pub(super) fn report_links(
        &self,
        project: &Project,
        is_excluded: impl Fn(&str) -> bool,
        report: &mut Report,
    ) {
        for link in project.files.unfollowed_links().unwrap_or_default() {
            let is_wanted = match link.strip_prefix(&self.root) {
                Some(name) => !is_excluded(name) && !is_excluded(&path::folder(name)),
                None => path::folder(&link).starts_with("static/"),
            };
            if is_wanted {
                let why =
                    "it is a link to no file inside the site's folder: put a copy in its place";
                report.warnings.push(left_out(project, &link, why));
            }
        }
    }
}

pub(super) fn holds_pages(project: &Project, folder: &str) -> bool {
    (project.under(folder).iter()).any(|name| FileName::new(name).is_some())
}

pub(super) fn left_out(project: &Project, stored: &str, why: &str) -> Error {
    Error::new(ErrorKind::Data, format!("this is left out, since {why}"))
        .at(Place::new(project.files.display(stored)))
}
