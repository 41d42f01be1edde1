//! Answers with an error: as JSON, from the application's templates, or with a page that cannot fail.

use std::collections::BTreeMap;

use actix_web::body::MessageBody;
use actix_web::http::header::{self, HeaderValue};
use oriel_view::{Format, Locale, Markup, Output, Render, View, t};
use serde::Serialize;

use super::{debug_page, render};
use crate::app::Shared;
use crate::{Context, Error, Result, form, http};

const TEMPLATE: &str = "oriel/error";

/// What an error template finds under `error`, and a JSON client in the body.
#[derive(Clone, Serialize)]
struct Problem {
    status: u16,
    title: String,
    message: String,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    fields: BTreeMap<String, Vec<String>>,
    request_id: String,
}

pub(super) fn answer(c: &mut Context, app: &Shared, mut error: Error) {
    if error.0.status.is_none() {
        error.0.status = app
            .additions
            .classifiers
            .iter()
            .find_map(|status_of| status_of(&error));
    }
    let status = error.status();
    if status.is_server_error() {
        tracing::error!(id = c.request_id(), action = c.action(), "{error}");
    }
    let reason = status.canonical_reason().unwrap_or("Error");
    let mut problem = Problem {
        status: status.as_u16(),
        title: c.text(t(format!("oriel-status-{}", status.as_u16())).or(reason)),
        message: c.text(error.public_message()),
        fields: BTreeMap::new(),
        request_id: c.request_id().to_owned(),
    };
    for (field, message) in &error.0.fields {
        problem
            .fields
            .entry(field.clone())
            .or_default()
            .push(c.text(message.clone()));
    }

    // Of what the action meant to send, only cookies still make sense: a session may have moved.
    let headers = c.set_status(status).response.headers_mut();
    headers.retain(|name, _| name == header::SET_COOKIE);
    headers.insert(header::VARY, HeaderValue::from_static("Accept"));
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    for (name, value) in std::mem::take(&mut error.0.headers) {
        headers.insert(name, value);
    }
    c.wants_etag = false;

    let shows_cause = status.is_server_error() && c.is_local_development();
    if wants_json(c) {
        let mut body = serde_json::json!({ "error": problem });
        if shows_cause {
            body["error"]["cause"] = error.to_string().into();
        }
        send(c, Format::JSON, body.to_string());
    } else if shows_cause {
        let body = debug_page::body(c, &error);
        send_page(c, &problem, &body);
    } else if let Err(second) = from_template(c, app, &problem) {
        tracing::error!(id = c.request_id(), "the error page failed too: {second}");
        let body = match c.is_local_development() {
            true => debug_page::body(c, &second),
            false => problem.body(c.locale()),
        };
        send_page(c, &problem, &body);
    }
    // A failed test shows the cause, which the page does not.
    if app.environment.is_test() {
        c.response.extensions_mut().insert(error);
    }
}

pub(super) fn wants_json(c: &Context) -> bool {
    let is_json = |format| [Format::JSON, Format::JSON_FEED].contains(&format);
    let unrouted = c.endpoint().is_fallback() && c.request.path().ends_with(".json");
    let offered = match form::is_from_json(&c.request) {
        true => [Format::JSON, Format::HTML],
        false => [Format::HTML, Format::JSON],
    };
    is_json(c.format)
        || unrouted
        || http::negotiate(c.request.headers(), &offered).is_some_and(is_json)
}

/// Renders `errors/404` (or whichever status), else `errors/default`, else the built-in template.
fn from_template(c: &mut Context, app: &Shared, problem: &Problem) -> Result {
    let mut steering = c.steering.inherited();
    if let Some(layout) = &c.endpoint().layout {
        steering.default_layout(layout.clone());
    }
    let mut template = TEMPLATE.to_owned();
    for own in [
        "errors/default".to_owned(),
        format!("errors/{}", problem.status),
    ] {
        if app.views.find(&own, &steering)?.is_some() {
            template = own;
        }
    }
    (c.steering, c.format) = (steering, Format::HTML);
    (c.stash
        .set("status", problem.status)
        .set("title", problem.title.clone()))
    .set("message", problem.message.clone())
    .set("error", problem.clone());
    let output = render::with_view(c, app, &template)?;
    render::send(c, output)
}

fn send_page(c: &mut Context, problem: &Problem, body: &str) {
    let page = problem.document(c.locale(), c.app.views().urls().prefix(), body);
    send(c, Format::HTML, page);
}

fn send(c: &mut Context, format: Format, body: String) {
    c.put_header(
        header::CONTENT_TYPE,
        HeaderValue::from_static(format.content_type()),
    );
    c.set_body(body.boxed());
}

impl Problem {
    fn body(&self, locale: &Locale) -> String {
        let (title, message) = (Markup::text(&self.title), Markup::text(&self.message));
        let mut body = format!("<section class=\"error-page\"><h1>{title}</h1><p>{message}</p>");
        for (field, messages) in &self.fields {
            let (field, messages) = (Markup::text(field), Markup::text(&messages.join(" ")));
            body += &format!("<p class=\"error\"><b>{field}</b>: {messages}</p>");
        }
        if self.status >= 500 {
            let id = &self.request_id;
            let note = t("oriel-request-id")
                .with("id", id)
                .or(format!("Request {id}"));
            body += &format!(
                "<p><small>{}</small></p>",
                Markup::text(&locale.prose(&note))
            );
        }
        body + "</section>"
    }

    fn document(&self, locale: &Locale, prefix: &str, body: &str) -> String {
        let (status, title, prefix) =
            (self.status, Markup::text(&self.title), Markup::text(prefix));
        let (lang, dir) = (
            locale.tag(),
            if locale.is_rtl() { " dir=\"rtl\"" } else { "" },
        );
        format!(
            "<!DOCTYPE html><html lang=\"{lang}\"{dir}><head><meta charset=\"utf-8\">\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
             <title>{status} {title}</title>\
             <link rel=\"stylesheet\" href=\"{prefix}/_oriel/error.css\"></head>\
             <body><main>{body}</main></body></html>"
        )
    }
}

/// Has the built-in `oriel/error`.
pub(crate) struct ErrorView;

impl View for ErrorView {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> oriel_view::Result<()> {
        let problem: &Problem = job.stash().get("error")?;
        let body = problem.body(job.locale());
        out.text().push_str(&match job.is_fragment() {
            true => body,
            false => problem.document(job.locale(), job.urls().prefix(), &body),
        });
        Ok(())
    }

    fn has(&self, job: &Render<'_>) -> bool {
        job.template() == TEMPLATE
    }
}
