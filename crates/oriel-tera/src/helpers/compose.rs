//! Partials, layouts and slots.

use oriel_view::{Error, ErrorKind, Field, Output, Partial, Result};
use tera::{Kwargs, Map, State, TeraResult, Value};

use super::{accept, defined, input};
use crate::context::with_argument;
use crate::scope::{self, Scope};

pub(super) fn partial(kwargs: Kwargs, _: &State<'_>) -> TeraResult<Value> {
    let mut partial = oriel_view::partial(kwargs.must_get::<&str>("name")?.to_owned());
    if let Some(view) = kwargs.get::<&str>("view")? {
        partial = partial.view(view.to_owned());
    }
    let in_map = kwargs.get::<&Map>("args")?.into_iter().flatten();
    let direct = kwargs.iter();
    let direct = direct.filter(|(key, _)| !matches!(key.as_str(), Some("name" | "view" | "args")));
    scope::with(|scope| {
        for (key, value) in in_map.chain(direct) {
            let key = key.to_string();
            let value = defined("partial", &key, value)?;
            partial = with_argument(partial, key, value);
        }
        embed(scope, &partial)
    })
}

pub(super) fn field(kwargs: Kwargs, _: &State<'_>) -> TeraResult<Value> {
    kwargs.must_get::<&str>("name")?;
    scope::with(|scope| {
        let misfit = |cause| Error::new(ErrorKind::Data, cause).context("in `field`");
        let mut arguments = serde_json::Map::new();
        for (key, value) in kwargs.iter() {
            let key = key.to_string();
            let value = serde_json::to_value(defined("field", &key, value)?).map_err(misfit)?;
            arguments.insert(key, value);
        }
        let field: Field = serde_json::from_value(arguments.into()).map_err(misfit)?;
        embed(scope, &field.into())
    })
}

pub(super) fn markdown(text: &Value, kwargs: Kwargs, _: &State<'_>) -> TeraResult<Value> {
    let text = input(text)?.to_string();
    scope::with(|scope| {
        accept("markdown", &kwargs, &[])?;
        let partial = oriel_view::partial("oriel/markdown").with("markdown", text);
        embed(scope, &partial)
    })
}

fn embed(scope: Scope<'_>, partial: &Partial) -> Result<Value> {
    let mut scratch = Output::new(scope.job.format());
    scope.job.embed(partial, &mut scratch)?;
    let written = written(scope, scratch.text());
    scope.out.borrow_mut().adopt(scratch);
    Ok(written)
}

/// Text that is ready for the output. In a text format it was not escaped, so it is not markup.
fn written(scope: Scope<'_>, text: &str) -> Value {
    match scope.job.format().is_markup() {
        true => Value::safe_string(text),
        false => Value::from(text),
    }
}

pub(super) fn content(kwargs: Kwargs, _: &State<'_>) -> TeraResult<Value> {
    scope::with(|scope| {
        accept("content", &kwargs, &[])?;
        let page = scope.job.content().ok_or_else(|| {
            let message = "`content()` is for layouts, and this template wraps no page";
            Error::new(ErrorKind::Render, message)
        })?;
        Ok(written(scope, page))
    })
}

pub(super) fn slot(kwargs: Kwargs, _: &State<'_>) -> TeraResult<Value> {
    let name: &str = kwargs.must_get("name")?;
    let default: Option<Value> = kwargs.get("default")?;
    scope::with(|scope| {
        accept("slot", &kwargs, &["name", "default"])?;
        let filled = scope.job.slot(name).map(|slot| written(scope, &slot));
        Ok(filled.or(default).unwrap_or_else(|| "".into()))
    })
}

pub(super) fn into_slot(value: &Value, kwargs: Kwargs, state: &State<'_>) -> TeraResult<()> {
    let name: &str = kwargs.must_get("name")?;
    let markup = state.escape_if_needed(input(value)?)?;
    scope::with(|scope| {
        accept("into_slot", &kwargs, &["name"])?;
        let markup = match scope.job.format().is_xml() {
            true => oriel_view::escape::xml_chars(&markup).into_owned(),
            false => markup,
        };
        scope.out.borrow_mut().add_to_slot(name.to_owned(), markup);
        Ok(())
    })
}

pub(super) fn layout(kwargs: Kwargs, _: &State<'_>) -> TeraResult<()> {
    let name: &str = kwargs.must_get("name")?;
    scope::with(|scope| {
        accept("layout", &kwargs, &["name"])?;
        scope.out.borrow_mut().set_layout(name.to_owned());
        Ok(())
    })
}

pub(super) fn no_layout(kwargs: Kwargs, _: &State<'_>) -> TeraResult<()> {
    scope::with(|scope| {
        accept("no_layout", &kwargs, &[])?;
        scope.out.borrow_mut().set_no_layout();
        Ok(())
    })
}
