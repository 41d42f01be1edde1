//! The routing table: building it, and finding an action by its name.

mod path;

use std::collections::HashMap;

use actix_web::http::Method;
use oriel_view::{Urls, did_you_mean};

pub(crate) use self::path::Outcome;
use super::Endpoint;
use super::action::join;
use crate::{Error, Result};

/// Finds the action for a path or a name.
pub(crate) struct Router {
    pub(crate) endpoints: Vec<Endpoint>,
    tree: matchit::Router<usize>,
    resources: Vec<Resource>,
    fallbacks: matchit::Router<usize>,
    by_name: HashMap<String, Vec<usize>>,
}

/// The actions at one path.
struct Resource {
    pattern: String,
    /// The name of the parameter that takes the rest of the path.
    catch_all: Option<String>,
    endpoints: Vec<usize>,
}

impl Router {
    pub(crate) fn new(endpoints: Vec<Endpoint>) -> Result<Self> {
        let mut router = Self {
            endpoints,
            tree: matchit::Router::new(),
            resources: Vec::new(),
            fallbacks: matchit::Router::new(),
            by_name: HashMap::new(),
        };
        for index in 0..router.endpoints.len() {
            router.add_name(index)?;
            router.add_path(index)?;
        }
        for (index, resource) in router.resources.iter().enumerate() {
            // A catch-all also takes nothing, unless another action is at that very path.
            if let Some((folder, _)) = resource.pattern.split_once("{*") {
                let _ = router.tree.insert(folder, index);
            }
        }
        for endpoint in &router.endpoints {
            if let Some(page) = &endpoint.action.form_page {
                router.named(page, endpoint.namespace(), &Method::GET)?;
            }
        }
        Ok(router)
    }

    fn add_name(&mut self, index: usize) -> Result {
        let action = &self.endpoints[index].action;
        let namesakes = self.by_name.entry(action.name.clone()).or_default();
        let mut others = namesakes.iter().map(|&other| &self.endpoints[other].action);
        if let Some(other) =
            others.find(|other| other.path != action.path || other.reach == action.reach)
        {
            return Err(Error::internal(format!(
                "two actions are named `{}`, at `{}` and `{}`; only actions for different methods \
                 at one path may share a name",
                action.name, other.path, action.path
            )));
        }
        namesakes.push(index);
        Ok(())
    }

    fn add_path(&mut self, index: usize) -> Result {
        let endpoint = &self.endpoints[index];
        let (name, path) = (&endpoint.action.name, &endpoint.action.path);
        let conflict = |other: &Endpoint| {
            let other = &other.action;
            Error::internal(format!(
                "the routes of `{}` ({}) and `{name}` ({path}) conflict; give one another path",
                other.name, other.path
            ))
        };
        let invalid = |cause| Error::internal(format!("the path `{path}` of `{name}`: {cause}"));

        if endpoint.is_fallback() {
            let folder = format!("{}/", path.trim_end_matches('/'));
            self.fallbacks
                .insert(join(&folder, "{*path}"), index)
                .map_err(invalid)?;
            // These fail only where they are the same path, at the root.
            let _ = self.fallbacks.insert(folder, index);
            let _ = self.fallbacks.insert(path, index);
        } else if !endpoint.has_url() {
        } else if let Some(resource) = self
            .resources
            .iter_mut()
            .find(|known| known.pattern == *path)
        {
            let mut others = resource
                .endpoints
                .iter()
                .map(|&other| &self.endpoints[other]);
            if let Some(other) = others.find(|other| other.action.reach == endpoint.action.reach) {
                return Err(conflict(other));
            }
            resource.endpoints.push(index);
        } else {
            self.tree
                .insert(path, self.resources.len())
                .map_err(|cause| {
                    let other = match &cause {
                        matchit::InsertError::Conflict { with } => self
                            .endpoints
                            .iter()
                            .find(|other| other.action.path == *with),
                        _ => None,
                    };
                    other.map_or_else(|| invalid(cause), conflict)
                })?;
            self.resources.push(Resource {
                pattern: path.clone(),
                catch_all: (path.split_once("{*"))
                    .map(|(_, name)| name.trim_end_matches('}').to_owned()),
                endpoints: vec![index],
            });
        }
        Ok(())
    }

    /// Adds every action that has a URL to the table.
    pub(crate) fn fill(&self, urls: Urls) -> Urls {
        self.by_name.iter().fold(urls, |urls, (name, namesakes)| {
            let endpoints = || namesakes.iter().map(|&index| &self.endpoints[index]);
            let formats = endpoints().flat_map(|endpoint| &endpoint.action.formats);
            match endpoints().find(|endpoint| endpoint.has_url()) {
                Some(endpoint) => {
                    urls.route(name, &endpoint.action.path, formats.map(|f| f.extension()))
                }
                None => urls,
            }
        })
    }

    /// The action of this name: in `namespace` if there is one, else from the root.
    pub(crate) fn named(&self, name: &str, namespace: &str, method: &Method) -> Result<usize> {
        let from_root = name.trim_start_matches('/');
        let namesakes = (self.by_name.get(&join(namespace, name)))
            .or_else(|| self.by_name.get(from_root))
            .ok_or_else(|| {
                let hint = did_you_mean(&join(namespace, from_root), self.by_name.keys());
                Error::internal(format!("no action is named `{name}`{hint}"))
            })?;
        Ok(self.for_method(namesakes, method).unwrap_or(namesakes[0]))
    }

    /// The action that shows the form which `endpoint` receives.
    pub(crate) fn form_page(&self, endpoint: &Endpoint) -> Option<usize> {
        match &endpoint.action.form_page {
            Some(name) => self.named(name, endpoint.namespace(), &Method::GET).ok(),
            None if endpoint.method() == Some(&Method::GET) => None,
            None => self.endpoints.iter().position(|other| {
                other.action.path == endpoint.action.path && other.method() == Some(&Method::GET)
            }),
        }
    }

    fn for_method(&self, candidates: &[usize], method: &Method) -> Option<usize> {
        let method = if method == Method::HEAD {
            &Method::GET
        } else {
            method
        };
        let with = |wanted| {
            candidates
                .iter()
                .copied()
                .find(|&i| self.endpoints[i].method() == wanted)
        };
        with(Some(method)).or_else(|| with(None))
    }
}
