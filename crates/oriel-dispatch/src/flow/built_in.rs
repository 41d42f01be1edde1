//! The actions that every application has, unless it has its own at the same path.

use actix_web::http::{Method, StatusCode};
use oriel_view::Format;

use crate::http::{is_looked_for_at_root, serve_asset};
use crate::routing::Endpoint;
use crate::{Context, Controller, Error, Result, get};

const NOT_FOUND: &str = "default";
const NAMESPACE: &str = "oriel";

/// Adds them after the application's controllers.
pub(crate) fn add_built_in_actions(mut controllers: Vec<Controller>) -> Vec<Controller> {
    let actions = [
        get("static", serve_asset).at("/static/{*path}"),
        get("healthz", alive).at("/healthz"),
        get("readyz", ready).at("/readyz"),
        get("error_css", error_css).at("/_oriel/error.css"),
    ];
    let built_in = actions.into_iter().map(|action| action.without_hooks());
    controllers.push(built_in.fold(Controller::new(NAMESPACE), Controller::action));
    controllers.push(Controller::root().fallback(not_found));
    controllers
}

/// Removes those that the application has replaced, and gives the index of the root's fallback.
pub(crate) fn drop_overridden(endpoints: &mut Vec<Endpoint>) -> usize {
    let mut index = endpoints.len();
    while index > 0 {
        index -= 1;
        let (earlier, this) = (&endpoints[..index], &endpoints[index]);
        let is_built_in =
            this.namespace() == NAMESPACE || index + 1 == endpoints.len() && this.is_fallback();
        let same_place = |other: &Endpoint| {
            other.action.path == this.action.path && other.action.reach == this.action.reach
        };
        if is_built_in && earlier.iter().any(same_place) {
            endpoints.remove(index);
        }
    }
    let is_root_fallback =
        |endpoint: &Endpoint| endpoint.is_fallback() && endpoint.action.path == "/";
    endpoints
        .iter()
        .position(is_root_fallback)
        .unwrap_or_else(|| unreachable!("`{NOT_FOUND}` was just added"))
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
