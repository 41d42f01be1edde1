//! An application as an actix-web service.

use actix_web::dev::{ServiceFactory, ServiceRequest, ServiceResponse, fn_service};
use actix_web::{Error, web};
use futures_util::FutureExt;

use crate::{Application, flow};

pub(super) fn limit_extractors(app: &Application, config: &mut web::ServiceConfig) {
    let limits = app.0.settings.limits;
    config
        .app_data(limits)
        .app_data(app.0.upload_memory.clone())
        .app_data(web::JsonConfig::default().limit(limits.json_bytes))
        .app_data(web::FormConfig::default().limit(limits.form_bytes))
        .app_data(web::PayloadConfig::new(limits.upload_bytes));
}

pub(super) fn answering(
    app: Application,
    compress: bool,
) -> impl ServiceFactory<
    ServiceRequest,
    Config = (),
    Response = ServiceResponse,
    Error = Error,
    InitError = (),
> + 'static {
    fn_service(move |request| flow::respond(app.clone(), request, compress).map(Ok))
}
