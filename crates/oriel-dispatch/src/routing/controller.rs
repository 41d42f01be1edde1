use std::fmt;

use super::action::{Declared, Reach};
use super::{Action, Handler, Step, chain, get};

/// Actions under one namespace, with the hooks that run around them.
///
/// For each request the nearest `begin` runs, then every `auto` from the root down, the links of
/// the action's chain, its guards, the action and the nearest `end`. An error or an answer skips
/// to `end`.
#[derive(Default)]
#[must_use]
pub struct Controller {
    pub(super) namespace: String,
    pub(super) path: Option<String>,
    pub(super) hooks: Hooks,
    pub(super) actions: Vec<Declared>,
    pub(super) children: Vec<Self>,
}

#[derive(Default)]
pub(super) struct Hooks {
    pub(super) begin: Vec<Step>,
    pub(super) auto: Vec<Step>,
    pub(super) end: Vec<Step>,
    /// `Some(None)` switches layouts off.
    pub(super) layout: Option<Option<String>>,
}

impl Controller {
    /// A controller for a namespace such as `books` or `admin/books`, which is also its path.
    pub fn new(namespace: &str) -> Self {
        Self {
            namespace: namespace.trim_matches('/').to_owned(),
            ..Self::default()
        }
    }

    /// The controller above all others, whose actions are at `/NAME`.
    pub fn root() -> Self {
        Self::default()
    }

    /// Gives it a path other than its namespace: below its parent's, or from the root if it starts
    /// with `/`. Names of actions and templates do not change.
    pub fn at(mut self, path: &str) -> Self {
        self.path = Some(path.to_owned());
        self
    }

    /// Adds an action.
    pub fn action(mut self, action: Action) -> Self {
        self.actions.extend(action.0);
        self
    }

    /// Adds the GET action `index`, at the controller's own path.
    pub fn index<E: 'static>(self, handler: impl Handler<E>) -> Self {
        self.action(get("index", handler).at(""))
    }

    /// Adds the action `default`, for the paths under this controller that nothing else takes. Its
    /// status starts as 404, and the parameter `path` holds the rest of the path.
    pub fn fallback<E: 'static>(self, handler: impl Handler<E>) -> Self {
        self.action(Action::new("default", Reach::Fallback, handler).at(""))
    }

    /// Adds a [`chain`].
    pub fn chain<E: 'static>(
        self,
        path: &str,
        link: impl Handler<E>,
        actions: impl IntoIterator<Item = Action>,
    ) -> Self {
        self.action(chain(path, link, actions))
    }

    /// Adds a controller whose namespace and path are below this one's.
    pub fn nest(mut self, child: Self) -> Self {
        self.children.push(child);
        self
    }

    /// Runs first, unless a controller nearer to the action has its own.
    pub fn begin<E: 'static>(mut self, hook: impl Handler<E>) -> Self {
        self.hooks.begin.push(Step::new(hook));
        self
    }

    /// Runs before every action in and below this namespace.
    pub fn auto<E: 'static>(mut self, hook: impl Handler<E>) -> Self {
        self.hooks.auto.push(Step::new(hook));
        self
    }

    /// Runs last, even after an error, unless a controller nearer to the action has its own.
    pub fn end<E: 'static>(mut self, hook: impl Handler<E>) -> Self {
        self.hooks.end.push(Step::new(hook));
        self
    }

    /// Sets the layout for pages in and below this namespace.
    pub fn layout(mut self, template: &str) -> Self {
        self.hooks.layout = Some(Some(template.to_owned()));
        self
    }

    /// Leaves the application's layout off pages in and below this namespace.
    pub fn no_layout(mut self) -> Self {
        self.hooks.layout = Some(None);
        self
    }
}

impl fmt::Debug for Controller {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Controller").field(&self.namespace).finish()
    }
}
