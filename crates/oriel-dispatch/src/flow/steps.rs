//! Runs hooks, links, guards and the action.

use std::any::Any;
use std::panic::AssertUnwindSafe;
use std::pin::{Pin, pin};
use std::time::Duration;

use actix_web::http::{ConnectionType, StatusCode};
use actix_web::{HttpMessage, HttpRequest};
use futures_util::FutureExt;
use futures_util::future::poll_immediate;
use oriel_view::{FormState, Format, Text};
use tokio::time::{Instant, timeout_at};

use super::error_page::wants_json;
use crate::app::Shared;
use crate::form::streamed::Progress;
use crate::routing::{Endpoint, Step};
use crate::trace::Trace;
use crate::{Context, Error, Result};

pub(super) async fn run(c: &mut Context, app: &Shared) -> Result {
    let seconds = app.settings.limits.request_seconds;
    let request = c.request.clone();
    if ends_within(seconds, &request, pin!(all_steps(c, app))).await {
        return c.error.take().map_or(Ok(()), Err);
    }
    let message =
        format!("The request is over the limit of {seconds} seconds (`limits.request_seconds`).");
    if c.reading_body {
        c.response
            .head_mut()
            .set_connection_type(ConnectionType::Close);
        return Err(Error::new(StatusCode::REQUEST_TIMEOUT, message));
    }
    Err(Error::new(StatusCode::SERVICE_UNAVAILABLE, message))
}

/// Most actions never wait, so no timer is made until one does.
async fn ends_within(seconds: u32, request: &HttpRequest, mut work: Pin<&mut impl Future>) -> bool {
    let limit = Duration::from_secs(seconds.into());
    if poll_immediate(&mut work).await.is_some() {
        return true;
    }
    let mut since = Instant::now();
    while timeout_at(since + limit, &mut work).await.is_err() {
        match Progress::latest(request) {
            Some(latest) if latest > since => since = latest,
            _ => return false,
        }
    }
    true
}

async fn all_steps(c: &mut Context, app: &Shared) {
    let endpoint = &app.router.endpoints[c.endpoint];
    let mut remaining = endpoint.steps.iter();
    let mut result = until_answered(c, &mut remaining).await;
    if let Err(error) = &result
        && !error.0.fields.is_empty()
        && c.format == Format::HTML
        && !wants_json(c)
        && let Some(page) = app.router.form_page(endpoint)
    {
        let fields = error.0.fields.clone();
        let passed = &endpoint.steps[..endpoint.steps.len() - remaining.len() - 1];
        result = show_form_again(c, fields, passed, &app.router.endpoints[page]).await;
    }
    c.error = result.err();

    for step in &endpoint.end {
        finally(c, step).await;
    }
    while let Some(step) = c.deferred.pop() {
        finally(c, &step).await;
    }
}

async fn until_answered(c: &mut Context, steps: impl IntoIterator<Item = &Step>) -> Result {
    for step in steps {
        caught(c, step).await?;
        if c.stopped || c.is_answered() {
            break;
        }
    }
    Ok(())
}

/// Runs a step that follows even an error. Its own error takes the earlier one's place.
async fn finally(c: &mut Context, step: &Step) {
    if let Err(error) = caught(c, step).await
        && let Some(earlier) = c.error.replace(error)
        && earlier.status().is_server_error()
    {
        tracing::error!(id = c.request_id(), action = c.action(), "{earlier}");
    }
}

async fn caught(c: &mut Context, step: &Step) -> Result {
    // After a panic the context is only read, for the error page.
    let outcome = AssertUnwindSafe(step.run(c)).catch_unwind().await;
    outcome.unwrap_or_else(|panic| Err(panicked(&*panic)))
}

pub(super) fn panicked(panic: &(dyn Any + Send)) -> Error {
    let message = (panic.downcast_ref::<&str>().copied())
        .or_else(|| panic.downcast_ref::<String>().map(String::as_str));
    let mut error = Error::internal(format!("panicked: {}", message.unwrap_or("no message")));
    error.0.trace = Trace::of_panic();
    error
}

async fn show_form_again(
    c: &mut Context,
    fields: Vec<(String, Text)>,
    passed: &[Step],
    page: &Endpoint,
) -> Result {
    let typed = c.request.extensions_mut().remove::<FormState>();
    let mut form = typed.unwrap_or_default();
    for (field, message) in fields {
        form.add_error(&field, c.text(message));
    }
    c.stash.set(FormState::KEY, form);
    c.set_status(StatusCode::UNPROCESSABLE_ENTITY)
        .template(page.action.name.clone());
    // The page's own hooks and guards protect it here too.
    let not_yet_run = page.steps.iter().filter(|step| !passed.contains(step));
    until_answered(c, not_yet_run).await
}
