//! The response so far.

use actix_web::body::{BoxBody, MessageBody};
use actix_web::http::StatusCode;
use actix_web::http::header::{self, HeaderName, HeaderValue, TryIntoHeaderPair};
use actix_web::{HttpResponse, Responder};
use oriel_view::{Files, Format, Link};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::{Context, Cookie, Error, Result, http};

const NOT_IN_URLS: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'\\');

impl Context {
    /// The response's status so far.
    pub fn status(&self) -> StatusCode {
        self.response.status()
    }

    /// Sets the status. With 204 or a 3xx, no view renders.
    pub fn set_status(&mut self, status: StatusCode) -> &mut Self {
        *self.response.status_mut() = status;
        self
    }

    /// Sets a response header, given as a pair or as a typed header. A value with a line break in
    /// it is an error.
    pub fn set_header(&mut self, header: impl TryIntoHeaderPair) -> Result {
        let (name, value) = header.try_into_pair().map_err(|cause| {
            Error::internal(format!("cannot set a response header: {}", cause.into()))
        })?;
        self.put_header(name, value);
        Ok(())
    }

    /// The response's headers so far, for reading one or adding to one.
    pub fn response_headers_mut(&mut self) -> &mut header::HeaderMap {
        self.response.headers_mut()
    }

    pub(crate) fn put_header(&mut self, name: HeaderName, value: HeaderValue) {
        self.response.headers_mut().insert(name, value);
    }

    /// Sets a cookie, in place of any that this response already sets under its name.
    pub fn set_cookie(&mut self, cookie: &Cookie) -> Result {
        let value = cookie.header(self.app.views().urls())?;
        let headers = self.response.headers_mut();
        let others: Vec<_> = (headers.remove(header::SET_COOKIE))
            .filter(|other| !cookie.is_set_by(other))
            .collect();
        for value in others.into_iter().chain([value]) {
            headers.append(header::SET_COOKIE, value);
        }
        Ok(())
    }

    /// Gives the rendered page an `ETag`, and answers 304 to a client that has it.
    pub fn set_etag(&mut self) -> &mut Self {
        self.wants_etag = true;
        self
    }

    /// Answers with this body, and no view.
    pub fn send(&mut self, format: Format, body: impl MessageBody + 'static) -> Result {
        let content_type = http::content_type(format.content_type())?;
        self.put_header(header::CONTENT_TYPE, content_type);
        self.set_body(body.boxed());
        Ok(())
    }

    /// Answers with a file, with validators and ranges, or with 404. Hidden files are not served.
    pub async fn send_file(&mut self, files: &Files, name: &str) -> Result {
        http::send_file(self, files, name).await
    }

    /// Answers with anything that an actix-web handler can return. Headers set so far are kept.
    pub fn respond(&mut self, responder: impl Responder) -> Result {
        let mut response = responder.respond_to(&self.request).map_into_boxed_body();
        let own: Vec<HeaderName> = response.headers().keys().cloned().collect();
        for (name, value) in self.response.headers() {
            if name == header::SET_COOKIE || !own.contains(name) {
                response.headers_mut().append(name.clone(), value.clone());
            }
        }
        self.response = response;
        self.has_body = true;
        Ok(())
    }

    pub(crate) fn set_body(&mut self, body: BoxBody) {
        let empty = HttpResponse::new(StatusCode::OK);
        self.response = std::mem::replace(&mut self.response, empty).set_body(body);
        self.has_body = true;
    }

    /// Redirects (303) to a link, or to an action by its name.
    pub fn redirect_to(&mut self, link: impl Into<Link>) -> Result {
        let url = self.url(link)?;
        self.redirect(StatusCode::SEE_OTHER, &url)
    }

    /// Redirects (303) to a place that the visitor gave, such as a `return_to` parameter, if it is
    /// on this site and within `limits.redirect_bytes`; else to `otherwise`.
    pub fn redirect_back(&mut self, place: Option<&str>, otherwise: impl Into<Link>) -> Result {
        let path = place.and_then(|place| http::on_site(place, self.app.views().urls()));
        let fits = |path: &String| path.len() <= self.app.redirect_limit();
        match path.map(as_location).filter(fits) {
            Some(path) => self.redirect(StatusCode::SEE_OTHER, &path),
            None => self.redirect_to(otherwise),
        }
    }

    /// Redirects to any URL, on any site. Never pass one that a visitor gave.
    ///
    /// If the request's own path or query takes the URL over `limits.redirect_bytes`, the answer
    /// is 414, since a proxy would take so long a header for a fault of the server.
    pub fn redirect(&mut self, status: StatusCode, url: &str) -> Result {
        let (location, limit) = (as_location(url), self.app.redirect_limit());
        if location.len() > limit && self.length_repeated_in(url) > url.len() / 2 {
            let message = format!(
                "The address is over the limit of {limit} bytes (`limits.redirect_bytes`)."
            );
            return Err(Error::new(StatusCode::URI_TOO_LONG, message));
        }
        self.set_status(status)
            .set_header((header::LOCATION, location))
    }

    /// How much of `url` is the request's path and query.
    fn length_repeated_in(&self, url: &str) -> usize {
        let path = self.request.path().trim_end_matches('/');
        let parts = [path, self.request.query_string()].into_iter();
        parts.filter(|part| url.contains(part)).map(str::len).sum()
    }

    /// Whether there is nothing left for a view to do.
    pub(crate) fn is_answered(&self) -> bool {
        let status = self.status();
        self.has_body || status == StatusCode::NO_CONTENT || status.is_redirection()
    }
}

fn as_location(url: &str) -> String {
    utf8_percent_encode(url, NOT_IN_URLS).to_string()
}
