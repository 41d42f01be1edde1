//! From an answer to the response that is sent.

use actix_web::HttpResponse;
use actix_web::dev::ServiceResponse;
use actix_web::http::header::{self, HeaderValue};

use super::error_page;
use crate::Context;
use crate::app::Shared;
use crate::http::{self, Compression, RequestId};

pub(super) fn response(mut c: Context, app: &Shared, compress: bool) -> ServiceResponse {
    run_hooks(&mut c, app);
    c.declare_language();
    let is_conditional = http::is_conditional(c.request.headers());
    if is_conditional && let Err(error) = http::check_preconditions(&c) {
        error_page::answer(&mut c, app, error);
        run_hooks(&mut c, app);
        c.declare_language();
    }

    let compression = compress.then(|| Compression::choose(c.request.headers(), &mut c.response));
    let compression = compression.flatten();
    if let Some(names) = vary(c.varies_by_htmx.get(), compression.is_some()) {
        c.response.headers_mut().append(header::VARY, names);
    }
    if is_conditional {
        http::answer_if_fresh(&mut c);
    }
    if let Some(compression) = compression.filter(|it| !it.leaves(&c.response)) {
        c.response = compression.apply(c.request.headers(), c.response, &app.packs);
    }
    http::frame(&mut c);

    let headers = c.response.headers_mut();
    app.policy.secure(headers);
    headers.insert(RequestId::HEADER, c.id.into_value());
    ServiceResponse::new(c.request, c.response)
}

fn vary(by_htmx: bool, by_coding: bool) -> Option<HeaderValue> {
    macro_rules! names {
        ($($name:expr),+) => { const { HeaderValue::from_static(concat!($($name),+)) } };
    }
    macro_rules! htmx {
        () => {
            "HX-Request, HX-Request-Type, HX-Boosted, HX-History-Restore-Request"
        };
    }
    match (by_htmx, by_coding) {
        (true, true) => Some(names!(htmx!(), ", accept-encoding")),
        (true, false) => Some(names!(htmx!())),
        (false, true) => Some(names!("accept-encoding")),
        (false, false) => None,
    }
}

fn run_hooks(c: &mut Context, app: &Shared) {
    for hook in &app.additions.map_response {
        let empty = HttpResponse::new(c.status());
        let response = std::mem::replace(&mut c.response, empty);
        c.response = hook(c, response);
    }
}
