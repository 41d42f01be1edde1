use std::any::type_name;
use std::fmt;
use std::sync::Arc;

use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::{Scope, web};
use futures_util::future::join_all;
use oriel_view::{Config, Home, Link, Steering, Views};

use super::drain::Closing;
use super::installer::Additions;
use super::plugin::DynPlugin;
use super::{Environment, Readings, Settings, Shutdown, middleware, service, settings};
use crate::form::UploadMemory;
use crate::http::{Assets, Cors, KeptPacks, Policy, is_looked_for_at_root};
use crate::routing::{Endpoint, Router};
use crate::{Error, Result, Route, flow};

/// A built application. Clones share it, between threads too.
#[derive(Clone)]
pub struct Application(pub(crate) Arc<Shared>);

pub(crate) struct Shared {
    pub(crate) home: Home,
    pub(crate) environment: Environment,
    pub(crate) is_production: bool,
    pub(crate) config: Config,
    pub(crate) settings: Settings,
    pub(crate) views: Views,
    pub(crate) router: Router,
    /// The action that stands in for requests which reach no other.
    pub(crate) not_found: usize,
    pub(crate) policy: Policy,
    pub(crate) cors: Option<Cors>,
    pub(crate) assets: Arc<Assets>,
    pub(crate) additions: Additions,
    pub(crate) upload_memory: UploadMemory,
    pub(crate) packs: KeptPacks,
    pub(crate) closing: Closing,
    pub(super) plugins: Vec<Box<dyn DynPlugin>>,
}

impl Application {
    pub(super) fn new(shared: Shared) -> Self {
        Self(Arc::new(shared))
    }

    pub(super) fn without_unknown_keys(self) -> Result<Self> {
        let unknown = settings::unknown_keys(&self.0.config);
        let lines: Vec<_> = unknown.iter().map(ToString::to_string).collect();
        match lines.is_empty() {
            true => Ok(self),
            false => Err(Error::internal(lines.join("\n"))),
        }
    }

    /// The folder that paths are relative to.
    pub fn home(&self) -> &Home {
        &self.0.home
    }

    /// Where it runs.
    pub fn environment(&self) -> &Environment {
        &self.0.environment
    }

    /// Its views, which render with no request.
    pub fn views(&self) -> &Views {
        &self.0.views
    }

