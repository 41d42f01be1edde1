//! From the stash to a body.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use actix_web::body::MessageBody;
use actix_web::http::header::{self, HeaderName};
use oriel_view::{Format, Output, Timing};

use super::not_acceptable;
use super::steps::panicked;
use crate::app::Shared;
use crate::{Context, Name, Result, http};

/// Who rendered a response. Outside production, it is in the response's extensions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The action's name.
    pub action: String,
    /// The name of the view that made the page, inside any layout.
    pub view: &'static str,
    /// The page's template.
    pub template: String,
}

/// Renders the action's page, unless it has answered by itself.
pub(super) fn page(c: &mut Context, app: &Shared) -> Result {
    if c.is_answered() {
        return Ok(());
    }
    let action = &app.router.endpoints[c.endpoint].action;
    let named = c.template.take();
    let output = with_view(c, app, named.as_deref().unwrap_or(&action.name))?;
    if action.formats.is_empty()
        && c.status().is_success()
        && http::negotiate(c.request.headers(), &[output.format()]).is_none()
    {
        return Err(not_acceptable(&[output.format()]));
    }
    send(c, output)
}

pub(super) fn with_view(c: &mut Context, app: &Shared, template: &str) -> Result<Output> {
    if c.wants_fragment() {
        c.steering.fragment();
    }
    c.uses_language.set(true);
    let render = AssertUnwindSafe(|| {
        app.additions.before_render.iter().for_each(|hook| hook(c));
        let observer = app.additions.observer.as_deref();
        let started = observer.map(|observer| (observer, Instant::now()));
        let output = app.views.render(template, &c.stash, &c.steering);
        if let (Some((observer, started)), Ok(output)) = (started, &output) {
            observer.rendered(output.view(), started.elapsed());
        }
        output
    });
    let result = catch_unwind(render).map_err(|panic| panicked(&*panic));
    if !app.is_production {
        let view = match &result {
            Ok(Ok(output)) => Some(output.view()),
            _ => app.views.find(template, &c.steering).ok().flatten(),
        };
        if let Some(view) = view {
            let (action, template) = (c.action().to_owned(), template.to_owned());
            c.response.extensions_mut().insert(Answer {
                action,
                view,
                template,
            });
        }
    }
    Ok(result??)
}

pub(super) fn send(c: &mut Context, mut output: Output) -> Result {
    if !c.response.headers().contains_key(header::CONTENT_TYPE) {
        let value = match output.content_type() {
            Name::Borrowed(known) => http::content_type(known)?,
            Name::Owned(own) => own.try_into()?,
        };
        c.put_header(header::CONTENT_TYPE, value);
    }
    if output.format() == Format::HTML {
        c.varies_by_htmx.set(true);
    }
    if c.wants_etag && output.etag().is_none() {
        output.set_etag();
    }
    if let Some(hash) = output.etag() {
        c.put_header(header::ETAG, http::entity_tag(hash));
        c.revalidate_by_default();
    }
    if let Some(time) = output.modified() {
        c.set_modified(time)?;
    }
    if !output.timings().is_empty() {
        c.set_header((
            HeaderName::from_static("server-timing"),
            server_timing(output.timings()),
        ))?;
    }
    c.set_body(output.into_bytes().boxed());
    Ok(())
}

/// What each template cost, as a browser's network panel shows it.
fn server_timing(timings: &[Timing]) -> String {
    let mut totals: Vec<(&str, u32, f64)> = Vec::new();
    for timing in timings {
        let ms = timing.duration.as_secs_f64() * 1000.0;
        match totals
            .iter_mut()
            .find(|(name, ..)| *name == timing.template)
        {
            Some((_, calls, total)) => (*calls, *total) = (*calls + 1, *total + ms),
            None => totals.push((&timing.template, 1, ms)),
        }
    }
    let metrics = totals.into_iter().map(|(name, calls, ms)| {
        let name = name.replace(
            |c: char| !c.is_ascii_graphic() || c == '"' || c == '\\',
            "_",
        );
        let times = if calls > 1 {
            format!(" x{calls}")
        } else {
            String::new()
        };
        format!("template;desc=\"{name}{times}\";dur={ms:.3}")
    });
    metrics.collect::<Vec<_>>().join(", ")
}
