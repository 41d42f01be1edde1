//! An application as an actix-web service.

use std::rc::Rc;

use actix_web::dev::{
    Service, ServiceFactory, ServiceRequest, ServiceResponse, Transform, fn_factory, fn_service,
};
use actix_web::http::header::{ACCEPT_ENCODING, CONTENT_ENCODING, ETAG, HeaderValue};
use actix_web::middleware::Compress;
use actix_web::{Error, web};
use futures_util::future::Either;
use futures_util::{FutureExt, TryFutureExt};

use crate::{Application, flow};

pub(super) fn limit_extractors(app: &Application, config: &mut web::ServiceConfig) {
    let limits = app.0.settings.limits;
    config
        .app_data(limits)
        .app_data(web::JsonConfig::default().limit(limits.json_bytes))
        .app_data(web::FormConfig::default().limit(limits.form_bytes))
        .app_data(web::PayloadConfig::new(limits.upload_bytes));
}

pub(super) fn plain(
    app: Application,
) -> impl ServiceFactory<
    ServiceRequest,
    Config = (),
    Response = ServiceResponse,
    Error = Error,
    InitError = (),
> {
    fn_service(move |request| flow::respond(app.clone(), request).map(Ok))
}

/// The middleware reads each response's type even for a client that accepts no encoding, so only
/// the other requests go through it.
pub(super) fn compressing(
    app: Application,
) -> impl ServiceFactory<
    ServiceRequest,
    Config = (),
    Response = ServiceResponse,
    Error = Error,
    InitError = (),
> {
    let is_on = app.0.settings.server.compress;
    fn_factory(move || {
        let app = app.clone();
        async move {
            let inner = plain(app.clone()).new_service(()).await?;
            let compressed = Rc::new(Compress::default().new_transform(inner).await?);
            Ok(fn_service(move |request: ServiceRequest| {
                if is_on && request.headers().contains_key(ACCEPT_ENCODING) {
                    let response = compressed.call(request);
                    Either::Left(
                        response.map_ok(|response| weaken_etag(response.map_into_boxed_body())),
                    )
                } else {
                    Either::Right(flow::respond(app.clone(), request).map(Ok))
                }
            }))
        }
    })
}

/// With a strong tag, a client could resume a compressed download with uncompressed bytes.
fn weaken_etag(mut response: ServiceResponse) -> ServiceResponse {
    let headers = response.headers_mut();
    if headers.contains_key(CONTENT_ENCODING)
        && let Some(tag) = headers.get_mut(ETAG)
        && tag.as_bytes().starts_with(b"\"")
        && let Ok(weak) = HeaderValue::from_bytes(&[b"W/", tag.as_bytes()].concat())
    {
        *tag = weak;
    }
    response
}
