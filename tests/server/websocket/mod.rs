//! The manual's WebSocket action, in a browser.

mod echo;

use oriel::prelude::*;

use crate::support::{Chromium, Inline, Nginx};

const MANUAL: &str = include_str!("../../../docs/live.md");

/// A page with no content security policy, so that only the server stands in a script's way.
fn site() -> Inline {
    let page = async |c: &mut Context| c.send(Format::HTML, "<body>");
    let root = Controller::root()
        .action(get("page", page))
        .action(get("echo", echo::echo));
    let app = oriel::app_at(Default::default()).set("security.content_security_policy", "");
    Inline::serve(app.controller(root))
}

#[test]
fn the_manual_prints_the_action_that_is_tested() {
    assert!(MANUAL.contains(include_str!("echo.rs")));
}

#[test]
fn a_socket_serves_its_own_site_alone_and_closes_with_the_server() {
    let (own, other) = (site(), site());
    let (_, rest) = MANUAL.split_once("```nginx").unwrap();
    let (socket, _) = rest.split_once("```").unwrap();
    let nginx = Nginx::start_with(&[own.address.port()], |config| {
        config.replace("location /", &format!("{socket} location /"))
    });
    let (Some(nginx), Some(browser)) = (nginx, Chromium::start()) else {
        return;
    };
    let talk = format!(
        "const socket = new WebSocket('ws://{}/echo');
         socket.onopen = () => socket.send('é'.repeat(20000) + ' hello');
         socket.onmessage = (event) => document.body.append(event.data.slice(-7));
         socket.onclose = (event) => document.body.append(` closed ${{event.code}}`);",
        nginx.address
    );

    browser.open(&other.url("/page"));
    browser.run(&talk);
    browser.sees("closed 1006");
    assert!(browser.console().concat().contains("403"));

    browser.open(&format!("http://{}/page", nginx.address));
    browser.run(&talk);
    browser.sees("é hello");
    drop(own);
    browser.sees("closed 1012");
}
