use std::sync::Arc;

use oriel_view::{Error, ErrorKind, Output, Render, Result, Roots, Setup, View, Views};
use serde::{Deserialize, Serialize};
use tera::{ArgFromValue, Filter, Function, FunctionResult, Tera, Test, TestResult};

use crate::catalog::Catalog;
use crate::{check, file, helpers};

/// The view that renders Tera files.
///
/// The template `books/show` in the format HTML is `books/show.html`, `books/show.html.tera` or
/// `books/show.tera`, in the first root that has one of them.
#[derive(Debug)]
#[must_use]
pub struct TeraView {
    settings: Settings,
    /// Has every filter, function and test, and no templates.
    blank: Tera,
    /// Whether the application has replaced the function `t`, whose ids are then its own.
    has_own_t: bool,
    roots: Option<Roots<Catalog>>,
}

#[derive(Debug, Deserialize, Serialize)]
struct Settings {
    roots: Vec<String>,
    skip: Vec<String>,
    extensions: Vec<String>,
}

impl TeraView {
    /// A view of the folder `templates`.
    pub fn new() -> Self {
        const SKIP: [&str; 10] = [
            ".dom.html",
            ".md",
            ".markdown",
            ".mdown",
            ".mkd",
            ".mkdn",
            ".pdf",
            ".bak",
            ".orig",
            "~",
        ];
        let mut blank = Tera::new();
        helpers::register(&mut blank);
        Self {
            settings: Settings {
                roots: vec!["templates".to_owned()],
                skip: SKIP.map(str::to_owned).into(),
                extensions: vec!["tera".to_owned()],
            },
            blank,
            has_own_t: false,
            roots: None,
        }
    }

    /// Sets the folders to search, in order.
    pub fn roots(mut self, roots: impl IntoIterator<Item: Into<String>>) -> Self {
        self.settings.roots = roots.into_iter().map(Into::into).collect();
        self
    }

    /// Also leaves alone the files whose names end in `suffix`, such as `.css`.
    pub fn skip(mut self, suffix: impl Into<String>) -> Self {
        self.settings.skip.push(suffix.into());
        self
    }

    /// Sets the extensions that only mark a file as a template, in place of `tera`. With `j2`, the
    /// page `about` may be `about.html.j2` or `about.j2`.
    pub fn extensions(mut self, extensions: impl IntoIterator<Item: Into<String>>) -> Self {
        self.settings.extensions = extensions.into_iter().map(Into::into).collect();
        self
    }

    /// Adds a filter, or replaces the one of this name.
    ///
    /// ```
    /// use oriel_tera::{Kwargs, State, TeraView};
    ///
    /// let view = TeraView::new().filter("stars", |n: usize, _: Kwargs, _: &State| "★".repeat(n));
    /// ```
    pub fn filter<F, Arg, Res>(mut self, name: &'static str, filter: F) -> Self
    where
        F: Filter<Arg, Res> + for<'a> Filter<<Arg as ArgFromValue<'a>>::Output, Res>,
        Arg: for<'a> ArgFromValue<'a>,
        Res: FunctionResult,
    {
        self.blank.register_filter::<F, Arg, Res>(name, filter);
        self
    }

    /// Adds a function, or replaces the one of this name. See [`with_job`](crate::with_job) for one
    /// that reads the stash.
    pub fn function<Res: FunctionResult>(
        mut self,
        name: &'static str,
        function: impl Function<Res>,
    ) -> Self {
        self.has_own_t |= name == "t";
        self.blank.register_function(name, function);
        self
    }

    /// Adds a test, as in `{% if book is overdue %}`, or replaces the one of this name.
    pub fn test<F, Arg, Res>(mut self, name: &'static str, test: F) -> Self
    where
        F: Test<Arg, Res> + for<'a> Test<<Arg as ArgFromValue<'a>>::Output, Res>,
        Arg: for<'a> ArgFromValue<'a>,
        Res: TestResult,
    {
        self.blank.register_test::<F, Arg, Res>(name, test);
        self
    }

    fn loaded(&self) -> Result<&Roots<Catalog>> {
        (self.roots.as_ref())
            .ok_or_else(|| Error::new(ErrorKind::Config, "the Tera view has not been set up"))
    }

    fn own(&self) -> Result<Arc<Catalog>> {
        self.loaded()?.own()
    }
}

impl Default for TeraView {
    fn default() -> Self {
        Self::new()
    }
}

impl View for TeraView {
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
        let (blank, skip) = (self.blank.clone(), self.settings.skip.clone());
        let marks = self.settings.extensions.clone();
        let roots = Roots::new(setup.home(), &self.settings.roots, move |folders| {
            Catalog::new(blank.clone(), file::read_all(folders, &skip, &marks)?)
        });
        if !setup.is_development()
            && let Some(fault) = roots.own()?.faults().into_iter().next()
        {
            return Err(fault);
        }
        self.roots = Some(roots);
        Ok(())
    }

    fn refresh(&self) {
        self.roots.iter().for_each(Roots::refresh);
    }

    fn check(&self, views: &Views) -> Vec<Error> {
        match self.own() {
            Ok(catalog) => {
                let mut faults = catalog.faults();
                faults.extend(
                    catalog
                        .files()
                        .flat_map(|file| check::file(file, views, self.has_own_t)),
                );
                faults.extend(catalog.warnings());
                faults
            }
            Err(error) => vec![error],
        }
    }
}
