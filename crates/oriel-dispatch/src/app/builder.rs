use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::net::IpAddr;
use std::panic::Location;
use std::sync::Arc;

use actix_web::body::MessageBody;
use actix_web::dev::{ServiceRequest, ServiceResponse, Transform};
use oriel_view::locale::hook::Translator;
use oriel_view::{Home, Urls, View};

use super::application::Shared;
use super::drain::Closing;
use super::plugin::DynPlugin;
use super::sockets::Sockets;
use super::{
    Application, Command, Commands, Environment, Installer, Plugin, Server, Settings, config_files,
    middleware, settings,
};
use crate::flow::{ErrorView, with_built_in_actions};
use crate::form::UploadMemory;
use crate::http::{Assets, Bundles, Cors, KeptPacks, Policy};
use crate::routing::{Endpoint, Router};
use crate::trace::Trace;
use crate::{Controller, Error, Result};

/// The description of an application: its controllers, views, state and plugins.
///
/// Nothing is read or checked until [`build`](Self::build) or [`bind`](Self::bind).
#[must_use]
pub struct App {
    parts: Installer,
    plugins: Vec<Box<dyn DynPlugin>>,
    commands: Commands,
    bundles: Bundles,
    config_extensions: &'static [&'static str],
    variables: Option<BTreeMap<String, String>>,
}

impl App {
    /// An application whose paths are relative to `home`, with the JSON view and no other.
    ///
    /// If the home has embedded files, its place on disk is the current folder. The variable
    /// `ORIEL_HOME` overrides both.
    pub fn new(home: Home) -> Self {
        Self {
            parts: Installer::new(home),
            plugins: Vec::new(),
            commands: Commands::default(),
            bundles: Bundles::new(),
            config_extensions: config_files::EXTENSIONS,
            variables: None,
        }
    }

    /// Adds a controller.
    pub fn controller(mut self, controller: Controller) -> Self {
        self.parts.add_controller(controller);
        self
    }

    /// Registers a view, in place of any with the same name. Its config section is `views.NAME`.
    pub fn view(mut self, name: &'static str, view: impl View) -> Self {
        self.parts.add_view(name, view);
        self
    }

    /// Sets where messages and formats come from: `oriel::i18n::Fluent`.
    pub fn translator(mut self, translator: impl Translator) -> Self {
        self.parts.set_translator(translator);
        self
    }

