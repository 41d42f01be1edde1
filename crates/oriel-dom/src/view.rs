use std::collections::BTreeMap;

use oriel_view::{Catalogs, Error, Files, Output, Render, Result, Setup, Stash, View, Views};
use serde::{Deserialize, Serialize};

use crate::Fill;
use crate::catalog::{Catalog, Code};

/// The view that fills plain HTML files.
///
/// The template `books/show` is the file `books/show.dom.html`, in the first root that has it. A
/// file with no [code](Self::page) is filled [automatically](Fill::automatic).
#[derive(Debug)]
#[must_use]
pub struct DomView {
    settings: Settings,
    code: BTreeMap<String, Code>,
    catalogs: Catalogs<Catalog>,
}

#[derive(Debug, Deserialize, Serialize)]
struct Settings {
    roots: Vec<String>,
    extension: String,
}

impl DomView {
    /// A view of the folder `templates`.
    pub fn new() -> Self {
        Self {
            settings: Settings {
                roots: vec!["templates".to_owned()],
                extension: "dom.html".to_owned(),
            },
            code: BTreeMap::new(),
            catalogs: Catalogs::new("plain-HTML"),
        }
    }

    /// Sets the folders to search, in order.
    pub fn roots(mut self, roots: impl IntoIterator<Item: Into<String>>) -> Self {
        self.settings.roots = roots.into_iter().map(Into::into).collect();
        self
    }

    /// Sets the extension of its files, in place of `dom.html`.
    pub fn extension(mut self, extension: impl Into<String>) -> Self {
        self.settings.extension = extension.into();
        self
    }

    /// Says how to fill a template, be it a page, a layout or a partial. `describe` is called once,
    /// now; the rules that it gives run for each render.
    #[track_caller]
    pub fn page(
        mut self,
        template: &str,
        describe: impl FnOnce(Fill<Stash>) -> Fill<Stash>,
    ) -> Self {
        let place = std::panic::Location::caller().into();
        let template = template.trim_start_matches('/').to_owned();
        let earlier = self.code.remove(&template).map(|code| code.fill);
        let fill = describe(earlier.unwrap_or_else(Fill::new));
        self.code.insert(template, Code { fill, place });
        self
    }
}

impl Default for DomView {
    fn default() -> Self {
        Self::new()
    }
}

impl View for DomView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        self.catalogs.get(job)?.render(job, out)
    }

    fn has(&self, job: &Render<'_>) -> bool {
        self.catalogs.to_search(job).is_some_and(|it| it.has(job))
    }

    fn templates(&self) -> Vec<String> {
        self.catalogs
            .own()
            .map(|own| own.names())
            .unwrap_or_default()
    }

    fn setup(&mut self, setup: &Setup<'_>) -> Result<()> {
        setup.configure(&mut self.settings)?;
        let code = std::mem::take(&mut self.code);
        let suffix = format!(".{}", self.settings.extension.trim_start_matches('.'));
        let load = move |folders: &[Files]| Catalog::load(folders, &suffix, &code);
        let first_fault = |catalog: &Catalog| catalog.faults().next().cloned();
        (self.catalogs).load(setup, &self.settings.roots, load, first_fault)
    }

    fn refresh(&self) {
        self.catalogs.refresh();
    }

    fn check(&self, views: &Views) -> Vec<Error> {
        match self.catalogs.own() {
            Ok(catalog) => (catalog.faults().cloned())
                .chain(catalog.missing_layouts(views))
                .chain(catalog.missing_messages(views))
                .collect(),
            Err(error) => vec![error],
        }
    }
}
