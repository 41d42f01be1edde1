use oriel_dispatch::{App, Context, Cookie, Result, any, get, post};
use oriel_view::Format;

use crate::support::{Site, app, block_on, refusal, says};

async fn who(c: &mut Context) -> Result {
    let host = c.request().connection_info().host().to_owned();
    c.send(Format::TEXT, format!("{} {host}", c.client_ip().unwrap()))
}

async fn back(c: &mut Context) -> Result {
    c.redirect_back(c.query("to").as_deref(), "who")
}

async fn cookie(c: &mut Context) -> Result {
    c.set_cookie(&Cookie::new("a", "old"))?;
    c.set_cookie(&Cookie::new("a", "é; b"))?;
    c.send(Format::TEXT, c.cookie("a").unwrap_or_default())
}

fn shop() -> App {
    let actions = [
        any("save", says("saved")),
        post("hook", says("saved")).cross_site(),
        get("who", who),
        get("back", back),
        get("cookie", cookie),
    ];
    app(actions).set("server.base_url", "https://shop.example")
}

#[test]
fn unsafe_requests_from_other_sites_are_refused() {
    let site = Site::start(shop().set("security.trusted_origins", r#"["https://friend.example"]"#));
    let (fetch, own) = ("Sec-Fetch-Site", format!("http://{}", site.address));
    let cases: [(&[(&str, &str)], u16); 11] = [
        (&[], 200),
        (&[(fetch, "same-origin")], 200),
        (&[(fetch, "none")], 200),
        (&[(fetch, "same-site")], 403),
        (&[(fetch, "cross-site")], 403),
        (
            &[(fetch, "cross-site"), ("Origin", "https://friend.example")],
            200,
        ),
        (&[("Origin", "https://shop.example")], 200),
        (&[("Origin", &own)], 200),
        (&[("Origin", "https://shop.example.other.example")], 403),
        (
            &[
                ("Origin", "https://other.example"),
                ("X-Forwarded-Host", "other.example"),
            ],
            403,
        ),
        (&[("Origin", "null")], 403),
    ];
    for (headers, status) in cases {
        for method in ["POST", "PUT", "PATCH", "DELETE"] {
            assert_eq!(
                site.ask(method, "/save", headers).status,
                status,
                "{method} {headers:?}"
            );
        }
        site.ask("GET", "/save", headers).is(200, "saved");
        site.ask("POST", "/hook", headers).is(200, "saved");
    }
}

#[test]
fn every_answer_has_the_security_headers() {
    let site = Site::start(shop());
    for path in ["/save", "/missing", "/save/", "/healthz"] {
        let reply = site.get(path);
        reply
            .with("x-content-type-options", "nosniff")
            .with("referrer-policy", "same-origin");
        reply
            .with("strict-transport-security", "max-age=31536000")
            .with("set-cookie", "");
        assert!(
            reply
                .header("content-security-policy")
                .starts_with("default-src 'self'; img-src *")
        );
    }
    site.get("/missing")
        .has(404, "/_oriel/error.css")
        .lacks("<style")
        .lacks("style=")
        .lacks("<script");
    site.get("/_oriel/error.css").has(200, "color-scheme");
}

#[test]
fn policy_can_be_switched_off_and_plain_http_is_not_pinned() {
    let site = Site::start(app([]).set("security.content_security_policy", ""));
    site.get("/healthz")
        .with("content-security-policy", "")
        .with("strict-transport-security", "");
}

#[test]
fn forwarded_headers_count_only_from_trusted_proxies() {
    let headers = [
        ("Host", "inner"),
        ("X-Forwarded-Host", "outer"),
        ("X-Forwarded-For", "192.0.2.1, 192.0.2.2, 10.1.1.1"),
        ("X-Request-Id", "from-proxy"),
    ];
    let direct = Site::start(shop()).ask("GET", "/who", &headers);
    assert_ne!(
        direct.is(200, "127.0.0.1 inner").header("x-request-id"),
        "from-proxy"
    );
    let proxied =
        Site::start(shop().set("security.trusted_proxies", r#"["127.0.0.1", "10.0.0.0/8"]"#));
    proxied
        .ask("GET", "/who", &headers)
        .is(200, "192.0.2.2 outer")
        .with("x-request-id", "from-proxy");
    assert!(refusal(shop().set("security.trusted_proxies", r#"["nginx"]"#)).contains("`nginx`"));
}

#[test]
fn return_to_stays_on_the_site() {
    let site = Site::start(shop());
    for (place, wanted) in [
        ("/save?a=1", "/save?a=1"),
        ("https://shop.example/save", "/save"),
        ("https://shop.example.other.example/", "/who"),
        ("https://shop.example//other.example", "/who"),
        ("//other.example", "/who"),
        ("/%5Cother.example", "/who"),
        ("/%09/other.example", "/who"),
        ("javascript:x", "/who"),
        ("", "/who"),
    ] {
        site.get(&format!("/back?to={place}"))
            .is(303, "")
            .with("location", wanted);
    }
}

#[test]
fn cookies_are_guarded_and_hold_any_text() {
    Site::start(shop())
        .ask(
            "GET",
            "/cookie",
            &[("Cookie", "junk; other=é; a=%C3%A9%3B%20b")],
        )
        .is(200, "é; b")
        .with(
            "set-cookie",
            "a=%C3%A9%3B%20b; Path=/; SameSite=Lax; HttpOnly; Secure",
        );
}

#[test]
fn production_refuses_to_start_without_a_base_url() {
    for environment in ["production", "staging"] {
        let application = app([])
            .variables([("ORIEL_ENV", environment)])
            .build()
            .unwrap();
        assert!(
            block_on(application.start())
                .unwrap_err()
                .to_string()
                .contains("BASE_URL")
        );
    }
}

#[test]
fn cookie_can_be_left_open_to_scripts() {
    let set = async |c: &mut Context| {
        c.set_cookie(&Cookie::new("theme", "dark").visible_to_scripts())?;
        c.send(Format::TEXT, "set")
    };
    Site::start(app([get("set", set)]))
        .get("/set")
        .with("set-cookie", "theme=dark; Path=/; SameSite=Lax");
}
