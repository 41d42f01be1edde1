use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Config, Error, Format, Home, Output, Render, Result, Views};

/// Something that turns a stash into a page, a feed, a mail or any other document.
///
/// Only [`render`](Self::render) is required; such a view answers when it is named. Add
/// [`formats`](Self::formats) or [`has`](Self::has), and it is chosen without being named.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a view",
    note = "implement `View` for it: only `render` is required"
)]
pub trait View: Send + Sync + 'static {
    /// Appends the result to `out`. It runs on a server's worker thread, so it does no I/O.
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()>;

    /// The formats that this view answers whatever the template, as a JSON or feed view does.
    fn formats(&self) -> &[Format] {
        &[]
    }

    /// The formats that it answers only if no other view does, by format or with a template.
    #[doc(hidden)]
    fn fallback_formats(&self) -> &[Format] {
        &[]
    }

    /// Whether this view has the job's template, in the job's format.
    fn has(&self, job: &Render<'_>) -> bool {
        let _ = job;
        false
    }

    /// The names of its templates, as an action would name them, for hints and checks. Outside
    /// development, the view for each of them is chosen once, at the start.
    fn templates(&self) -> Vec<String> {
        Vec::new()
    }

    /// Reads settings and files, once, before anything is rendered.
    fn setup(&mut self, setup: &Setup<'_>) -> Result<()> {
        let _ = setup;
        Ok(())
    }

    /// Reads again whatever changed on disk. Called before each request, in development only.
    fn refresh(&self) {}

    /// Every fault that can be found without rendering.
    fn check(&self, views: &Views) -> Vec<Error> {
        let _ = views;
        Vec::new()
    }
}

/// What a view can learn about its application in [`View::setup`].
#[derive(Debug)]
pub struct Setup<'a> {
    pub(crate) name: &'static str,
    pub(crate) home: &'a Home,
    pub(crate) config: &'a Config,
    pub(crate) development: bool,
}

impl Setup<'_> {
    /// The name that the view was registered under.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The folder that paths in settings are relative to.
    pub fn home(&self) -> &Home {
        self.home
    }

    /// Lays the config section `views.NAME` over settings that hold the view's defaults and
    /// whatever code has set.
    pub fn configure<T: Serialize + DeserializeOwned>(&self, settings: &mut T) -> Result<()> {
        self.config.apply(&format!("views.{}", self.name), settings)
    }

    /// Whether files may change while the application runs. If so, a broken one should fail the
    /// pages that use it, and not the start.
    pub fn is_development(&self) -> bool {
        self.development
    }
}
