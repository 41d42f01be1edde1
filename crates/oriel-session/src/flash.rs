use std::time::Duration;

use actix_web::http::Method;
use actix_web::http::header::{ACCEPT, CACHE_CONTROL, ETAG, LAST_MODIFIED};
use oriel_dispatch::{Context, Cookie, Result};
use serde::{Deserialize, Serialize};

use crate::shared::Shared;
use crate::{caching, clock};

const PURPOSE: &str = "flash cookie";
const LIFETIME: Duration = Duration::from_mins(10);
/// Two messages of this many bytes of JSON fit in a cookie.
const MAX_LEN: usize = 1400;

/// Messages that are shown once. A page that has any finds them in the stash under `flash`.
///
/// Leave them with [`flash`](crate::SessionExt::flash) and
/// [`flash_error`](crate::SessionExt::flash_error).
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Flash {
    /// What went well.
    pub status: Option<String>,
    /// What did not.
    pub error: Option<String>,
}

impl Flash {
    /// Its key in the stash.
    pub const KEY: &str = "flash";
}

/// The flash as this request has changed it, which replaces the one in its cookie.
struct Pending(Flash);

pub(crate) fn leave(
    c: &mut Context,
    slot: fn(&mut Flash) -> &mut Option<String>,
    message: String,
) -> Result {
    let app = c.app().clone();
    let shared = Shared::of(&app)?;
    let mut flash = take(c, shared)?.unwrap_or_default();
    *slot(&mut flash) = Some(shortened(message));
    let sealed = (shared.keys(&app)?).seal(PURPOSE, &flash, clock::after(&app, LIFETIME))?;
    c.set_cookie(&Cookie::new(&shared.cookies(&app).flash, &sealed).max_age(LIFETIME))?;
    c.locals_mut().insert(Pending(flash));
    c.defer(async |c: &mut Context| caching::keep_private(c));
    Ok(())
}

/// Moves the flash into the stash, if what is about to be rendered will show it.
pub(crate) fn show(c: &mut Context, shared: &Shared) -> Result {
    let name = &shared.cookies(c.app()).flash;
    let has_flash = c.locals().contains::<Pending>() || c.cookie(name).is_some();
    if !has_flash || !c.steering().is_whole_page() || is_unseen(c) {
        return Ok(());
    }
    if let Some(flash) = take(c, shared)? {
        c.stash().set(Flash::KEY, flash);
    }
    c.set_cookie(&Cookie::removal(name))?;
    // The action's validators stand for the page without the message, and would earn a 304.
    c.response_headers_mut().remove(ETAG);
    c.response_headers_mut().remove(LAST_MODIFIED);
    // From the browser's own cache, the message would be shown again.
    c.set_header((CACHE_CONTROL, "private, no-store"))
}

fn take(c: &mut Context, shared: &Shared) -> Result<Option<Flash>> {
    if let Some(Pending(flash)) = c.locals_mut().remove() {
        return Ok(Some(flash));
    }
    let Some(sealed) = c.cookie(&shared.cookies(c.app()).flash) else {
        return Ok(None);
    };
    let opened = shared
        .keys(c.app())?
        .open(PURPOSE, &sealed, clock::now(c.app()));
    Ok(opened.map(|(flash, _)| flash))
}

/// Whether nobody will read the page: it is a prefetch, say, or the 404 for a missing icon.
fn is_unseen(c: &Context) -> bool {
    let is_resource = match c.header("sec-fetch-dest") {
        Some(destination) => !["document", "iframe", "frame", "empty"].contains(&destination),
        None => (c.header(ACCEPT))
            .is_some_and(|types| types.starts_with("image/") || types.starts_with("text/css")),
    };
    is_resource || c.header("sec-purpose").is_some() || c.request().method() == Method::HEAD
}

/// A message often quotes what a visitor typed, and its length must not fail the request.
fn shortened(mut message: String) -> String {
    let mut length = 0;
    let overflow = message.char_indices().find(|&(_, character)| {
        length += match character {
            '\0'..' ' => 6,
            '"' | '\\' => 2,
            _ => character.len_utf8(),
        };
        length > MAX_LEN
    });
    if let Some((end, _)) = overflow {
        message.replace_range(end.., "…");
    }
    message
}
