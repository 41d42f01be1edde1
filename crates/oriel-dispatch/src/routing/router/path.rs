//! Finding the action for a request's path.

use std::borrow::Cow;

use actix_web::http::Method;
use oriel_view::Format;

use super::{Resource, Router};

type Params = Vec<(String, String)>;

pub(crate) enum Outcome {
    Found {
        endpoint: usize,
        /// Still percent-encoded where that matters, as actix-web's own router leaves them.
        params: Params,
        /// The format that the extension chose.
        format: Option<Format>,
    },
    /// The path exists, for these methods.
    WrongMethod(String),
    /// The path exists, with its trailing slash added or removed.
    OtherSlash,
    NotFound,
}

struct Hit<'a> {
    resource: &'a Resource,
    params: matchit::Params<'a, 'a>,
}

impl Hit<'_> {
    fn is_catch_all(&self) -> bool {
        let rest = self.resource.catch_all.as_ref();
        rest.and_then(|name| self.params.get(name))
            .is_some_and(|rest| !rest.is_empty())
    }
}

impl Router {
    /// Routes a path that is decoded except for `%25`, `%2F` and `%2B`. `raw` is as it was sent,
    /// which tells an extension from an encoded dot.
    pub(crate) fn route(&self, method: &Method, path: &str, raw: &str) -> Outcome {
        let path: Cow<'_, str> = match path.contains('%') {
            true => path.replace("%2B", "+").replace("%2b", "+").into(),
            false => path.into(),
        };
        let whole = self.hit(&path);
        if whole
            .as_ref()
            .is_none_or(|hit| hit.resource.pattern.ends_with('}'))
            && let Some(outcome) = self.by_extension(method, &path, raw)
        {
            return outcome;
        }
        match whole {
            Some(hit) if !hit.is_catch_all() => self.choose(hit, method, None),
            Some(_) if self.has_other_slash(&path, |hit| !hit.is_catch_all()) => {
                Outcome::OtherSlash
            }
            Some(hit) => self.choose(hit, method, None),
            None if self.has_other_slash(&path, |_| true) => Outcome::OtherSlash,
            None => self.fallback(&path),
        }
    }

    fn hit<'a>(&'a self, path: &'a str) -> Option<Hit<'a>> {
        let found = self.tree.at(path).ok()?;
        Some(Hit {
            resource: &self.resources[*found.value],
            params: found.params,
        })
    }

    fn by_extension(&self, method: &Method, path: &str, raw: &str) -> Option<Outcome> {
        let (_, extension) = raw.rsplit_once('.')?;
        let hit = self.hit(path.strip_suffix(extension)?.strip_suffix('.')?)?;
        let format_of = |&index: &usize| {
            let mut formats = self.endpoints[index].action.formats.iter().copied();
            formats.find(|format| format.extension() == extension)
        };
        let format = match self.for_method(&hit.resource.endpoints, method) {
            Some(index) => format_of(&index)?,
            None => hit.resource.endpoints.iter().find_map(format_of)?,
        };
        Some(self.choose(hit, method, Some(format)))
    }

    fn has_other_slash(&self, path: &str, counts: impl Fn(Hit<'_>) -> bool) -> bool {
        // Sent back as a location, `//host` and `/\host` would leave the site.
        if path.starts_with("//") || path.starts_with("/\\") {
            return false;
        }
        match path.strip_suffix('/') {
            Some(without) => self.hit(without).is_some_and(counts),
            None => self.hit(&[path, "/"].concat()).is_some_and(counts),
        }
    }

    fn fallback(&self, path: &str) -> Outcome {
        self.fallbacks
            .at(path)
            .map_or(Outcome::NotFound, |found| Outcome::Found {
                endpoint: *found.value,
                params: owned(&found.params, Some("path")),
                format: None,
            })
    }

    fn choose(&self, hit: Hit<'_>, method: &Method, format: Option<Format>) -> Outcome {
        let Hit { resource, params } = hit;
        if let Some(endpoint) = self.for_method(&resource.endpoints, method) {
            return Outcome::Found {
                endpoint,
                params: owned(&params, resource.catch_all.as_deref()),
                format,
            };
        }
        let methods = resource
            .endpoints
            .iter()
            .filter_map(|&index| self.endpoints[index].method());
        let mut allowed: Vec<&str> = methods.map(Method::as_str).collect();
        allowed.extend(allowed.contains(&"GET").then_some("HEAD"));
        allowed.push("OPTIONS");
        allowed.sort_unstable();
        Outcome::WrongMethod(allowed.join(", "))
    }
}

/// The parameters, with an empty value for a catch-all that matched nothing.
fn owned(params: &matchit::Params<'_, '_>, catch_all: Option<&str>) -> Params {
    let unmatched = catch_all.filter(|name| params.get(name).is_none());
    (params.iter().chain(unmatched.map(|name| (name, ""))))
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .collect()
}
