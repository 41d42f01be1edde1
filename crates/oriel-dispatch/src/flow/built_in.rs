//! The actions that every application has, unless it has its own at the same path.

use actix_web::http::{Method, StatusCode};
use oriel_view::Format;

use crate::http::{is_looked_for_at_root, serve_asset};
use crate::routing::{Endpoint, flatten};
use crate::{Action, Context, Controller, Error, Result, get};

/// The application's endpoints, then the built-in ones that it has not replaced.
pub(crate) fn with_built_in_actions(
    mut controllers: Vec<Controller>,
    layout: Option<&str>,
) -> Vec<Endpoint> {
    let actions = [
        get("static", serve_asset).at("/static/{*path}"),
        get("healthz", alive).at("/healthz"),
        get("readyz", ready).at("/readyz"),
        get("error_css", error_css).at("/_oriel/error.css"),
    ];
    let with_fallback = actions.len() + 1;
    let actions = actions.into_iter().map(Action::without_hooks);
    controllers.push(actions.fold(Controller::new("oriel"), Controller::action));
    // Flattened with the application's, so that a 404 gets the root's hooks and layout.
    controllers.push(Controller::root().fallback(not_found));

    let mut endpoints = flatten(controllers, layout);
    let mut built_in = endpoints.split_off(endpoints.len() - with_fallback);
    built_in.retain(|ours| !endpoints.iter().any(|theirs| theirs.replaces(ours)));
    endpoints.append(&mut built_in);
    endpoints
}

async fn alive(c: &mut Context) -> Result {
    c.send(Format::TEXT, "ok\n")
}

async fn ready(c: &mut Context) -> Result {
    if let Err(error) = c.app.ready().await {
        tracing::warn!("not ready: {error}");
        return c
            .set_status(StatusCode::SERVICE_UNAVAILABLE)
            .send(Format::TEXT, "not ready\n");
    }
    c.send(Format::TEXT, "ok\n")
}

async fn error_css(c: &mut Context) -> Result {
    c.send(
        Format::new("css", "text/css; charset=utf-8"),
        include_str!("error.css"),
    )
}

/// 404, except for the static files that clients look for at the root.
async fn not_found(c: &mut Context) -> Result {
    let path: String = c.param("path")?;
    if is_looked_for_at_root(&path) && matches!(*c.request.method(), Method::GET | Method::HEAD) {
        return c.send_file(&c.app.0.assets.files.clone(), &path).await;
    }
    Err(Error::not_found())
}
