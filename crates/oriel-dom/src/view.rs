use std::collections::BTreeMap;
use std::sync::Arc;

use oriel_view::{
    Error, ErrorKind, Output, Place, Render, Result, Roots, Setup, Stash, View, Views,
};
use serde::{Deserialize, Serialize};

use crate::Fill;
use crate::catalog::Catalog;

/// The view that fills plain HTML files.
///
/// The template `books/show` is the file `books/show.dom.html`, in the first root that has it. A
/// file with no [code](Self::page) is filled [automatically](Fill::automatic).
#[derive(Debug)]
#[must_use]
pub struct DomView {
    settings: Settings,
    code: BTreeMap<String, Code>,
    roots: Option<Roots<Catalog>>,
}

#[derive(Debug, Deserialize, Serialize)]
struct Settings {
    roots: Vec<String>,
    extension: String,
}

/// How a template is filled, and where the application said so.
#[derive(Debug)]
pub(crate) struct Code {
    pub(crate) fill: Fill<Stash>,
    pub(crate) place: Place,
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
            roots: None,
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

    fn loaded(&self) -> Result<&Roots<Catalog>> {
        (self.roots.as_ref())
            .ok_or_else(|| Error::new(ErrorKind::Config, "the plain-HTML view has not been set up"))
    }

    fn own(&self) -> Result<Arc<Catalog>> {
        self.loaded()?.own()
    }
}

impl Default for DomView {
    fn default() -> Self {
        Self::new()
    }
}

impl View for DomView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        self.loaded()?.get(job)?.render(job, out)
    }

    fn has(&self, job: &Render<'_>) -> bool {
        // If the job's roots cannot be read, `render` is the place to say why.
        let catalog = self
            .loaded()
            .and_then(|roots| roots.get(job).or_else(|_| roots.own()));
        catalog.is_ok_and(|catalog| catalog.has(job))
    }

    fn templates(&self) -> Vec<String> {
        self.own().map(|own| own.names()).unwrap_or_default()
    }

    fn setup(&mut self, setup: &Setup<'_>) -> Result<()> {
        setup.configure(&mut self.settings)?;
        let code = std::mem::take(&mut self.code);
        let suffix = format!(".{}", self.settings.extension.trim_start_matches('.'));
        let roots = Roots::new(setup.home(), &self.settings.roots, move |folders| {
            Catalog::load(folders, &suffix, &code)
        });
        if !setup.is_development()
            && let Some(fault) = roots.own()?.faults().next()
        {
            return Err(fault.clone());
        }
        self.roots = Some(roots);
        Ok(())
    }

    fn refresh(&self) {
        self.roots.iter().for_each(Roots::refresh);
    }

    fn check(&self, views: &Views) -> Vec<Error> {
        match self.own() {
            Ok(catalog) => (catalog.faults().cloned())
                .chain(catalog.missing_layouts(views))
                .chain(catalog.missing_messages(views))
                .collect(),
            Err(error) => vec![error],
        }
    }
}
