use std::fmt::{self, Display};
use std::net::{IpAddr, Ipv4Addr};

use actix_web::http::header::{self, HeaderMap, HeaderName, HeaderValue};
use actix_web::http::{Method, Uri};
use actix_web::test::{self, TestRequest};
use actix_web::web::Bytes;
use serde::Serialize;
use url::{Position, Url};

use super::{Client, Response, encoding};
use crate::failure::OrFail;

/// A request to add headers and a body to. See [`Client::request`].
#[derive(Clone)]
#[must_use = "a request does nothing until `.send()`"]
pub struct Request {
    pub(super) client: Client,
    pub(super) method: Method,
    pub(super) url: Url,
    headers: HeaderMap,
    body: Option<Bytes>,
    peer: IpAddr,
}

impl Request {
    pub(super) fn new(
        client: &Client,
        method: &str,
        base: &Url,
        address: &str,
    ) -> Result<Self, String> {
        Ok(Self {
            client: client.clone(),
            method: (method.to_ascii_uppercase().parse())
                .map_err(|_| format!("`{method}` is not a method"))?,
            url: on_site(client, base, address)?,
            headers: HeaderMap::new(),
            body: None,
            peer: Ipv4Addr::LOCALHOST.into(),
        })
    }

    /// Sets a header, in place of any that would be sent under this name.
    #[track_caller]
    pub fn header(mut self, name: &str, value: &str) -> Self {
        let pair = HeaderName::try_from(name).ok().zip(value.parse().ok());
        let (name, value) = (pair.ok_or(format!("{name:?}: {value:?} is not a header"))).or_fail();
        self.headers.insert(name, value);
        self
    }

    /// Sends these fields as a form would.
    pub fn form<'a>(self, fields: impl IntoIterator<Item = (&'a str, impl Display)>) -> Self {
        let pairs = (fields.into_iter()).map(|(name, value)| (name, value.to_string()));
        self.body(encoding::URL_ENCODED, encoding::url_encoded(pairs))
    }

    /// Sends a value as JSON, and asks for JSON unless `Accept` is set.
    #[track_caller]
    pub fn json(mut self, value: &impl Serialize) -> Self {
        const JSON: &str = "application/json";
        if !self.headers.contains_key(header::ACCEPT) {
            self = self.header("accept", JSON);
        }
        self.body(JSON, serde_json::to_vec(value).or_fail())
    }

    /// Sends any bytes.
    #[track_caller]
    pub fn body(mut self, content_type: &str, bytes: impl Into<Vec<u8>>) -> Self {
        self.body = Some(bytes.into().into());
        self.header("content-type", content_type)
    }

    /// Has the request come from this address, and not from 127.0.0.1.
    pub fn peer(mut self, address: impl Into<IpAddr>) -> Self {
        self.peer = address.into();
        self
    }

    /// Sends the request with the visitor's cookies, and keeps those that come back.
    #[track_caller]
    pub fn send(self) -> Response {
        let (request, site) = (self.for_actix().or_fail(), &self.client.site);
        let (head, body) = site.run(async {
            let app = actix_web::App::new().service(site.application.scope());
            let service = test::init_service(app).await;
            let (head, body) = match test::try_call_service(&service, request.to_request()).await {
                Ok(response) => response.into_parts().1.into_parts(),
                Err(from_middleware) => from_middleware.error_response().into_parts(),
            };
            let body = match self.method {
                Method::HEAD => Ok(Bytes::new()),
                _ => actix_web::body::to_bytes(body).await,
            };
            (head, body)
        });
        let body = body.map_err(|cause| format!("{self}: the body broke off: {cause}"));

        for cookie in head.headers().get_all(header::SET_COOKIE) {
            let cookie = String::from_utf8_lossy(cookie.as_bytes());
            self.client.jar.borrow_mut().store(&cookie, &self.url);
        }
        Response::new(self, head, body.or_fail())
    }

    fn for_actix(&self) -> Result<TestRequest, String> {
        let target = &self.url[Position::BeforePath..Position::AfterQuery];
        (target.parse::<Uri>()).map_err(|cause| format!("cannot request `{target}`: {cause}"))?;
        let mut request = TestRequest::with_uri(target)
            .method(self.method.clone())
            .peer_addr((self.peer, 49152).into())
            .insert_header((header::HOST, self.url.authority()))
            .insert_header((header::ACCEPT, "text/html, */*;q=0.8"));
        if let Some(cookies) = self.client.jar.borrow().header(&self.url) {
            let cookies = HeaderValue::try_from(cookies).map_err(|cause| cause.to_string())?;
            request = request.insert_header((header::COOKIE, cookies));
        }
        if let Some(body) = &self.body {
            request = (request.set_payload(body.clone()))
                .insert_header((header::CONTENT_LENGTH, body.len()));
        }
        Ok(self.headers.iter().fold(request, |request, (name, value)| {
            request.insert_header((name.clone(), value.clone()))
        }))
    }

    /// The request that a browser makes next.
    pub(super) fn redirected(&self, status: u16, location: &str) -> Result<Self, String> {
        let mut next = self.clone();
        next.url = on_site(&self.client, &self.url, location)?;
        let turns_into_get = match status {
            301 | 302 => self.method == Method::POST,
            303 => self.method != Method::HEAD,
            _ => false,
        };
        if turns_into_get {
            (next.method, next.body) = (Method::GET, None);
            next.headers.remove(header::CONTENT_TYPE);
            next.headers.remove(header::ORIGIN);
        }
        Ok(next)
    }
}

fn on_site(client: &Client, base: &Url, address: &str) -> Result<Url, String> {
    let url = (base.join(address)).map_err(|cause| format!("`{address}` is no URL: {cause}"))?;
    let home = &client.site.base;
    match url.origin() == home.origin() {
        true => Ok(url),
        false => Err(format!("`{url}` is outside the application at {home}")),
    }
}

/// The method and the path, such as `GET /books?page=2`.
impl Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let target = &self.url[Position::BeforePath..Position::AfterQuery];
        write!(f, "{} {target}", self.method)
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Request({self})")
    }
}
