use oriel_view::{Catalogs, Error, Files, Output, Render, Result, Setup, View, Views};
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
    catalogs: Catalogs<Catalog>,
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
            catalogs: Catalogs::new("Tera"),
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
}

impl Default for TeraView {
    fn default() -> Self {
        Self::new()
    }
}

impl View for TeraView {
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
        let (blank, skip) = (self.blank.clone(), self.settings.skip.clone());
        let marks = self.settings.extensions.clone();
        let load = move |folders: &[Files]| {
            Catalog::new(blank.clone(), file::read_all(folders, &skip, &marks)?)
        };
        let first_fault = |catalog: &Catalog| catalog.faults().into_iter().next();
        (self.catalogs).load(setup, &self.settings.roots, load, first_fault)
    }

    fn refresh(&self) {
        self.catalogs.refresh();
    }

    fn check(&self, views: &Views) -> Vec<Error> {
        match self.catalogs.own() {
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
