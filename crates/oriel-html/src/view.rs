use std::collections::BTreeMap;
use std::fmt;

use oriel_view::{
    Error, ErrorKind, Format, Output, Render, Result, Setup, Stash, View, Views, did_you_mean,
};
use serde::{Deserialize, Serialize};

use crate::catalog::{Catalog, may_serve};
use crate::support::{DEFAULT_SET, Template};
use crate::writer::TextHook;
use crate::{Writer, check};

type Next<'a> = &'a dyn Fn(&mut Output) -> Result<()>;
type AroundHook = dyn Fn(&Render<'_>, &mut Output, Next<'_>) -> Result<()> + Send + Sync;

/// The view that serves [`#[template]`](crate::template) functions.
///
/// Its config keys `sets`, `mounts` and `strict` do what the methods below do.
#[must_use]
pub struct HtmlView {
    settings: Settings,
    around: Option<Box<AroundHook>>,
    text_hook: Option<Box<TextHook>>,
    /// By prefix, with a closing slash. An outer prefix sorts before those inside it.
    values: BTreeMap<String, Stash>,
    catalog: Catalog,
}

#[derive(Debug, Deserialize, Serialize)]
struct Settings {
    sets: Vec<String>,
    #[serde(default)]
    mounts: BTreeMap<String, String>,
    strict: bool,
}

impl HtmlView {
    /// A view of the set `default`: every template in the program that names no other set.
    pub fn new() -> Self {
        Self {
            settings: Settings {
                sets: vec![DEFAULT_SET.to_owned()],
                mounts: BTreeMap::new(),
                strict: false,
            },
            around: None,
            text_hook: None,
            values: BTreeMap::new(),
            catalog: Catalog::default(),
        }
    }

    /// Names the sets to search, in order, in place of `["default"]`.
    pub fn sets(mut self, sets: impl IntoIterator<Item: Into<String>>) -> Self {
        self.settings.sets = sets.into_iter().map(Into::into).collect();
        self
    }

    /// Serves a set under a prefix, so that its `list` is `PREFIX/list`. Mounts are searched after
    /// the [`sets`](Self::sets). A set can have several prefixes, and a prefix has one set.
    pub fn mount(mut self, prefix: impl Into<String>, set: impl Into<String>) -> Self {
        self.settings.mounts.insert(prefix.into(), set.into());
        self
    }

    /// Like [`mount`](Self::mount), with values that the templates under this prefix see on top of
    /// the stash.
    pub fn mount_with(mut self, prefix: &str, set: impl Into<String>, values: &Stash) -> Self {
        let folder = format!("{}/", prefix.trim_matches('/'));
        self.values.entry(folder).or_default().merge(values);
        self.mount(prefix, set)
    }

    /// Makes it an error for two elements of a page to have one id. Otherwise that is a warning in
    /// development, and not looked for elsewhere.
    pub fn strict(mut self, strict: bool) -> Self {
        self.settings.strict = strict;
        self
    }

    /// Sets the hook that runs in place of each of this view's pages, layouts and partials. Its
    /// last argument writes the template.
    pub fn around(
        mut self,
        hook: impl Fn(&Render<'_>, &mut Output, &dyn Fn(&mut Output) -> Result<()>) -> Result<()>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        self.around = Some(Box::new(hook));
        self
    }

    /// Sets the hook that rewrites each literal and value between tags, before it is escaped.
    /// Attributes, scripts, styles and raw markup do not pass through it.
    pub fn map_text(mut self, hook: impl Fn(&str) -> String + Send + Sync + 'static) -> Self {
        self.text_hook = Some(Box::new(hook));
        self
    }

    fn template(&self, job: &Render<'_>) -> Result<&'static Template> {
        let (path, format) = (job.template(), job.format());
        match self.catalog.find(job)? {
            Some(template) if may_serve(template, job) => Ok(template),
            Some(template) => {
                let message = format!("the template `{path}` is private, so it cannot be a page");
                Err(Error::new(ErrorKind::NotFound, message).at(template.place()))
            }
            None => {
                let hint = did_you_mean(path, self.templates());
                let message = format!("no `#[template]` serves `{path}` as {format}{hint}");
                Err(Error::new(ErrorKind::NotFound, message))
            }
        }
    }

    fn write(&self, template: &Template, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let (hook, stash) = (self.text_hook.as_deref(), self.mounted_stash(job));
        let job = &job.with_stash(stash.as_ref().unwrap_or(job.stash()));
        Writer::append(job, out, hook, |out| (template.write)(job, out))
            .map_err(|failure| failure.0)
    }

    /// The job's stash under the values of its mounts, if they have any.
    fn mounted_stash(&self, job: &Render<'_>) -> Option<Stash> {
        let mut stash = None;
        for (folder, values) in &self.values {
            if folder == "/" || job.template().starts_with(folder) {
                stash
                    .get_or_insert_with(|| job.stash().clone())
                    .merge(values);
            }
        }
        stash
    }

    fn check_ids(&self, template: &Template, markup: &str) -> Result<()> {
        if let Some(id) = check::repeated_id(markup) {
            let message = format!("two elements have the id `{id}`");
            let error = Error::new(ErrorKind::Render, message).at(template.place());
            if self.settings.strict {
                return Err(error);
            }
            tracing::warn!("{error}");
        }
        Ok(())
    }
}

impl Default for HtmlView {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for HtmlView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("HtmlView").field(&self.settings).finish()
    }
}

impl View for HtmlView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let template = self.template(job)?;
        match &self.around {
            Some(around) => around(job, out, &|out| self.write(template, job, out))
                .map_err(|error| error.at(template.place()))?,
            None => self.write(template, job, out)?,
        }
        let wants_ids = self.settings.strict || job.views().is_development();
        if wants_ids && !job.is_partial() && template.format() == Format::HTML {
            self.check_ids(template, out.text())?;
        }
        Ok(())
    }

    fn has(&self, job: &Render<'_>) -> bool {
        !matches!(self.catalog.find(job), Ok(None))
    }

    fn templates(&self) -> Vec<String> {
        let templates = self.catalog.templates().into_iter();
        let mut paths: Vec<_> = templates.map(|(path, _)| path.to_owned()).collect();
        paths.dedup();
        paths
    }

    fn setup(&mut self, setup: &Setup<'_>) -> Result<()> {
        setup.configure(&mut self.settings)?;
        self.catalog = Catalog::new(&self.settings.sets, &self.settings.mounts)
            .map_err(|error| error.context(format_args!("the view `{}`", setup.name())))?;
        match self.catalog.faults().next() {
            Some(fault) if !setup.is_development() => Err(fault),
            _ => Ok(()),
        }
    }

    fn check(&self, views: &Views) -> Vec<Error> {
        let templates = self.catalog.templates().into_iter();
        let mentions = templates.flat_map(|(path, it)| check::mentions(path, it, views));
        self.catalog.faults().chain(mentions).collect()
    }
}
