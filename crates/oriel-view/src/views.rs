use std::any::Any;
use std::collections::BTreeSet;
use std::fmt;
use std::sync::OnceLock;

use foldhash::HashMap;

use crate::field::FieldView;
use crate::locale::hook::Translator;
use crate::locale::offer::Languages;
use crate::{
    Config, Error, ErrorKind, Home, Output, Render, Result, Setup, Stash, Steering, Urls, View,
};

/// The named views of an application, ready to render.
///
/// A page comes from the view that the steering names, else the one that answers its format, else
/// the default view if that has the template, else the one view that has it.
pub struct Views {
    pub(crate) entries: Vec<Entry>,
    pub(crate) default: Option<usize>,
    /// Where templates cannot change, the view of each HTML page and layout, found once.
    pub(crate) settled: HashMap<String, usize>,
    pub(crate) max_depth: usize,
    pub(crate) languages: Languages,
    urls: Urls,
    absolute_urls: OnceLock<Urls>,
    development: bool,
}

pub(crate) struct Entry {
    pub(crate) name: &'static str,
    pub(crate) view: Box<dyn AnyView>,
}

pub(crate) trait AnyView: View + Any {}

impl<V: View> AnyView for V {}

impl Views {
    /// Starts an empty registry.
    pub fn builder() -> ViewsBuilder {
        ViewsBuilder {
            views: Self {
                entries: Vec::new(),
                default: None,
                settled: HashMap::default(),
                max_depth: 64,
                languages: Languages::default(),
                urls: Urls::default(),
                absolute_urls: OnceLock::new(),
                development: false,
            },
            default: None,
            home: Home::default(),
            config: Config::new(),
        }
    }

    /// Renders a template, inside its layouts.
    pub fn render(&self, template: &str, stash: &Stash, steering: &Steering) -> Result<Output> {
        Render::new(self, template, stash, steering).page_in_layouts()
    }

    /// The name of the view that has a template in the steering's format, if any has.
    pub fn find(&self, template: &str, steering: &Steering) -> Result<Option<&'static str>> {
        let stash = Stash::new();
        let job = Render::new(self, template, &stash, steering);
        let entry = match &steering.view {
            Some(name) => Some(self.entry(name)?).filter(|entry| entry.view.has(&job)),
            None => self.with_template(&job)?,
        };
        Ok(entry.map(|entry| entry.name))
    }

    /// For [`View::check`]: the error that the template `caller` would meet if it named a partial or
    /// a layout that cannot be found.
    pub fn require(&self, template: &str, caller: &str, steering: &Steering) -> Result<()> {
        let template = crate::partial::resolve(template, caller);
        match self.find(&template, steering)? {
            Some(_) => Ok(()),
            None => Err(self.not_found(&Render::new(self, &template, &Stash::new(), steering))),
        }
    }

    /// Each view's name, and its templates.
    #[doc(hidden)]
    pub fn templates(&self) -> impl Iterator<Item = (&'static str, Vec<String>)> {
        (self.entries.iter()).map(|entry| (entry.name, entry.view.templates()))
    }

    /// The first registered view of type `V`.
    pub fn get<V: View>(&self) -> Option<&V> {
        (self.entries.iter()).find_map(|entry| (&*entry.view as &dyn Any).downcast_ref())
    }

    /// The views' names, in the order of their registration.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.entries.iter().map(|entry| entry.name)
    }

    /// Builds URLs.
    pub fn urls(&self) -> &Urls {
        &self.urls
    }

    pub(crate) fn absolute_urls(&self) -> &Urls {
        self.absolute_urls.get_or_init(|| self.urls.to_absolute())
    }

    /// Whether files are read again when they change, and templates are timed.
    pub fn is_development(&self) -> bool {
        self.development
    }

    /// In development, has every view read again what changed on disk.
    pub fn refresh(&self) {
        if self.development {
            self.entries.iter().for_each(|entry| entry.view.refresh());
            (self.languages.translator.iter()).for_each(|translator| translator.refresh());
        }
    }

    /// Every fault that the views can find without rendering, and each page that two of them claim.
    pub fn check(&self) -> Vec<Error> {
        let views = || self.entries.iter().map(|entry| &entry.view);
        let templates: BTreeSet<String> = views().flat_map(|view| view.templates()).collect();
        let claimed_twice =
            (templates.iter()).filter_map(|name| self.find(name, &Steering::new()).err());
        views()
            .flat_map(|view| view.check(self))
            .chain(claimed_twice)
            .chain(self.languages.translator.iter().flat_map(|it| it.check()))
            .collect()
    }

    pub(crate) fn position(&self, name: &str) -> Result<usize> {
        self.names().position(|known| known == name).ok_or_else(|| {
            let known = self.names().collect::<Vec<_>>().join(", ");
            let message = format!("no view is named `{name}` (registered: {known})");
            Error::new(ErrorKind::NotFound, message)
        })
    }

    pub(crate) fn entry(&self, name: &str) -> Result<&Entry> {
        Ok(&self.entries[self.position(name)?])
    }
}

impl fmt::Debug for Views {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.names()).finish()
    }
}

/// Collects views and what they need to start. See [`Views::builder`].
#[derive(Debug)]
#[must_use]
pub struct ViewsBuilder {
    views: Views,
    default: Option<String>,
    home: Home,
    config: Config,
}

impl ViewsBuilder {
    /// Registers a view, in place of any with the same name. One engine may be registered
    /// under several names.
    pub fn view(mut self, name: &'static str, view: impl View) -> Self {
        let (entries, view) = (&mut self.views.entries, Box::new(view));
        match entries.iter_mut().find(|entry| entry.name == name) {
            Some(entry) => entry.view = view,
            None => entries.push(Entry { name, view }),
        }
        self
    }

    #[doc(hidden)]
    pub fn translator(mut self, translator: impl Translator) -> Self {
        self.views.languages.translator = Some(Box::new(translator));
        self
    }

    /// Names the view that wins when several have a template.
    pub fn default_view(mut self, name: impl Into<String>) -> Self {
        self.default = Some(name.into());
        self
    }

    /// Sets the folder that views' paths are relative to. The default is the current one.
    pub fn home(mut self, home: Home) -> Self {
        self.home = home;
        self
    }

    /// Sets the config, in which each view finds its section `views.NAME`.
    pub fn config(mut self, config: Config) -> Self {
        self.config = config;
        self
    }

    /// Sets the table that links are built from.
    pub fn urls(mut self, urls: Urls) -> Self {
        self.views.urls = urls;
        self
    }

    /// Has changed files read again, and templates timed.
    pub fn development(mut self, development: bool) -> Self {
        self.views.development = development;
        self
    }

    /// Sets how deep templates may nest. The default is 64.
    pub fn nested_templates(mut self, depth: usize) -> Self {
        self.views.max_depth = depth;
        self
    }

    /// Sets every view up.
    pub fn build(self) -> Result<Views> {
        let mut views = self.views;
        let (name, view) = ("oriel/field", Box::new(FieldView));
        views.entries.push(Entry { name, view });
        let default = self.default.map(|name| views.position(&name)).transpose();
        views.default = default.map_err(|error| error.context("the default view"))?;
        (views.languages).setup(&self.home, &self.config, &views.urls, views.development)?;
        for Entry { name, view } in &mut views.entries {
            view.setup(&Setup {
                name,
                home: &self.home,
                config: &self.config,
                development: views.development,
            })?;
        }
        if !views.development {
            views.settled = views.settle();
            views.languages.versioned = Some(views.versioned_templates());
        }
        Ok(views)
    }
}
