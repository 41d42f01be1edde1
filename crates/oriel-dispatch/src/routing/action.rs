use std::fmt;

use actix_web::http::Method;
use oriel_view::Format;

use super::{Handler, Step};
use crate::{Context, Result};

/// An action, or a [`chain`] of them, to add to a [`Controller`](crate::Controller).
///
/// Its name gives its default path and its template: `list` in the controller `books` is at
/// `/books/list` and renders `books/list`. Two actions may share a name if they share a path.
#[must_use]
pub struct Action(pub(super) Vec<Declared>);

pub(crate) struct Declared {
    pub(crate) name: String,
    pub(crate) reach: Reach,
    /// From the controller's path, unless it starts with `/`.
    pub(crate) path: String,
    /// Links and guards, in the order in which they run.
    pub(crate) before: Vec<Step>,
    pub(crate) handler: Step,
    pub(crate) formats: Vec<Format>,
    pub(crate) exposed: Vec<&'static str>,
    pub(crate) form_page: Option<String>,
    pub(crate) cross_site: bool,
    pub(crate) hooks: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Reach {
    Method(Method),
    AnyMethod,
    /// Any method, and any path under its own that no other action has.
    Fallback,
    Private,
}

/// An action for GET and HEAD.
pub fn get<E: 'static>(name: &str, handler: impl Handler<E>) -> Action {
    Action::new(name, Reach::Method(Method::GET), handler)
}

/// An action for POST.
pub fn post<E: 'static>(name: &str, handler: impl Handler<E>) -> Action {
    Action::new(name, Reach::Method(Method::POST), handler)
}

/// An action for PUT.
pub fn put<E: 'static>(name: &str, handler: impl Handler<E>) -> Action {
    Action::new(name, Reach::Method(Method::PUT), handler)
}

/// An action for PATCH.
pub fn patch<E: 'static>(name: &str, handler: impl Handler<E>) -> Action {
    Action::new(name, Reach::Method(Method::PATCH), handler)
}

/// An action for DELETE.
pub fn delete<E: 'static>(name: &str, handler: impl Handler<E>) -> Action {
    Action::new(name, Reach::Method(Method::DELETE), handler)
}

/// An action for every method that no other action at its path takes.
pub fn any<E: 'static>(name: &str, handler: impl Handler<E>) -> Action {
    Action::new(name, Reach::AnyMethod, handler)
}

/// An action with no URL, which only [`Context::forward`](crate::Context::forward) reaches.
pub fn private<E: 'static>(name: &str, handler: impl Handler<E>) -> Action {
    Action::new(name, Reach::Private, handler)
}

/// The handler for a page that needs nothing but its template: `get("about", render_only)`.
pub async fn render_only(_: &mut Context) -> Result {
    Ok(())
}

/// Puts actions under `path`, with `link` run before each: typically to load the record that the
/// path names. Chains nest.
pub fn chain<E: 'static>(
    path: &str,
    link: impl Handler<E>,
    actions: impl IntoIterator<Item = Action>,
) -> Action {
    let link = Step::new(link);
    Action(actions.into_iter().flat_map(|action| action.0).collect()).each(|action| {
        action.path = join(path, &action.path);
        action.before.insert(0, link.clone());
    })
}

impl Action {
    pub(super) fn new<E: 'static>(name: &str, reach: Reach, handler: impl Handler<E>) -> Self {
        Self(vec![Declared {
            name: name.to_owned(),
            reach,
            path: name.to_owned(),
            before: Vec::new(),
            handler: Step::new(handler),
            formats: Vec::new(),
            exposed: Vec::new(),
            form_page: None,
            cross_site: false,
            hooks: true,
        }])
    }

    fn each(mut self, change: impl FnMut(&mut Declared)) -> Self {
        self.0.iter_mut().for_each(change);
        self
    }

    /// Sets the path, below the controller's or chain's, or from the root if it starts with `/`.
    /// `{id}` takes one segment, and `{*rest}` all that remain.
    pub fn at(self, path: &str) -> Self {
        self.each(|action| path.clone_into(&mut action.path))
    }

    /// Sets the formats, the preferred one first. A request chooses by extension or by `Accept`.
    /// An action that declares none answers HTML, and takes no extension.
    pub fn formats(self, formats: impl IntoIterator<Item = Format>) -> Self {
        let formats: Vec<_> = formats.into_iter().collect();
        self.each(|action| action.formats.clone_from(&formats))
    }

    /// Names the stash keys that the JSON view shows.
    pub fn expose(self, keys: impl IntoIterator<Item = &'static str>) -> Self {
        let keys: Vec<_> = keys.into_iter().collect();
        self.each(|action| {
            for key in &keys {
                if !action.exposed.contains(key) {
                    action.exposed.push(key);
                }
            }
        })
    }

    /// Runs `guard` just before the action, after the links of its chain. If the guard fails or
    /// answers, the action does not run.
    pub fn guard<E: 'static>(self, guard: impl Handler<E>) -> Self {
        let guard = Step::new(guard);
        self.each(|action| action.before.push(guard.clone()))
    }

    /// Names the action that shows this one's form, and so shows it again when it has mistakes.
    /// The default is the GET action at the same path.
    pub fn form_page(self, action: &str) -> Self {
        self.each(|declared| declared.form_page = Some(action.to_owned()))
    }

    /// Accepts unsafe requests from other sites, as a webhook must.
    pub fn cross_site(self) -> Self {
        self.each(|action| action.cross_site = true)
    }

    /// Skips every `begin`, `auto` and `end`, as a stylesheet or a health check would.
    pub fn without_hooks(self) -> Self {
        self.each(|action| action.hooks = false)
    }
}

impl fmt::Debug for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list()
            .entries(self.0.iter().map(|action| &action.name))
            .finish()
    }
}

/// `below` under `above`, unless it starts at the root.
pub(super) fn join(above: &str, below: &str) -> String {
    match (above, below) {
        (path, "") | ("", path) => path.to_owned(),
        _ if below.starts_with('/') => below.to_owned(),
        _ => format!("{}/{below}", above.trim_end_matches('/')),
    }
}
