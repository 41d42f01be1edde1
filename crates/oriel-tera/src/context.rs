//! Values on their way from the stash into Tera, and from Tera into a partial's stash.

use oriel_view::{Error, ErrorKind, Link, Markup, Partial, Render, Result};
use tera::Value;

use crate::serialize::KeepMarkup;

pub(crate) fn from_stash(value: oriel_view::Value<'_>, job: &Render<'_>) -> Result<Value> {
    if value.is_opaque()
        && let Some(link) = value.downcast::<Link>()
    {
        return job.urls().build(link).map(Value::from);
    }
    Value::try_from_serializable(&KeepMarkup(&value.plain()))
        .map_err(|cause| Error::new(ErrorKind::Data, cause))
}

/// Adds an argument, as a plain Rust type where there is one, since other views ask for types.
pub(crate) fn with_argument(partial: Partial, key: String, value: &Value) -> Partial {
    if let Some(text) = value.as_str() {
        match value.is_safe() {
            true => partial.with(key, Markup::raw(text)),
            false => partial.with(key, text.to_owned()),
        }
    } else if let Some(flag) = value.as_bool() {
        partial.with(key, flag)
    } else if let Some(integer) = value.as_i64() {
        partial.with(key, integer)
    } else if let Some(float) = value.as_f64().filter(|_| value.is_f64()) {
        partial.with(key, float)
    } else {
        partial.with(key, value.clone())
    }
}
