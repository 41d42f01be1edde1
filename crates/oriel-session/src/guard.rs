use actix_web::http::StatusCode;
use actix_web::http::header::{ACCEPT, HeaderName, HeaderValue, REFERER, WWW_AUTHENTICATE};
use oriel_dispatch::{Context, Error, Result};
use oriel_view::{Format, t, url};

use crate::SessionExt;
use crate::shared::Shared;

const DEFAULT_ACTION: &str = "accounts/sign_in";

/// A guard that lets only signed-in users through: `.guard(signed_in)`.
///
/// Others are redirected to the action named by `session.sign_in_action`, with the way back in the
/// query under `return_to`. A request for anything but HTML gets 401.
pub async fn signed_in(c: &mut Context) -> Result {
    if c.session().await?.user().is_some() {
        return Ok(());
    }
    if !wants_html(c) {
        return Err(unauthorized());
    }
    let location = sign_in_url(c)?;
    if stays_on_page(c) {
        // After a redirect, htmx would put the sign-in form inside the page.
        let name = HeaderName::from_static("hx-redirect");
        return Err(unauthorized().with_header(name, HeaderValue::try_from(location)?));
    }
    c.redirect(StatusCode::SEE_OTHER, &location)
}

fn unauthorized() -> Error {
    let message = t("oriel-sign-in-first").or("Sign in first.");
    Error::worded(StatusCode::UNAUTHORIZED, message)
        .with_header(WWW_AUTHENTICATE, HeaderValue::from_static("Cookie"))
}

/// An action that declares no formats counts as HTML, whatever the client asked for.
fn wants_html(c: &Context) -> bool {
    let accept = c.header(ACCEPT).unwrap_or_default();
    let is_for_a_script =
        accept.contains("json") || accept.contains("text/event-stream") || c.sends_json();
    c.format() == Format::HTML && (accept.contains("text/html") || !is_for_a_script)
}

/// Whether htmx will put the answer, or what it selects from it, inside the current page.
fn stays_on_page(c: &Context) -> bool {
    let has = |name| c.header(name) == Some("true");
    c.is_htmx() || has("hx-request") && !has("hx-boosted") && !has("hx-history-restore-request")
}

fn sign_in_url(c: &Context) -> Result<String> {
    let action = Shared::of(c.app())?.settings.sign_in_action.as_deref();
    let link = || url(action.unwrap_or(DEFAULT_ACTION).to_owned());
    let build = |link| {
        c.url(link).map_err(|cause| {
            Error::internal(format!(
                "cannot send the visitor to sign in: {cause}; set `session.sign_in_action`"
            ))
        })
    };
    // A proxy answers 502 for a header that is too long, so the way back gives up its query first.
    let whole = way_back(c);
    let path = whole.and_then(|place| Some(place.split_once('?')?.0));
    for place in [whole, path].into_iter().flatten() {
        let location = build(link().query("return_to", place))?;
        if location.len() <= c.app().redirect_limit() {
            return Ok(location);
        }
    }
    build(link())
}

/// A redirect can repeat neither a POST nor part of a page, so those lead back to their page.
fn way_back(c: &Context) -> Option<&str> {
    let request = c.request();
    if request.method().is_safe() && !stays_on_page(c) {
        return Some(request.uri().path_and_query()?.as_str());
    }
    let origin = c.app().views().urls().origin();
    let path = c.header(REFERER)?.strip_prefix(origin)?;
    path.starts_with('/').then_some(path)
}