    /// The state of type `T`.
    pub fn state<T: 'static>(&self) -> Result<&T> {
        self.0.additions.state().ok_or_else(|| {
            let name = type_name::<T>();
            Error::internal(format!(
                "the app has no `{name}`: add it with `App::state`, or add its plugin"
            ))
        })
    }

    /// The URL of a link, or of an action by its name.
    pub fn url(&self, link: impl Into<Link>) -> Result<String> {
        Ok(self.views().urls().build(&link.into())?)
    }

    /// The routing table, sorted by path.
    pub fn routes(&self) -> Vec<Route> {
        let endpoints = self.0.router.endpoints.iter().enumerate();
        let listed = endpoints.filter(|(index, _)| *index != self.0.not_found);
        let mut routes: Vec<_> = listed
            .filter_map(|(_, endpoint)| endpoint.route())
            .collect();
        routes.sort_by(|a, b| a.path.cmp(&b.path));
        routes
    }

    /// The URLs that an export needs although no link may lead to them: the static files, and the
    /// pages that plugins name.
    #[doc(hidden)]
    pub fn pages(&self) -> Result<Vec<String>> {
        let prefix = self.views().urls().prefix();
        let mut pages = Vec::new();
        // A stylesheet names its fonts and images without their fingerprints.
        for name in self.0.assets.files.list()? {
            if is_looked_for_at_root(&name) {
                pages.push(format!("{prefix}/{name}"));
            }
            // There is no such action if the application has its own at that path.
            pages.extend(self.url(oriel_view::url("oriel/static").param(name)).ok());
        }
        pages.extend(self.0.plugins.iter().flat_map(|plugin| plugin.pages(self)));
        Ok(pages)
    }

    /// Checks that production has its required settings, then starts each plugin.
    /// [`Server::run`](crate::Server::run) calls it; call it yourself before you use a
    /// [`scope`](Self::scope).
    pub async fn start(&self) -> Result {
        if let missing @ [_, ..] = &self.0.additions.missing[..] {
            return Err(Error::internal(format!(
                "the environment `{}` needs these variables:\n  {}\n\
                 To try the application on your own machine, set ORIEL_ENV=development.",
                self.environment(),
                missing.join("\n  ")
            )));
        }
        for plugin in &self.0.plugins {
            plugin.prepare(self).await?;
        }
        for plugin in &self.0.plugins {
            plugin.start(self).await?;
        }
        Ok(())
    }

    /// Runs the plugins' background work until `shutdown`, then stops them.
    pub async fn work(&self, shutdown: Shutdown) {
        self.work_until(shutdown).await;
        self.stop().await;
    }

    /// The background work alone, for a command, after which the plugins are stopped.
    #[doc(hidden)]
    pub async fn work_until(&self, shutdown: Shutdown) {
        let plugins = &self.0.plugins;
        join_all(
            plugins
                .iter()
                .map(|plugin| plugin.work(self, shutdown.clone())),
        )
        .await;
        shutdown.due().await;
    }

    pub(super) async fn stop(&self) {
        for plugin in self.0.plugins.iter().rev() {
            plugin.stop(self).await;
        }
    }

    /// A signal that is given as soon as the server is told to stop, before it waits for requests
    /// to finish. A response with no end of its own, such as a WebSocket, should end on it.
    pub fn closing(&self) -> Shutdown {
        self.0.closing.signal()
    }

    /// The longest address that a redirect should repeat from a request: `limits.redirect_bytes`.
    #[doc(hidden)]
    pub fn redirect_limit(&self) -> usize {
        self.0.settings.limits.redirect_bytes
    }

    pub(crate) async fn ready(&self) -> Result {
        if self.0.closing.has_begun() {
            return Err(Error::internal("the server is stopping"));
        }
        let answers = join_all(self.0.plugins.iter().map(|plugin| plugin.ready(self))).await;
        answers.into_iter().collect()
    }

    /// The work of each plugin's [`measure`](crate::Plugin::measure).
    #[doc(hidden)]
    pub fn measurings(&self) -> impl Iterator<Item = impl Future<Output = Result<Readings>>> {
        self.0.plugins.iter().map(|plugin| plugin.measure(self))
    }

    pub(super) async fn faults(&self) -> Vec<Error> {
        let mut faults = settings::unknown_keys(&self.0.config);
        faults.extend(self.views().check());
        for plugin in &self.0.plugins {
            faults.extend(plugin.check(self).await);
        }
        let mut faults: Vec<Error> = faults.into_iter().map(Error::from).collect();
        faults.extend(self.missing_layouts());
        faults
    }

    fn missing_layouts(&self) -> Vec<Error> {
        let mut layouts: Vec<&Endpoint> = self.0.router.endpoints.iter().collect();
        layouts.sort_by_key(|endpoint| &endpoint.layout);
        layouts.dedup_by_key(|endpoint| &endpoint.layout);
        let missing = layouts.into_iter().filter_map(|endpoint| {
            let (layout, action) = (endpoint.layout.as_ref()?, &endpoint.action.name);
            matches!(self.views().find(layout, &Steering::new()), Ok(None)).then(|| {
                Error::internal(format!(
                    "no view has `{layout}`, the layout of the action `{action}`"
                ))
            })
        });
        missing.collect()
    }

    /// The application as a service for an actix-web `App`, at the path of its base URL or at
    /// `server.prefix`. Wrap it in any middleware. With no prefix it takes every request, so
    /// register it last.
    pub fn scope(&self) -> Scope {
        let scope = web::scope(self.views().urls().prefix())
            .configure(|config| service::limit_extractors(self, config));
        match self.has_middleware() {
            true => scope.default_service(middleware::wrapped(self.clone(), false)),
            false => scope.default_service(service::answering(self.clone(), false)),
        }
    }

    pub(super) fn has_middleware(&self) -> bool {
        !self.0.additions.middleware.is_empty()
    }

    /// Answers one request, with no server and no middleware: for an export.
    pub async fn respond(&self, request: ServiceRequest) -> ServiceResponse {
        flow::respond(self.clone(), request, false).await
    }
}

impl fmt::Debug for Application {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Application")
            .field("environment", self.environment())
            .field("views", self.views())
            .finish_non_exhaustive()
    }
}
