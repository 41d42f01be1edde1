//! Serving HTTPS. Where certificates come from is a plugin's business.

mod connection;

use std::time::Duration;

use actix_service::{apply_fn_factory, boxed};
use actix_web::dev::{Service, ServiceFactory, ServiceRequest, ServiceResponse};
use actix_web::http::header::{self, HeaderValue};
use actix_web::http::{StatusCode, Version};
use actix_web::{Error, HttpResponse};
use futures_util::FutureExt;
use futures_util::future::{LocalBoxFuture, ready};

use self::connection::Connection;
pub(super) use self::connection::connection_watcher;
use super::middleware::{self, Inner};
use super::sockets::Sockets;
use super::{Application, Installer, service};

/// At once in a worker. actix-web's 256 would let that many silent clients shut out the rest.
pub(super) const HANDSHAKES: usize = 25_000;
/// What actix-web allows the head of an HTTP/1 request.
pub(super) const HEAD_BYTES: u32 = 128 << 10;

/// How a server speaks TLS.
#[derive(Debug)]
pub struct Https {
    /// The protocols of HTTP are added to its own.
    pub config: rustls::ServerConfig,
    /// The longest that a handshake may take.
    pub handshake: Duration,
    /// How many requests an HTTP/2 connection may have open.
    pub streams: u32,
    /// A plain port that redirects to the base URL.
    pub redirect_port: Option<u16>,
}

impl Installer {
    #[doc(hidden)]
    pub fn serve_https(&mut self, https: Https) {
        self.additions.https = Some(https);
    }
}

pub(super) fn with_plain_port(mut sockets: Sockets, app: &Application) -> crate::Result<Sockets> {
    let https = app.0.additions.https.as_ref();
    if let Some(port) = https.and_then(|https| https.redirect_port) {
        sockets.add(&app.0.settings.server, port, "`tls.redirect_port`")?;
    }
    Ok(sockets)
}

/// The application, behind what its plain port and HTTP/2 need.
pub(super) fn service(
    app: Application,
    compress: bool,
) -> impl ServiceFactory<
    ServiceRequest,
    Config = (),
    Response = ServiceResponse,
    Error = Error,
    InitError = (),
> {
    let inner = match app.has_middleware() {
        true => boxed::factory(middleware::wrapped(app.clone(), compress)),
        false => boxed::factory(service::answering(app.clone(), compress)),
    };
    apply_fn_factory(inner, move |request, inner: &Inner| {
        receive(&app, request, inner)
    })
}

fn receive(
    app: &Application,
    mut request: ServiceRequest,
    inner: &Inner,
) -> LocalBoxFuture<'static, Result<ServiceResponse, Error>> {
    let answer = |request: ServiceRequest, response: HttpResponse| {
        ready(Ok(request.into_response(response))).boxed_local()
    };
    if !request.app_config().secure() {
        let response = redirect(app, &request);
        return answer(request, response);
    }
    if request.version() == Version::HTTP_2 {
        give_usual_headers(&mut request);
    }
    let Some(connection) = request.conn_data::<Connection>() else {
        return inner.call(request);
    };
    // A stream that the client has reset is free again for it, while its action runs on.
    let streams = app.0.additions.https.as_ref().map_or(0, |it| it.streams);
    if connection.running() / 2 >= streams {
        let why =
            format!("The connection is over the limit of {streams} requests (`tls.streams`).");
        return answer(request, HttpResponse::TooManyRequests().body(why));
    }
    let running = connection.begin();
    let response = inner.call(request);
    Box::pin(async { Ok(response.await?.map_body(|_, body| running.then_send(body))) })
}

/// The same path at the base URL. The request's own `Host` is nobody's to trust.
fn redirect(app: &Application, request: &ServiceRequest) -> HttpResponse {
    let place = request.uri().path_and_query().map(|place| place.as_str());
    let place = place.filter(|place| place.starts_with('/')).unwrap_or("/");
    HttpResponse::build(StatusCode::PERMANENT_REDIRECT)
        .insert_header((
            header::LOCATION,
            [app.views().urls().origin(), place].concat(),
        ))
        .finish()
}

/// Gives the request one `Host` and one `Cookie`, which is what code written for HTTP/1 looks for
/// (RFC 9113, sections 8.2.3 and 8.3.1).
fn give_usual_headers(request: &mut ServiceRequest) {
    let authority = request.uri().authority();
    let host = authority.and_then(|it| HeaderValue::from_str(it.as_str()).ok());
    let headers = request.headers_mut();
    if let Some(host) = host {
        headers.insert(header::HOST, host);
    }
    if let crumbs @ [_, _, ..] = headers.get_all(header::COOKIE).as_slice() {
        let crumbs: Vec<_> = crumbs.iter().map(HeaderValue::as_bytes).collect();
        if let Ok(cookies) = HeaderValue::from_bytes(&crumbs.join(&b"; "[..])) {
            headers.insert(header::COOKIE, cookies);
        }
    }
}
