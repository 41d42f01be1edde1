//! From an answer to the response that is sent.

use actix_web::HttpResponse;
use actix_web::dev::ServiceResponse;
use actix_web::http::header::{self, HeaderValue};

use super::error_page;
use crate::Context;
use crate::app::Shared;
use crate::http::{self, Coding, RequestId};

const BY_HTMX: HeaderValue =
    HeaderValue::from_static("HX-Request, HX-Request-Type, HX-Boosted, HX-History-Restore-Request");

pub(super) fn response(mut c: Context, app: &Shared, compress: bool) -> ServiceResponse {
    run_hooks(&mut c, app);
    c.declare_language();
    if let Err(error) = http::check_preconditions(&c) {
        error_page::answer(&mut c, app, error);
        run_hooks(&mut c, app);
        c.declare_language();
    }
    if c.varies_by_htmx.get() {
        c.response.headers_mut().append(header::VARY, BY_HTMX);
    }

    let coding = compress.then(|| Coding::choose(&c.request, &mut c.response));
    http::answer_if_fresh(&mut c);
    if let Some(coding) = coding.flatten() {
        c.response = coding.apply(c.response);
    }
    http::frame(&mut c);

    let headers = c.response.headers_mut();
    app.policy.secure(headers);
    headers.insert(RequestId::HEADER, c.id.into_value());
    ServiceResponse::new(c.request, c.response)
}

fn run_hooks(c: &mut Context, app: &Shared) {
    for hook in &app.additions.map_response {
        let empty = HttpResponse::new(c.status());
        let response = std::mem::replace(&mut c.response, empty);
        c.response = hook(c, response);
    }
}
