use actix_web::http::StatusCode;
use oriel_dispatch::{App, Context, Error, Installer, Plugin, Result, get};

use crate::support::{JSON, Site, Toy, app, nothing};

async fn fail(c: &mut Context) -> Result {
    c.set_header(("x-half", "done"))?;
    Err(Error::internal("the <disk> is full"))
}

async fn explode(_: &mut Context) -> Result {
    panic!("the action broke")
}

async fn circle(c: &mut Context) -> Result {
    c.forward("circle").await
}

async fn parse(_: &mut Context) -> Result {
    "x".parse::<u8>()?;
    Ok(())
}

fn faulty(environment: &str) -> App {
    let actions = [
        get("fail", fail),
        get("explode", explode),
        get("circle", circle),
        get("parse", parse),
        get("half", nothing),
        get("broken", nothing),
    ];
    app(actions)
        .view(
            "toy",
            Toy(&[("half", "first half {title}"), ("broken", "first half {!}")]),
        )
        .variables([("ORIEL_ENV", environment), ("BASE_URL", "http://localhost")])
}

#[test]
fn error_or_panic_gives_a_whole_page_and_the_server_goes_on() {
    let site = Site::start(faulty("production"));
    for path in ["/fail", "/explode", "/half", "/broken", "/circle"] {
        let reply = site.get(path);
        reply
            .has(500, "</html>")
            .has(500, &reply.header("x-request-id"))
            .with("x-half", "");
        reply
            .lacks("first half")
            .lacks("disk")
            .lacks("broke")
            .with("cache-control", "no-store");
    }
    site.ask("GET", "/fail", &[JSON])
        .has(500, "went wrong")
        .lacks("disk");
    site.get("/healthz").is(200, "ok\n");
}

#[test]
fn development_shows_the_cause_to_local_hosts_only() {
    let site = Site::start(faulty("development"));
    site.get("/fail").has(500, "the &lt;disk&gt; is full");
    site.get("/broken").has(500, "the view broke");
    site.get("/half").has(500, "`title` is not in the stash");
    site.get("/circle")
        .has(500, "more than 64 deep (`limits.nested_forwards`)");
    site.ask("GET", "/fail", &[("Host", "example.com")])
        .has(500, "went wrong")
        .lacks("disk");
}

#[test]
fn error_is_json_where_json_was_asked_for() {
    let site = Site::start(app([]));
    for reply in [
        site.ask("GET", "/missing", &[JSON]),
        site.get("/missing.json"),
    ] {
        assert_eq!(
            reply.with("content-type", "application/json").json()["error"]["status"],
            404
        );
    }
}

#[test]
fn own_error_templates_go_in_the_layout() {
    let pages = Toy(&[
        ("errors/404", "lost"),
        ("errors/default", "{title}"),
        ("site", "[{@}]"),
    ]);
    let site = Site::start(faulty("test").view("pages", pages).layout("site"));
    site.get("/missing").is(404, "[lost]");
    site.get("/fail").is(500, "[Internal Server Error]");
}

#[test]
fn broken_error_template_gives_way_to_the_built_in_page() {
    let site = Site::start(app([]).view("toy", Toy(&[("errors/404", "first half {!}")])));
    site.get("/missing").has(404, "</html>").lacks("first half");
}

#[test]
fn plugin_gives_a_cause_its_status() {
    struct Numbers;
    impl Plugin for Numbers {
        fn install(&mut self, app: &mut Installer) -> Result {
            app.classify(|_: &std::num::ParseIntError| Some(StatusCode::BAD_REQUEST));
            Ok(())
        }
    }
    let site = Site::start(faulty("test").plugin(Numbers));
    site.get("/parse").has(400, "Bad Request");
    site.get("/fail").has(500, "went wrong");
}

#[test]
fn error_keeps_the_status_that_it_is_given() {
    let gone = async |_: &mut Context| Err(Error::from_actix(actix_web::error::ErrorGone("Sold.")));
    let upstream = async |_: &mut Context| {
        Err(Error::internal("the supplier is down").with_status(StatusCode::BAD_GATEWAY))
    };
    let site = Site::start(
        app([get("gone", gone), get("upstream", upstream)]).variables([
            ("ORIEL_ENV", "production"),
            ("BASE_URL", "http://localhost"),
        ]),
    );
    site.get("/gone").has(410, "Sold.");
    site.get("/upstream").has(502, "</html>").lacks("supplier");
}

#[test]
fn development_shows_the_line_and_the_calls_that_led_to_an_error_or_a_panic() {
    let app = crate::support::app_in(oriel_view::Home::new(env!("CARGO_MANIFEST_DIR")));
    let actions = oriel_dispatch::Controller::root()
        .action(get("parse", parse))
        .action(get("explode", explode));
    let site = Site::start((app.controller(actions)).variables([("ORIEL_ENV", "development")]));
    for (name, code) in [("parse", "u8&gt;()?;"), ("explode", "broke&quot;)")] {
        let page = site.get(&format!("/{name}"));
        page.has(500, &format!("{code}</mark>"));
        let (own, all) = page.text().split_once("<details>").unwrap();
        let (_, own) = own.split_once("Backtrace").unwrap();
        assert!(own.contains(&format!("it::errors::{name}")), "{own}");
        assert!(!own.contains("<li>tokio") && all.contains("tokio"), "{own}");
    }
    site.ask("GET", "/parse", &[("Host", "example.com")])
        .lacks("Backtrace");
}
