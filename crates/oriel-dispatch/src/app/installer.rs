use std::any::{Any, TypeId};
use std::error::Error as StdError;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use actix_web::HttpResponse;
use actix_web::http::StatusCode;
use foldhash::HashMap;
use oriel_view::locale::hook::Translator;
use oriel_view::{Config, Home, JsonView, View, Views, ViewsBuilder};

use super::clock::Clock;
use super::middleware::Layer;
use super::{Environment, Observer};
use crate::{Context, Controller, Error};

type Classifier = dyn Fn(&Error) -> Option<StatusCode> + Send + Sync;
type BeforeRender = dyn Fn(&mut Context) + Send + Sync;
type MapResponse = dyn Fn(&Context, HttpResponse) -> HttpResponse + Send + Sync;

/// An application under construction, as a [`Plugin`](crate::Plugin) sees it.
pub struct Installer {
    pub(super) home: Home,
    pub(super) environment: Environment,
    pub(super) config: Config,
    pub(super) views: ViewsBuilder,
    pub(super) controllers: Vec<Controller>,
    pub(super) additions: Additions,
}

/// What plugins add that the running application keeps as it is.
#[derive(Default)]
pub(crate) struct Additions {
    state: HashMap<TypeId, Box<dyn Any + Send + Sync>>,
    pub(crate) classifiers: Vec<Box<Classifier>>,
    pub(crate) before_render: Vec<Box<BeforeRender>>,
    pub(crate) map_response: Vec<Box<MapResponse>>,
    pub(crate) observer: Option<Arc<dyn Observer>>,
    #[cfg(feature = "tls")]
    pub(super) https: Option<super::Https>,
    pub(super) middleware: Vec<Layer>,
    pub(super) missing: Vec<String>,
    pub(super) clock: Clock,
}

impl Additions {
    pub(super) fn state<T: Any>(&self) -> Option<&T> {
        self.state.get(&TypeId::of::<T>())?.downcast_ref()
    }

    /// The scheme that the server itself speaks.
    pub(super) fn scheme(&self) -> &'static str {
        #[cfg(feature = "tls")]
        if self.https.is_some() {
            return "https";
        }
        "http"
    }
}

impl Installer {
    pub(super) fn new(home: Home) -> Self {
        Self {
            home,
            environment: Environment::new(None),
            config: Config::new(),
            views: Views::builder().view("json", JsonView::new()),
            controllers: Vec::new(),
            additions: Additions::default(),
        }
    }

    /// The folder that paths are relative to.
    pub fn home(&self) -> &Home {
        &self.home
    }

    /// The folder for files that the application writes: `var` in the home. It may not exist yet.
    pub fn data_folder(&self) -> PathBuf {
        self.home.path().join("var")
    }

    /// Where the application runs.
    pub fn environment(&self) -> &Environment {
        &self.environment
    }

    /// All settings, for the plugin to [apply](Config::apply) its section.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Notes that a variable is not set which production needs, and what for. The application then
    /// refuses to start in production, naming all such variables at once.
    pub fn missing_in_production(&mut self, variable: &str, purpose: &str) {
        if self.environment.is_production() {
            self.additions
                .missing
                .push(format!("{variable} ({purpose})"));
        }
    }

    /// Adds a controller.
    pub fn add_controller(&mut self, controller: Controller) {
        self.controllers.push(controller);
    }

    /// Registers a view, in place of any with the same name.
    pub fn add_view(&mut self, name: &'static str, view: impl View) {
        self.views = std::mem::replace(&mut self.views, Views::builder()).view(name, view);
    }

    pub(super) fn set_translator(&mut self, translator: impl Translator) {
        self.views = std::mem::replace(&mut self.views, Views::builder()).translator(translator);
    }

    /// Adds a value that actions reach by its type, in place of any of the same type.
    pub fn add_state<T: Send + Sync + 'static>(&mut self, state: T) {
        self.additions
            .state
            .insert(TypeId::of::<T>(), Box::new(state));
    }

    /// State that code or an earlier plugin has added.
    pub fn state<T: 'static>(&self) -> Option<&T> {
        self.additions.state()
    }

    /// Gives errors caused by an `E` a status other than 500, where `status` returns one.
    pub fn classify<E: StdError + 'static>(
        &mut self,
        status: impl Fn(&E) -> Option<StatusCode> + Send + Sync + 'static,
    ) {
        self.additions
            .classifiers
            .push(Box::new(move |error| status(error.cause()?)));
    }

    /// Runs `hook` whenever a view is about to render a response, an error page included.
    pub fn before_render(&mut self, hook: impl Fn(&mut Context) + Send + Sync + 'static) {
        self.additions.before_render.push(Box::new(hook));
    }

    #[doc(hidden)]
    pub fn set_observer(&mut self, observer: Arc<dyn Observer>) {
        self.additions.observer = Some(observer);
    }

    /// Passes every finished response through `hook`, error pages included. Conditional requests
    /// are answered, and the security headers added, after it.
    pub fn map_response(
        &mut self,
        hook: impl Fn(&Context, HttpResponse) -> HttpResponse + Send + Sync + 'static,
    ) {
        self.additions.map_response.push(Box::new(hook));
    }
}

impl fmt::Debug for Installer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Installer")
            .field("home", &self.home)
            .field("controllers", &self.controllers)
            .finish_non_exhaustive()
    }
}
