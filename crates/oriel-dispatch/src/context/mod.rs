//! The one value that flows through a request.

mod language;
mod pager;
mod request;
mod response;
mod stream;

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use actix_web::dev::{Extensions, Payload};
use actix_web::{HttpRequest, HttpResponse};
use oriel_view::{FormState, Format, Link, Stash, Steering};
use serde::Serialize;

pub(crate) use self::language::split_language;
pub use self::language::switch_language;
pub use self::pager::Pager;
use crate::http::RequestId;
use crate::routing::{Endpoint, Step};
use crate::{Application, Error, Handler, Name, Result};

/// A request on its way: what was asked, the stash, and the response so far.
pub struct Context {
    pub(crate) app: Application,
    pub(crate) request: HttpRequest,
    pub(crate) payload: Payload,
    pub(crate) id: RequestId,
    /// The action that the request was routed to.
    pub(crate) endpoint: usize,
    /// The action now running, which differs during a forward.
    running: usize,
    forwards: usize,
    pub(crate) format: Format,
    pub(crate) stash: Stash,
    pub(crate) steering: Steering,
    pub(crate) template: Option<Name>,
    pub(crate) response: HttpResponse,
    pub(crate) has_body: bool,
    pub(crate) stopped: bool,
    pub(crate) wants_etag: bool,
    /// Whether the answer depends on what htmx asks for.
    pub(crate) varies_by_htmx: Cell<bool>,
    /// Whether the answer depends on the language.
    pub(crate) uses_language: Cell<bool>,
    /// Whether the URL has settled the language.
    is_language_fixed: bool,
    pub(crate) reading_body: bool,
    pub(crate) error: Option<Error>,
    pub(crate) deferred: Vec<Step>,
    locals: Extensions,
}

impl Context {
    pub(crate) fn new(
        app: Application,
        (request, payload): (HttpRequest, Payload),
        id: RequestId,
        endpoint: usize,
    ) -> Self {
        Self {
            steering: app.0.router.endpoints[endpoint].steering.clone(),
            app,
            request,
            payload,
            id,
            endpoint,
            running: endpoint,
            forwards: 0,
            format: Format::HTML,
            stash: Stash::new(),
            template: None,
            response: HttpResponse::new(actix_web::http::StatusCode::OK),
            has_body: false,
            stopped: false,
            wants_etag: false,
            varies_by_htmx: Cell::new(false),
            uses_language: Cell::new(false),
            is_language_fixed: false,
            reading_body: false,
            error: None,
            deferred: Vec::new(),
            locals: Extensions::new(),
        }
    }

    pub(crate) fn endpoint(&self) -> &Endpoint {
        &self.app.0.router.endpoints[self.endpoint]
    }

    /// The application.
    pub fn app(&self) -> &Application {
        &self.app
    }

    /// The application's state of type `T`.
    pub fn state<T: 'static>(&self) -> Result<&T> {
        self.app.state()
    }

    /// The name of the action that the request was routed to, such as `books/list`.
    pub fn action(&self) -> &str {
        &self.endpoint().action.name
    }

    /// The values for the view.
    pub fn stash(&mut self) -> &mut Stash {
        &mut self.stash
    }

    /// The stash, for reading while other parts of the context are borrowed.
    pub fn stashed(&self) -> &Stash {
        &self.stash
    }

    /// Values that last for this request and that no view sees, by their type.
    pub fn locals(&self) -> &Extensions {
        &self.locals
    }

    /// The [`locals`](Self::locals), for adding to.
    pub fn locals_mut(&mut self) -> &mut Extensions {
        &mut self.locals
    }

    /// The view, layout and extra template roots for this request.
    pub fn steering(&mut self) -> &mut Steering {
        &mut self.steering
    }

    /// The steering, for reading while other parts of the context are borrowed.
    pub fn steered(&self) -> &Steering {
        &self.steering
    }

    /// Names the template, which is otherwise the action's name.
    pub fn template(&mut self, name: impl Into<Cow<'static, str>>) -> &mut Self {
        self.template = Some(name.into());
        self
    }

    /// Renders a template with this stash and these roots, as HTML and with no default layout. For
    /// any other way, use [`Application::views`].
    pub fn render(&self, template: &str) -> Result<String> {
        self.uses_language.set(true);
        let output = self
            .app
            .views()
            .render(template, &self.stash, &self.steering.inherited())?;
        Ok(output.into_string()?)
    }

    /// The URL of a link, or of an action by its name.
    pub fn url(&self, link: impl Into<Link>) -> Result<String> {
        let views = self.app.views();
        match views.has_language_prefix() {
            true => Ok(views.urls_in(self.locale()).build(&link.into())?),
            false => self.app.url(link),
        }
    }

    /// Has the page's form show a record's values, unless it is coming back with mistakes.
    pub fn fill_form(&mut self, record: &impl Serialize) -> Result {
        if FormState::of(&self.stash).is_none() {
            self.stash
                .set(FormState::KEY, FormState::from_record(record)?);
        }
        Ok(())
    }

    /// Runs another action, without its hooks, links or guards, and comes back. A name is looked
    /// for in the caller's namespace, then from the root. The template does not change.
    pub async fn forward(&mut self, action: &str) -> Result {
        let app = self.app.clone();
        let (router, limit) = (&app.0.router, app.0.settings.limits.nested_forwards);
        let caller = &router.endpoints[self.running];
        let target = router.named(action, caller.namespace(), self.request.method())?;
        if self.forwards >= limit {
            return Err(Error::internal(format!(
                "forwards nest more than {limit} deep (`limits.nested_forwards`): `{}` forwards to `{action}`",
                caller.action.name
            )));
        }
        let caller = std::mem::replace(&mut self.running, target);
        self.forwards += 1;
        let result = router.endpoints[target].action.handler.run(self).await;
        self.forwards -= 1;
        self.running = caller;
        result
    }

    /// Skips the remaining steps up to `end`. The view still renders, unless there is an answer.
    pub fn stop(&mut self) -> Result {
        self.stopped = true;
        Ok(())
    }

    /// In an `end` hook, the error that cut the request short.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// Takes the [`error`](Self::error) away, so that the request is answered as if none had
    /// happened.
    pub fn take_error(&mut self) -> Option<Error> {
        self.error.take()
    }

    /// Runs `hook` after `end` and before the view, even after an error: to save a session, say.
    pub fn defer(&mut self, hook: impl Handler<()>) {
        self.deferred.push(Step::new(hook));
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("action", &self.action())
            .field("stash", &self.stash)
            .finish_non_exhaustive()
    }
}
