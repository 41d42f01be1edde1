use actix_web::body::MessageBody;
use actix_web::dev::{ServiceRequest, ServiceResponse};
use actix_web::error::ErrorUnauthorized;
use actix_web::middleware::{DefaultHeaders, Next, NormalizePath, from_fn};
use oriel_dispatch::get;

use crate::support::{Site, app, says};

#[test]
fn middleware_wraps_every_request_with_the_last_outermost() {
    let app = app([get("page", says("page"))])
        .wrap(|| DefaultHeaders::new().add(("x-first", "inner")))
        .wrap(|| {
            DefaultHeaders::new()
                .add(("x-first", "outer"))
                .add(("x-outer", "yes"))
        })
        .wrap(NormalizePath::trim);
    let site = Site::start(app);
    site.get("//page/").is(200, "page").with("x-first", "inner");
    site.get("/absent")
        .has(404, "no page")
        .with("x-outer", "yes");
}

#[test]
fn a_refusal_by_middleware_has_the_usual_headers_and_spares_preflights() {
    async fn token(
        request: ServiceRequest,
        next: Next<impl MessageBody>,
    ) -> actix_web::Result<ServiceResponse<impl MessageBody>> {
        match request.headers().contains_key("authorization") {
            true => next.call(request).await,
            false => Err(ErrorUnauthorized("no token")),
        }
    }
    let origin = ("Origin", "https://app.example");
    let app = app([get("page", says("page"))]).set("cors.origins", origin.1);
    let site = Site::start(app.wrap(|| from_fn(token)));
    let preflight = [origin, ("Access-Control-Request-Method", "GET")];
    for reply in [
        site.ask("GET", "/page", &[origin]).is(401, "no token"),
        site.ask("GET", "/page", &[origin, ("Authorization", "x")])
            .is(200, "page"),
        site.ask("OPTIONS", "/page", &preflight).is(204, ""),
    ] {
        reply
            .with("access-control-allow-origin", origin.1)
            .with("x-content-type-options", "nosniff");
    }
}
