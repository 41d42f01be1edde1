//! What was asked.

use std::any::type_name;
use std::net::IpAddr;
use std::str::FromStr;

use actix_web::http::header::{self, AsHeaderName, HeaderName};
use actix_web::{FromRequest, HttpMessage, HttpRequest};
use bytes::Bytes;
use oriel_view::Format;
use percent_encoding::percent_decode_str;

use crate::{Context, Error, Result, form, http};

impl Context {
    /// The actix-web request.
    pub fn request(&self) -> &HttpRequest {
        &self.request
    }

    /// The format that the extension or `Accept` chose among the action's.
    pub fn format(&self) -> Format {
        self.format
    }

    /// A parameter of the path, decoded. One that does not parse as `T` gives 404.
    pub fn param<T: FromStr>(&self, name: &str) -> Result<T> {
        let value = self.request.match_info().get(name).ok_or_else(|| {
            let action = &self.endpoint().action;
            Error::internal(format!(
                "`{}` ({}) has no parameter `{name}`",
                action.name, action.path
            ))
        })?;
        let value = percent_decode_str(value).decode_utf8_lossy();
        value.parse().map_err(|_| Error::not_found())
    }

    /// The first value of a key in the query.
    pub fn query(&self, key: &str) -> Option<String> {
        let mut pairs = form_urlencoded::parse(self.request.query_string().as_bytes());
        pairs.find_map(|(name, value)| (name == key).then(|| value.into_owned()))
    }

    /// A request header, if it is there and is ASCII text.
    pub fn header(&self, name: impl AsHeaderName) -> Option<&str> {
        self.request.headers().get(name)?.to_str().ok()
    }

    /// The value of a cookie.
    pub fn cookie(&self, name: &str) -> Option<String> {
        let headers = self.request.headers().get_all(header::COOKIE);
        headers
            .into_iter()
            .find_map(|header| crate::http::find_cookie(header.as_bytes(), name))
    }

    /// Runs an actix-web extractor, as taking it as an argument does.
    pub async fn extract<T: FromRequest>(&mut self) -> Result<T> {
        // By name, since `T` need not be `'static`.
        if [type_name::<Bytes>(), type_name::<String>()].contains(&type_name::<T>()) {
            self.payload = form::metered(&self.request, self.payload.take());
        }
        form::streamed::Intake::offer(&self.app, &self.request);
        if !self.app.views().locales().is_empty() {
            let locale = self.present_locale().clone();
            self.request.extensions_mut().insert(locale);
        }
        self.reading_body = true;
        let result = T::from_request(&self.request, &mut self.payload).await;
        self.reading_body = false;
        if form::is_from_json(&self.request) {
            self.prefer_json();
        }
        result.map_err(|cause| {
            form::overload(&self.request).unwrap_or_else(|| Error::from_actix(cause))
        })
    }

    /// Whether the request says that its body is JSON.
    #[doc(hidden)]
    pub fn sends_json(&self) -> bool {
        form::is_json_sent(&self.request)
    }

    /// Makes JSON the format if the action has it, and the client has not chosen another.
    fn prefer_json(&mut self) {
        let extension = self.request.path().rsplit_once('.').map(|(_, end)| end);
        let offered = [Format::JSON, self.format];
        if self.endpoint().action.formats.contains(&Format::JSON)
            && extension != Some(self.format.extension())
            && http::negotiate(self.request.headers(), &offered) == Some(Format::JSON)
        {
            self.format = Format::JSON;
            self.steering.format(Format::JSON);
        }
    }

    /// The visitor's address. `X-Forwarded-For` counts only as far as it was written by
    /// `security.trusted_proxies`.
    pub fn client_ip(&self) -> Option<IpAddr> {
        self.app.0.policy.client_ip(&self.request)
    }

    /// Whether a browser says that another site made this request. Unsafe methods are refused for
    /// that by themselves; a WebSocket begins with GET, so its action must ask. A request
    /// that `cors.origins` allows does not count.
    pub fn is_cross_site(&self) -> bool {
        self.app.0.policy.is_cross_site(&self.request) && !http::is_invited(&self.request)
    }

    /// The id that the log and the `X-Request-Id` header give this request.
    pub fn request_id(&self) -> &str {
        self.id.as_str()
    }

    /// Whether development pages may answer: the environment is development, and the request names
    /// a local host, so that no other site can read them by pointing its own name here.
    pub fn is_local_development(&self) -> bool {
        let host = self.header(header::HOST).or(self.request.uri().host());
        self.app.environment().is_development() && host.is_none_or(crate::http::is_local_host)
    }

    /// Whether htmx asks for part of a page, and not for a whole one to swap in, select from or
    /// restore. Asking adds htmx's headers to the response's `Vary`.
    pub fn is_htmx(&self) -> bool {
        self.varies_by_htmx.set(true);
        self.wants_fragment()
    }

    pub(crate) fn wants_fragment(&self) -> bool {
        let headers = self.request.headers();
        let has = |name| headers.get(name).is_some_and(|value| value == "true");
        has(const { HeaderName::from_static("hx-request") })
            && !has(HeaderName::from_static("hx-history-restore-request"))
            // htmx 4 says which it wants. For htmx 2, only a boost gives it away.
            && match headers.get("hx-request-type") {
                Some(kind) => kind != "full",
                None => !has(HeaderName::from_static("hx-boosted")),
            }
    }
}
