//! The functions and filters that every template has.

mod compose;
mod filters;
pub(crate) mod language;
pub(crate) mod links;

use oriel_view::{Error, ErrorKind, Result, did_you_mean};
use tera::{Kwargs, Tera, Value};

pub(crate) fn register(tera: &mut Tera) {
    tera.register_function("url", links::url);
    tera.register_function("asset", links::asset);

    tera.register_function("partial", compose::partial);
    tera.register_function("field", compose::field);
    tera.register_function("content", compose::content);
    tera.register_function("slot", compose::slot);
    tera.register_function("layout", compose::layout);
    tera.register_function("no_layout", compose::no_layout);
    tera.register_filter("into_slot", compose::into_slot);
    tera.register_filter("markdown", compose::markdown);

    tera.register_function("t", language::message);
    tera.register_function("lang", language::lang);
    tera.register_function("dir", language::dir);
    tera.register_function("languages", language::languages);
    tera.register_filter("number", language::number);
    tera.register_filter("money", language::money);
    tera.register_filter("local_date", language::date);
    tera.register_filter("local_time", language::time);
    tera.register_filter("local_date_time", language::date_time);

    tera.register_filter("date", filters::date);
    tera.register_filter("safe_url", filters::safe_url);
    tera.register_filter("urlencode", filters::urlencode);
    tera.register_filter("json", filters::json);
    tera.register_filter("script_json", filters::script_json);
    tera.register_filter("css", filters::css);
}

/// Refuses an argument that `helper` does not take.
pub(crate) fn check_name(helper: &str, name: &str, known: &[&str]) -> Result<()> {
    if known.contains(&name) {
        return Ok(());
    }
    let hint = did_you_mean(name, known);
    let message = format!("`{helper}` takes no argument `{name}`{hint}");
    Err(Error::new(ErrorKind::Data, message))
}

/// Refuses mistyped arguments and undefined values, both of which Tera lets through.
fn accept(helper: &str, kwargs: &Kwargs, known: &[&str]) -> Result<()> {
    for (name, value) in kwargs.iter() {
        let name = name.as_str().unwrap_or_default();
        check_name(helper, name, known)?;
        defined(helper, name, value)?;
    }
    Ok(())
}

fn defined<'a>(helper: &str, name: &str, value: &'a Value) -> Result<&'a Value> {
    if value.is_undefined() {
        let message = format!("the value given to `{helper}` as `{name}` is not in the stash");
        return Err(Error::new(ErrorKind::Data, message));
    }
    Ok(value)
}

/// The value that a filter is applied to. Tera's own error for it points at the value.
pub(crate) fn input(value: &Value) -> tera::TeraResult<&Value> {
    if value.is_undefined() {
        return Err(tera::Error::new(tera::ErrorKind::InvalidArgument {
            expected_type: "a value".to_owned(),
            actual_type: "undefined".to_owned(),
        }));
    }
    Ok(value)
}
