//! A request's way: route, run the steps, render, finish.

mod access_log;
mod built_in;
mod debug_page;
mod error_page;
mod finish;
mod render;
mod steps;
mod stopwatch;

use std::pin::pin;

use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::http::header::{self, HeaderValue};
use actix_web::http::{Method, StatusCode};
use oriel_view::{Format, t};
use tracing::Instrument;

pub(crate) use self::built_in::with_built_in_actions;
pub(crate) use self::error_page::ErrorView;
pub use self::render::Answer;
use self::stopwatch::Stopwatch;
use crate::context::split_language;
use crate::http::{self, Cors, RequestId};
use crate::routing::Outcome;
use crate::{Application, Context, Error, Result};

pub(crate) async fn respond(
    app: Application,
    mut request: ServiceRequest,
    compress: bool,
) -> ServiceResponse {
    let id = app.0.policy.admit(&mut request);
    let is_logged = app.0.settings.server.access_log;
    let mut line = is_logged.then(|| access_log::Line::begin(&request, &id));
    let answer = pin!(answer(&app, request, id, compress));
    let Some(line) = &mut line else {
        return answer.await;
    };
    let response = answer.instrument(line.span.clone()).await;
    line.status = response.status().as_u16();
    response
}

async fn answer(
    app: &Application,
    mut request: ServiceRequest,
    id: RequestId,
    compress: bool,
) -> ServiceResponse {
    let shared = &*app.0;
    if shared.views.is_development() {
        shared.views.refresh();
        shared.assets.refresh();
    }

    let caller = (shared.cors.as_ref()).and_then(|cors| cors.admit(&mut request, &shared.policy));
    let preflight = caller.as_ref().and_then(|_| Cors::preflight(&request));

    let path = (request.match_info().as_str()).strip_prefix(shared.views.urls().prefix());
    let (language, mut outcome) = match path.map(|path| split_language(&shared.views, path)) {
        Some((language, path)) => (
            language,
            shared.router.route(request.method(), path, request.path()),
        ),
        None => (None, Outcome::NotFound),
    };
    let endpoint = match &mut outcome {
        Outcome::Found {
            endpoint, params, ..
        } => {
            for (name, value) in params.drain(..) {
                request.match_info_mut().add_static(name, value);
            }
            *endpoint
        }
        _ => shared.not_found,
    };

    let stopwatch = Stopwatch::start(shared, endpoint);
    let mut c = Context::new(app.clone(), request.into_parts(), id, endpoint);
    c.choose_language(language);
    let accepted = match preflight {
        Some(response) => c.respond(response),
        None => accept(&mut c, outcome),
    };
    let result = match accepted {
        Ok(()) if !c.is_answered() => steps::run(&mut c, shared).await,
        refused_or_answered => refused_or_answered,
    };
    if let Err(error) = result.and_then(|()| render::page(&mut c, shared)) {
        error_page::answer(&mut c, shared, error);
    }
    let mut response = finish::response(c, shared, compress);
    if let Some(cors) = &shared.cors {
        cors.share(caller.as_ref(), response.headers_mut());
    }
    if let Some(stopwatch) = stopwatch {
        stopwatch.stop(response.status());
    }
    response
}

/// Settles all that can be settled before any of the application's code runs.
fn accept(c: &mut Context, outcome: Outcome) -> Result {
    // No file name or database text can hold it, so it would only fail later and less clearly.
    if c.request
        .uri()
        .path_and_query()
        .is_some_and(|url| url.as_str().contains("%00"))
    {
        return Err(Error::new(
            StatusCode::BAD_REQUEST,
            "The address holds a NUL character.",
        ));
    }
    let by_extension = match outcome {
        Outcome::Found { format, .. } => format,
        Outcome::NotFound => return Err(Error::not_found()),
        Outcome::OtherSlash => return redirect_to_other_slash(c),
        Outcome::WrongMethod(allowed) => return refuse_method(c, allowed),
    };

    let format = by_extension.map_or_else(|| negotiate(c), Ok)?;
    c.format = format;
    c.steering.format(format);

    let endpoint = c.endpoint();
    let is_guarded = !c.request.method().is_safe() && !endpoint.action.cross_site;
    if is_guarded && c.is_cross_site() {
        return Err(Error::worded(
            StatusCode::FORBIDDEN,
            t("oriel-cross-site").or("This request came from another site."),
        ));
    }
    if endpoint.is_fallback() {
        c.set_status(StatusCode::NOT_FOUND);
    }
    Ok(())
}

fn negotiate(c: &mut Context) -> Result<Format> {
    let offered = &c.app.0.router.endpoints[c.endpoint].action.formats;
    // An action that declares no format may send a file or an image, so it is refused only if it
    // comes to rendering.
    if offered.is_empty() {
        return Ok(Format::HTML);
    }
    c.response
        .headers_mut()
        .append(header::VARY, HeaderValue::from_static("Accept"));
    http::negotiate(c.request.headers(), offered).ok_or_else(|| not_acceptable(offered))
}

fn not_acceptable(offered: &[Format]) -> Error {
    let types: Vec<_> = offered.iter().map(|format| format.media_type()).collect();
    let types = types.join(", ");
    let english = format!("This address answers only with {types}.");
    let message = t("oriel-formats").with("formats", types).or(english);
    Error::worded(StatusCode::NOT_ACCEPTABLE, message)
}

fn redirect_to_other_slash(c: &mut Context) -> Result {
    let path = c.request.path();
    // A browser would read it as the name of another host.
    if path.starts_with("//") {
        return Err(Error::not_found());
    }
    let mut url = path
        .strip_suffix('/')
        .map_or_else(|| format!("{path}/"), str::to_owned);
    if let Some(query) = c.request.uri().query() {
        url.extend(["?", query]);
    }
    c.redirect(StatusCode::PERMANENT_REDIRECT, &url)
}

fn refuse_method(c: &mut Context, allowed: String) -> Result {
    if c.request.method() == Method::OPTIONS {
        return c
            .set_status(StatusCode::NO_CONTENT)
            .set_header((header::ALLOW, allowed));
    }
    let english = format!("This address takes only {allowed}.");
    let message = t("oriel-methods").with("methods", &allowed).or(english);
    let error = Error::worded(StatusCode::METHOD_NOT_ALLOWED, message);
    Err(error.with_header(header::ALLOW, HeaderValue::try_from(allowed)?))
}
