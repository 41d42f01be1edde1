//! Calls from a page of another origin, in a browser.

use oriel::prelude::*;
use oriel::view::Home;
use serde_json::json;

use crate::support::{Chromium, Inline};

fn app() -> App {
    async fn page(c: &mut Context) -> Result {
        // Cookies take no notice of ports, so the API is sent this one too.
        c.set_cookie(&Cookie::new("id", "7"))?;
        c.send(Format::HTML, "<!DOCTYPE html><title>Page</title>")
    }
    async fn echo(c: &mut Context) -> Result {
        let seen = format!("{:?} {:?}", c.header("authorization"), c.cookie("id"));
        c.set_header(("x-seen", seen))?;
        c.send(Format::TEXT, "")
    }
    let root = Controller::root()
        .action(get("page", page))
        .action(any("echo", echo));
    App::new(Home::default())
        .set("security.content_security_policy", "")
        .controller(root)
}

#[test]
fn a_browser_lets_listed_origins_call_and_send_cookies_only_if_asked() {
    let Some(browser) = Chromium::start() else {
        return;
    };
    let pages = Inline::serve(app());
    let listing = || app().set("cors.origins", pages.url(""));
    let closed = Inline::serve(app().set("cors.origins", "https://app.example"));
    let open = Inline::serve(listing());
    let trusting = Inline::serve(listing().set("cors.credentials", true));
    browser.open(&pages.url("/page"));

    let headers = json!({ "Authorization": "Bearer t", "Content-Type": "application/json" });
    let with_token = json!({ "method": "PUT", "headers": headers, "body": "{}" });
    let with_cookie = json!({ "method": "POST", "credentials": "include" });
    for (api, path, options, expected) in [
        (&closed, "/echo", &with_token, "blocked"),
        (&closed, "/echo", &json!({}), "blocked"),
        (&open, "/echo", &with_token, r#"200 Some("Bearer t") None"#),
        (&open, "/absent", &with_token, "404 null"),
        (&open, "/echo", &with_cookie, "blocked"),
        (&trusting, "/echo", &with_cookie, r#"200 None Some("7")"#),
    ] {
        let url = api.url(path);
        let outcome = browser.run(&format!(
            "return fetch('{url}', {options})
                 .then(answer => `${{answer.status}} ${{answer.headers.get('x-seen')}}`, () => 'blocked')"
        ));
        assert_eq!(outcome, expected, "{path} {options}");
    }
}
