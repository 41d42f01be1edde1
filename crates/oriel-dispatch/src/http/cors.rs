//! Calls from the pages of other origins, by the CORS protocol of the Fetch standard.

use actix_web::dev::ServiceRequest;
use actix_web::http::Method;
use actix_web::http::header::{self, HeaderMap, HeaderValue};
use actix_web::{HttpMessage, HttpRequest, HttpResponse};
use oriel_view::Urls;

use super::Policy;
use super::list::members;
use crate::app::Sharing;
use crate::{Error, Result};

/// How long a browser may remember a preflight, in seconds.
const MAX_AGE: HeaderValue = HeaderValue::from_static("600");

pub(crate) struct Cors {
    origins: Vec<String>,
    credentials: bool,
}

/// A request from a listed origin.
#[derive(Clone)]
pub(crate) struct Caller {
    origin: HeaderValue,
    /// Whether it may send and be given cookies.
    has_cookies: bool,
    /// It keeps to that, so the guard against other sites lets it pass.
    is_invited: bool,
}

pub(crate) fn is_invited(request: &HttpRequest) -> bool {
    (request.extensions().get::<Caller>()).is_some_and(|caller| caller.is_invited)
}

impl Cors {
    /// `None` if no origin is listed.
    pub(crate) fn new(settings: &Sharing) -> Result<Option<Self>> {
        let origins = settings.origins.iter().map(|text| as_sent(text));
        let cors = Self {
            origins: origins.collect::<Result<_>>()?,
            credentials: settings.credentials,
        };
        Ok((!cors.origins.is_empty()).then_some(cors))
    }

    /// Notes who calls, and takes away the cookies that it may not use.
    pub(crate) fn admit(&self, request: &mut ServiceRequest, policy: &Policy) -> Option<Caller> {
        if let Some(caller) = request.extensions().get::<Caller>() {
            return Some(caller.clone());
        }
        let origin = request.headers().get(header::ORIGIN);
        let origin = origin
            .filter(|origin| self.origins.iter().any(|listed| *origin == listed))?
            .clone();
        let has_cookies = self.credentials || !policy.is_cross_site(request.request());
        let is_invited = has_cookies
            || request
                .headers_mut()
                .remove(header::COOKIE)
                .next()
                .is_none();
        let caller = Caller {
            origin,
            has_cookies,
            is_invited,
        };
        request.extensions_mut().insert(caller.clone());
        Some(caller)
    }

    /// The answer, if the request is a preflight. It allows whatever is asked, so that the request
    /// itself can be refused with an error that its page can read.
    pub(crate) fn preflight(request: &ServiceRequest) -> Option<HttpResponse> {
        let asked = request.headers();
        let method = (asked.get(header::ACCESS_CONTROL_REQUEST_METHOD))
            .filter(|_| request.method() == Method::OPTIONS)?;
        let mut response = HttpResponse::NoContent();
        for names in asked.get_all(header::ACCESS_CONTROL_REQUEST_HEADERS) {
            response.append_header((header::ACCESS_CONTROL_ALLOW_HEADERS, names.clone()));
        }
        response
            .insert_header((header::ACCESS_CONTROL_ALLOW_METHODS, method.clone()))
            .insert_header((header::ACCESS_CONTROL_MAX_AGE, MAX_AGE))
            .insert_header((
                header::VARY,
                "Access-Control-Request-Method, Access-Control-Request-Headers",
            ));
        Some(response.finish())
    }

    /// Lets the caller read a response.
    pub(crate) fn share(&self, caller: Option<&Caller>, headers: &mut HeaderMap) {
        // On every response, or a cache would give a caller the one that was made for nobody.
        if !members(headers, &header::VARY).any(|name| name.eq_ignore_ascii_case(b"origin")) {
            headers.append(header::VARY, HeaderValue::from_static("Origin"));
        }
        let Some(caller) = caller else { return };
        if !caller.has_cookies {
            // A form on its page could otherwise replace the visitor's session.
            headers.remove(header::SET_COOKIE);
        }
        // With credentials, `*` would be read as a header's name.
        let names = headers.keys().map(header::HeaderName::as_str);
        let names =
            names.filter(|name| *name != "set-cookie" && !name.starts_with("access-control-"));
        if let Ok(names) = names.collect::<Vec<_>>().join(", ").try_into() {
            headers.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, names);
        }
        headers.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, caller.origin.clone());
        if self.credentials {
            headers.insert(
                header::ACCESS_CONTROL_ALLOW_CREDENTIALS,
                HeaderValue::from_static("true"),
            );
        }
    }
}

/// An origin as a browser writes it.
fn as_sent(text: &str) -> Result<String> {
    let urls = Urls::new(text).ok();
    let urls = urls.filter(|urls| urls.prefix().is_empty() && !text.contains(['*', '@']));
    let urls = urls.ok_or_else(|| {
        Error::internal(format!(
            "`{text}` in `cors.origins` is not an origin such as `https://app.example.com`, \
             with no path or wildcard"
        ))
    })?;
    let origin = urls.origin();
    let usual_port = if origin.starts_with("https:") {
        ":443"
    } else {
        ":80"
    };
    Ok(origin.strip_suffix(usual_port).unwrap_or(origin).to_owned())
}
