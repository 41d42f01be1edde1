use oriel_view::{Error, ErrorKind, Link, Result};
use tera::{Kwargs, Map, State, TeraResult, Value};

use super::{accept, defined};
use crate::with_job;

/// What `url` takes beside the parameters of the action's path.
pub(crate) const URL_ARGUMENTS: [&str; 7] = [
    "action",
    "params",
    "query",
    "fragment",
    "extension",
    "absolute",
    "in_language",
];

pub(super) fn url(kwargs: Kwargs, _: &State<'_>) -> TeraResult<String> {
    let action: &str = kwargs.must_get("action")?;
    let params: Option<&Map> = kwargs.get("params")?;
    let options = Options::read(&kwargs)?;
    with_job(|job| {
        let names = job.urls().params(action)?;
        accept("url", &kwargs, &[&URL_ARGUMENTS[..], &names].concat())?;
        let mut link = oriel_view::url(action.to_owned());
        for name in names {
            let direct = kwargs.iter().filter(|_| !URL_ARGUMENTS.contains(&name));
            let (_, value) = (params.into_iter().flatten().chain(direct))
                .find(|(key, _)| key.as_str() == Some(name))
                .ok_or_else(|| missing_param(action, name))?;
            link = link.param(scalar(name, value)?);
        }
        job.urls().build(&options.apply(link)?)
    })
}

pub(super) fn asset(kwargs: Kwargs, _: &State<'_>) -> TeraResult<String> {
    let path: &str = kwargs.must_get("path")?;
    let options = Options::read(&kwargs)?;
    with_job(|job| {
        accept("asset", &kwargs, &["path", "query", "fragment", "absolute"])?;
        let link = options.apply(oriel_view::asset(path.to_owned()))?;
        job.urls().build(&link)
    })
}

pub(crate) fn missing_param(action: &str, name: &str) -> Error {
    let message = format!("a link to `{action}` needs the argument `{name}`");
    Error::new(ErrorKind::Url, message)
}

struct Options<'a> {
    query: Option<&'a Map>,
    fragment: Option<&'a Value>,
    extension: Option<&'a str>,
    absolute: bool,
    language: Option<&'a str>,
}

impl<'a> Options<'a> {
    fn read(kwargs: &'a Kwargs) -> TeraResult<Self> {
        Ok(Self {
            query: kwargs.get("query")?,
            fragment: kwargs.get("fragment")?,
            extension: kwargs.get("extension")?,
            absolute: kwargs.get("absolute")?.unwrap_or(false),
            language: kwargs.get("in_language")?,
        })
    }

    fn apply(self, mut link: Link) -> Result<Link> {
        for (key, value) in self.query.into_iter().flatten() {
            let key = key.to_string();
            let values = value.as_array().unwrap_or(std::slice::from_ref(value));
            for value in values.iter().filter(|value| !value.is_none()) {
                link = link.query(key.clone(), scalar(&key, value)?);
            }
        }
        if let Some(fragment) = self.fragment.filter(|value| !value.is_none()) {
            link = link.fragment(scalar("fragment", fragment)?);
        }
        if let Some(extension) = self.extension {
            link = link.extension(extension.to_owned());
        }
        if let Some(tag) = self.language {
            link = link.language(tag);
        }
        Ok(if self.absolute { link.absolute() } else { link })
    }
}

fn scalar<'a>(name: &str, value: &'a Value) -> Result<&'a Value> {
    if defined("url", name, value)?.is_string() || value.is_number() || value.is_bool() {
        return Ok(value);
    }
    let found = value.name();
    let message = format!("`{name}` in a URL must be text or a number, but it is `{found}`");
    Err(Error::new(ErrorKind::Url, message))
}
