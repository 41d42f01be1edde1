//! actix-web middleware around an application. One that has none never comes here.

use actix_service::boxed::{self, BoxService};
use actix_service::{ServiceExt, apply_fn};
use actix_web::Error;
use actix_web::body::MessageBody;
use actix_web::dev::{Service, ServiceFactory, ServiceRequest, ServiceResponse, fn_factory};
use actix_web::error::InternalError;
use actix_web::http::header::HeaderMap;
use futures_util::FutureExt;
use futures_util::future::LocalBoxFuture;

use super::service;
use crate::http::Cors;
use crate::{Application, flow};

/// What a middleware wraps.
pub(super) type Inner = BoxService<ServiceRequest, ServiceResponse, Error>;
type Starting = LocalBoxFuture<'static, Result<Inner, ()>>;
pub(super) type Layer = Box<dyn Fn(Inner) -> Starting + Send + Sync>;

pub(super) fn boxed<S, B>(starting: impl Future<Output = Result<S, ()>> + 'static) -> Starting
where
    S: Service<ServiceRequest, Response = ServiceResponse<B>, Error = Error> + 'static,
    B: MessageBody + 'static,
{
    Box::pin(async {
        let service = starting.await?.map(ServiceResponse::map_into_boxed_body);
        Ok(boxed::service(service))
    })
}

pub(super) fn wrapped(
    app: Application,
    compress: bool,
) -> impl ServiceFactory<
    ServiceRequest,
    Config = (),
    Response = ServiceResponse,
    Error = Error,
    InitError = (),
> + 'static {
    fn_factory(move || {
        let app = app.clone();
        async move {
            let answering = service::answering(app.clone(), compress);
            let mut service: Inner = boxed::service(answering.new_service(()).await?);
            for layer in &app.0.additions.middleware {
                service = layer(service).await?;
            }
            Ok(apply_fn(service, move |request, service| {
                outermost(app.clone(), request, service)
            }))
        }
    })
}

/// Keeps from middleware what a request may not say, and gives the answers that middleware makes
/// by itself the headers of any other.
fn outermost(
    app: Application,
    mut request: ServiceRequest,
    service: &Inner,
) -> LocalBoxFuture<'static, Result<ServiceResponse, Error>> {
    app.0.policy.admit(&mut request);
    let caller = (app.0.cors.as_ref()).and_then(|cors| cors.admit(&mut request, &app.0.policy));
    // A preflight has no token to show to a middleware that wants one.
    if caller.is_some() && Cors::preflight(&request).is_some() {
        return flow::respond(app, request, false).map(Ok).boxed_local();
    }
    let complete = move |headers: &mut HeaderMap| {
        app.0.policy.secure(headers);
        if let Some(cors) = &app.0.cors {
            cors.share(caller.as_ref(), headers);
        }
    };
    let answer = service.call(request).map(move |answer| match answer {
        Ok(mut response) => {
            complete(response.headers_mut());
            Ok(response)
        }
        Err(error) => {
            let mut response = error.error_response();
            complete(response.headers_mut());
            Err(InternalError::from_response(error, response).into())
        }
    });
    answer.boxed_local()
}
