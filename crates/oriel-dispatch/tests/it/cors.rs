use oriel_dispatch::{App, Context, Cookie, Error, Result, any, get};
use oriel_view::Format;

use crate::support::{Site, app, refusal};

const LISTED: (&str, &str) = ("Origin", "https://app.example");
const OTHER: (&str, &str) = ("Origin", "https://app.example.net");
const COOKIE: (&str, &str) = ("Cookie", "id=7");
const ALLOW: &str = "access-control-allow-origin";

fn api() -> App {
    async fn echo(c: &mut Context) -> Result {
        c.set_cookie(&Cookie::new("id", "8"))?;
        let id = c.cookie("id");
        c.send(Format::TEXT, format!("{id:?}"))
    }
    async fn fail(_: &mut Context) -> Result {
        Err(Error::internal("no"))
    }
    app([any("echo", echo), get("fail", fail)])
}

fn shared() -> App {
    api().set(
        "cors.origins",
        "https://App.Example:443/, http://localhost:5173",
    )
}

#[test]
fn no_origin_may_call_by_default() {
    let site = Site::start(api());
    site.ask("GET", "/echo", &[LISTED])
        .with(ALLOW, "")
        .with("vary", "");
    site.send("POST", "/echo", &[LISTED], "")
        .has(403, "another site");
}

#[test]
fn a_preflight_is_answered_for_a_listed_origin_alone() {
    let site = Site::start(shared());
    let ask = |origin| {
        let method = ("Access-Control-Request-Method", "PUT");
        site.ask(
            "OPTIONS",
            "/fail",
            &[
                origin,
                method,
                ("Access-Control-Request-Headers", "authorization"),
            ],
        )
    };
    (ask(LISTED).is(204, "").with(ALLOW, LISTED.1))
        .with("access-control-allow-methods", "PUT")
        .with("access-control-allow-headers", "authorization")
        .with("access-control-allow-credentials", "");
    ask(OTHER)
        .with(ALLOW, "")
        .with("access-control-allow-methods", "");
    site.send("POST", "/echo", &[OTHER], "")
        .has(403, "another site")
        .with(ALLOW, "");
}

#[test]
fn every_response_is_shared_and_varies_by_origin() {
    let site = Site::start(shared());
    for (path, status) in [("/echo", 200), ("/fail", 500), ("/absent", 404)] {
        for (headers, allowed) in [(&[LISTED][..], LISTED.1), (&[OTHER], ""), (&[], "")] {
            let reply = site.ask("GET", path, headers);
            assert_eq!(reply.with(ALLOW, allowed).status, status);
            assert_eq!(reply.header("vary").matches("Origin").count(), 1);
        }
    }
}

#[test]
fn cookies_go_neither_way_unless_that_is_asked_for() {
    let site = Site::start(shared());
    site.ask("GET", "/echo", &[LISTED, COOKIE])
        .is(200, "None")
        .with("set-cookie", "");
    site.send("POST", "/echo", &[LISTED], "")
        .is(200, "None")
        .with("set-cookie", "");
    site.send("POST", "/echo", &[LISTED, COOKIE], "")
        .has(403, "another site")
        .with(ALLOW, LISTED.1);
    site.ask("GET", "/echo", &[COOKIE]).is(200, "Some(\"7\")");

    for (key, value, credentials) in [
        ("cors.credentials", "true", "true"),
        ("security.trusted_origins", "['https://app.example']", ""),
    ] {
        let reply =
            Site::start(shared().set(key, value)).send("POST", "/echo", &[LISTED, COOKIE], "");
        reply
            .is(200, "Some(\"7\")")
            .with("access-control-allow-credentials", credentials);
        assert!(reply.header("set-cookie").starts_with("id=8"));
    }
}

#[test]
fn what_is_not_an_origin_stops_the_start() {
    for origin in [
        "*",
        "null",
        "app.example",
        "https://*.example",
        "https://app.example/path",
    ] {
        let message = refusal(api().set("cors.origins", origin));
        assert!(
            message.contains(&format!("`{origin}` in `cors.origins`")),
            "{message}"
        );
    }
}
