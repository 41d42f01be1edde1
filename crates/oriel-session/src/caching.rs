//! Keeps one visitor's pages from another.

use actix_web::http::header::{CACHE_CONTROL, HeaderValue, VARY};
use oriel_dispatch::{Context, Result};

/// Forbids shared caches to keep the response, and leaves what the action said to browsers.
pub(crate) fn keep_private(c: &mut Context) -> Result {
    let headers = c.response_headers_mut();
    let mut directives: Vec<&str> = (headers.get_all(CACHE_CONTROL))
        .filter_map(|value| value.to_str().ok())
        .flat_map(|value| value.split(',').map(str::trim))
        .filter(|directive| !names_who_may_cache(directive))
        .collect();
    if directives.is_empty() {
        directives.push("no-cache");
    }
    let value = format!("private, {}", directives.join(", "));
    headers.insert(CACHE_CONTROL, value.try_into()?);
    if !headers.get_all(VARY).any(|value| value == "Cookie") {
        headers.append(VARY, HeaderValue::from_static("Cookie"));
    }
    Ok(())
}

fn names_who_may_cache(directive: &str) -> bool {
    let name = directive.split('=').next().unwrap_or_default();
    let names = ["public", "private", "s-maxage"];
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}
