//! Flattens the tree of controllers, so that a request finds its hooks ready.

use std::collections::HashMap;

use actix_web::http::Method;
use oriel_view::{Format, Steering};

use super::action::{Declared, Reach, join};
use super::controller::Hooks;
use super::{Controller, Step};

/// An action with everything about it resolved.
pub(crate) struct Endpoint {
    /// With its full name and path.
    pub(crate) action: Declared,
    /// `begin`, the `auto`s, links, guards and the action itself.
    pub(crate) steps: Vec<Step>,
    pub(crate) end: Vec<Step>,
    pub(crate) layout: Option<String>,
    /// What each request's steering starts as.
    pub(crate) steering: Steering,
}

impl Endpoint {
    pub(crate) fn namespace(&self) -> &str {
        self.action
            .name
            .rsplit_once('/')
            .map_or("", |(namespace, _)| namespace)
    }

    pub(crate) fn is_fallback(&self) -> bool {
        self.action.reach == Reach::Fallback
    }

    pub(crate) fn method(&self) -> Option<&Method> {
        match &self.action.reach {
            Reach::Method(method) => Some(method),
            _ => None,
        }
    }

    pub(crate) fn has_url(&self) -> bool {
        matches!(self.action.reach, Reach::Method(_) | Reach::AnyMethod)
    }

    pub(crate) fn is_root_fallback(&self) -> bool {
        self.is_fallback() && self.action.path == "/"
    }

    /// Whether it takes all of `other`'s requests, whatever it calls its catch-all.
    pub(crate) fn replaces(&self, other: &Self) -> bool {
        let (own, others) = (&self.action, &other.action);
        let same_path = match (own.path.split_once("{*"), others.path.split_once("{*")) {
            (Some((own, _)), Some((others, _))) => own == others,
            _ => own.path == others.path,
        };
        same_path && (own.reach == others.reach || own.reach == Reach::AnyMethod && other.has_url())
    }

    pub(crate) fn route(&self) -> Option<Route> {
        let path = match self.action.reach {
            Reach::Private => return None,
            Reach::Fallback => join(&self.action.path, "{*path}"),
            _ => self.action.path.clone(),
        };
        Some(Route {
            method: self.method().cloned(),
            path,
            action: self.action.name.clone(),
            formats: self.action.formats.clone(),
        })
    }
}

/// One line of an application's routing table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Route {
    /// The method, or `None` for any.
    pub method: Option<Method>,
    /// The path below the base URL, with its parameters in braces.
    pub path: String,
    /// The action's name.
    pub action: String,
    /// The formats that the action declares.
    pub formats: Vec<Format>,
}

pub(crate) fn flatten(controllers: Vec<Controller>, app_layout: Option<&str>) -> Vec<Endpoint> {
    let mut flat = Flat::default();
    for controller in controllers {
        flat.add(controller, "", "/");
    }
    let Flat { hooks, actions } = flat;
    let resolve = |(namespace, action): (String, Declared)| {
        let lineage: Vec<&Hooks> = lineage(&namespace)
            .filter_map(|name| hooks.get(name))
            .collect();
        resolve(action, &lineage, app_layout)
    };
    actions.into_iter().map(resolve).collect()
}

#[derive(Default)]
struct Flat {
    hooks: HashMap<String, Hooks>,
    actions: Vec<(String, Declared)>,
}

impl Flat {
    fn add(&mut self, controller: Controller, parent_namespace: &str, parent_path: &str) {
        let namespace = join(parent_namespace, &controller.namespace);
        let path = join(
            parent_path,
            controller.path.as_ref().unwrap_or(&controller.namespace),
        );

        // Several controllers may add to one namespace, as plugins do to the root.
        let (hooks, own) = (
            self.hooks.entry(namespace.clone()).or_default(),
            controller.hooks,
        );
        hooks.begin.extend(own.begin);
        hooks.auto.extend(own.auto);
        hooks.end.extend(own.end);
        hooks.layout = own.layout.or(hooks.layout.take());

        for mut action in controller.actions {
            action.name = join(&namespace, action.name.trim_matches('/'));
            action.path = join(&path, &action.path);
            self.actions.push((namespace.clone(), action));
        }
        for child in controller.children {
            self.add(child, &namespace, &path);
        }
    }
}

/// The root, then each namespace down to this one.
fn lineage(namespace: &str) -> impl Iterator<Item = &str> {
    let above = namespace.match_indices('/').map(|(at, _)| &namespace[..at]);
    let own = Some(namespace).filter(|own| !own.is_empty());
    std::iter::once("").chain(above).chain(own)
}

fn resolve(action: Declared, lineage: &[&Hooks], app_layout: Option<&str>) -> Endpoint {
    let hooked = if action.hooks { lineage } else { &[] };
    let nearest = |pick: fn(&Hooks) -> &Vec<Step>| {
        let steps = hooked
            .iter()
            .map(|hooks| pick(hooks))
            .rfind(|steps| !steps.is_empty());
        steps.cloned().unwrap_or_default()
    };
    let mut steps = nearest(|hooks| &hooks.begin);
    steps.extend(hooked.iter().flat_map(|hooks| hooks.auto.iter().cloned()));
    steps.extend(action.before.iter().cloned());
    steps.push(action.handler.clone());

    let mut steering = Steering::new();
    let layout = lineage.iter().rev().find_map(|hooks| hooks.layout.as_ref());
    let layout = layout
        .map_or(app_layout, Option::as_deref)
        .map(str::to_owned);
    if let Some(layout) = &layout {
        steering.default_layout(layout.clone());
    }
    if !action.exposed.is_empty() {
        steering.expose(action.exposed.clone());
    }
    Endpoint {
        end: nearest(|hooks| &hooks.end),
        action,
        steps,
        layout,
        steering,
    }
}