    /// Adds a value that actions reach with [`Context::state`](crate::Context::state).
    pub fn state<T: Send + Sync + 'static>(mut self, state: T) -> Self {
        self.parts.add_state(state);
        self
    }

    /// Adds a plugin. Plugins are installed and started in the order in which they are added.
    pub fn plugin(mut self, plugin: impl Plugin) -> Self {
        Plugin::commands(&plugin, &mut self.commands);
        self.plugins.push(Box::new(plugin));
        self
    }

    /// Wraps every request in an actix-web middleware, which `make` builds for each worker. As in
    /// actix-web, the last one added is the outermost.
    pub fn wrap<M, B>(mut self, make: impl Fn() -> M + Send + Sync + 'static) -> Self
    where
        M: Transform<
                middleware::Inner,
                ServiceRequest,
                Response = ServiceResponse<B>,
                Error = actix_web::Error,
                InitError = (),
            > + 'static,
        B: MessageBody + 'static,
    {
        self.parts.additions.middleware.push(Box::new(move |inner| {
            middleware::boxed(make().new_transform(inner))
        }));
        self
    }

    /// Adds a subcommand to the application's program.
    pub fn command<C: Command>(mut self) -> Self {
        self.commands.add::<C>();
        self
    }

    /// Its subcommands, and those of its plugins.
    #[doc(hidden)]
    pub fn commands(&self) -> Commands {
        self.commands.clone()
    }

    /// Sets the layout around every HTML page: the config key `render.layout`.
    #[track_caller]
    pub fn layout(self, template: &str) -> Self {
        self.set("render.layout", template)
    }

    /// Serves several static style sheets or scripts as one, which `asset(name)` links to. The
    /// config section `bundles` does the same.
    pub fn bundle(mut self, name: &str, files: impl IntoIterator<Item: Into<String>>) -> Self {
        let files = files.into_iter().map(Into::into).collect();
        self.bundles.insert(name.to_owned(), files);
        self
    }

    /// Sets any config key, such as `render.default_view` or `server.prefix`. Config files and
    /// variables override it.
    #[track_caller]
    pub fn set(mut self, key: &str, value: impl Display) -> Self {
        self.parts
            .config
            .set(key, &value.to_string(), &Location::caller().to_string());
        self
    }

    /// For a home that is another program's project, whose YAML and JSON config is not meant for us.
    #[doc(hidden)]
    pub fn with_toml_config_only(mut self) -> Self {
        self.config_extensions = &["toml"];
        self
    }

    /// Reads these variables, and those of earlier calls, instead of the process's own.
    pub fn variables(
        mut self,
        variables: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        let variables = variables
            .into_iter()
            .map(|(name, value)| (name.into(), value.into()));
        self.variables.get_or_insert_default().extend(variables);
        self
    }

    /// Reads config and templates, installs the plugins and checks the routes. Call it inside a
    /// Tokio runtime if a plugin needs one.
    pub fn build(mut self) -> Result<Application> {
        let settings = self.configure()?;
        self.assemble(settings)?.without_unknown_keys()
    }

    /// Builds, and takes the address given by `HOST` and `PORT`, or the sockets that systemd has
    /// passed. Port 0 takes a free one.
    pub fn bind(mut self) -> Result<Server> {
        let mut settings = self.configure()?;
        let sockets = Sockets::take(&settings.server)?;
        if sockets.are_lent() {
            settings.server.host = sockets.address().ip().to_string();
        }
        settings.server.port = sockets.address().port();
        Server::new(self.assemble(settings)?.without_unknown_keys()?, sockets)
    }

    /// Every fault that can be found without serving: in config, routes, templates and plugins.
    pub async fn check(mut self) -> Vec<Error> {
        // As in development, a broken template must not hide the faults after it.
        let built = self
            .configure()
            .and_then(|settings| self.assemble_with(settings, true));
        match built {
            Ok(application) => application.faults().await,
            Err(error) => vec![error],
        }
    }

    fn configure(&mut self) -> Result<Settings> {
        let mut variables = self.variables.take().unwrap_or_else(|| {
            let text = |(name, value): (std::ffi::OsString, std::ffi::OsString)| {
                Some((name.into_string().ok()?, value.into_string().ok()?))
            };
            std::env::vars_os().filter_map(text).collect()
        });
        // A file of variables saved on Windows leaves a carriage return on each.
        variables.retain(|_, value| {
            *value = value.trim().to_owned();
            !value.is_empty()
        });

        let Installer {
            home,
            environment,
            config,
            ..
        } = &mut self.parts;
        *environment = Environment::new(variables.get("ORIEL_ENV").map(String::as_str));
        match variables.get("ORIEL_HOME") {
            Some(path) => *home = home.moved_to(path),
            None if home.is_embedded() => *home = home.moved_to("."),
            None => {}
        }
        settings::add_layers(
            config,
            home,
            environment,
            self.config_extensions,
            &variables,
        )?;
        Settings::read(config)
    }

    fn assemble(self, settings: Settings) -> Result<Application> {
        let development = self.parts.environment.is_development();
        self.assemble_with(settings, development)
    }

    fn assemble_with(self, settings: Settings, development: bool) -> Result<Application> {
        let Self {
            mut parts,
            mut plugins,
            mut bundles,
            ..
        } = self;
        if parts.environment.is_development() {
            Trace::switch_on();
        }
        if settings.server.base_url.is_none() {
            parts.missing_in_production("BASE_URL", "the public address, for absolute URLs");
        }
        for plugin in &mut plugins {
            plugin.install(&mut parts)?;
        }
        parts.add_view("oriel/error", ErrorView);

        parts.config.apply("bundles", &mut bundles)?;
        let files = parts.home.files(&settings.server.static_root);
        let assets = Arc::new(Assets::new(files, bundles)?);
        let layout = settings
            .render
            .layout
            .as_deref()
            .filter(|name| !name.is_empty());
        let endpoints = with_built_in_actions(parts.controllers, layout);
        let not_found = (endpoints.iter().position(Endpoint::is_root_fallback))
            .expect("the root has its own fallback or the built-in one");
        let router = Router::new(endpoints)?;
        let fingerprints = Arc::clone(&assets);
        let urls = router
            .fill(base_urls(&settings, parts.additions.scheme())?)
            .assets(move |name| fingerprints.path(name));

        let mut views = (parts
            .views
            .home(parts.home.clone())
            .config(parts.config.clone()))
        .nested_templates(settings.limits.nested_templates)
        .development(development);
        if let Some(name) = &settings.render.default_view {
            views = views.default_view(name);
        }
        Ok(Application::new(Shared {
            policy: Policy::new(&settings.security, &urls)?,
            cors: Cors::new(&settings.cors)?,
            views: views.urls(urls).build()?,
            home: parts.home,
            is_production: parts.environment.is_production(),
            environment: parts.environment,
            config: parts.config,
            additions: parts.additions,
            upload_memory: UploadMemory::new(&settings.limits),
            packs: KeptPacks::new(),
            closing: Closing::default(),
            settings,
            router,
            not_found,
            assets,
            plugins,
        }))
    }
}

impl fmt::Debug for App {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("App").field(&self.parts).finish()
    }
}

/// The base URL as configured, else the listening address; with `server.prefix` if it has no path.
fn base_urls(settings: &Settings, scheme: &str) -> Result<Urls> {
    let server = &settings.server;
    let listening = match server.host.parse::<IpAddr>() {
        Ok(address) if address.is_unspecified() => format!("{scheme}://localhost:{}", server.port),
        Ok(IpAddr::V6(address)) => format!("{scheme}://[{address}]:{}", server.port),
        _ => format!("{scheme}://{}:{}", server.host, server.port),
    };
    let urls = Urls::new(server.base_url.as_ref().unwrap_or(&listening))?;
    Ok(match urls.prefix() {
        "" => Urls::new(&format!(
            "{}/{}",
            urls.origin(),
            server.prefix.trim_matches('/')
        ))?,
        _ => urls,
    })
}
