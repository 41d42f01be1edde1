use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe, Location};
use std::sync::Once;

use oriel::actix_web::web::Bytes;
use oriel::prelude::*;
use oriel::view::Home;
use oriel_test::{Client, Response};
use serde::Deserialize;

/// Checks that `test` fails with all these parts in its message, and that the failure is placed in
/// the calling test, not in the kit.
#[track_caller]
pub(crate) fn fails<T>(test: impl FnOnce() -> T, parts: &[&str]) -> String {
    thread_local!(static PLACE: RefCell<(String, u32)> = RefCell::default());
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            let place = panic.location().unwrap();
            PLACE.set((place.file().into(), place.line()));
            usual(panic);
        }));
    });

    let Err(panic) = panic::catch_unwind(AssertUnwindSafe(test)) else {
        panic!("it should have failed with {parts:?}");
    };
    let message = *panic.downcast::<String>().unwrap();
    for part in parts {
        assert!(message.contains(part), "{part:?} is not in:\n{message}");
    }
    let ((file, line), caller) = (PLACE.take(), Location::caller());
    assert_eq!(file, caller.file());
    assert!(
        (caller.line()..caller.line() + 8).contains(&line),
        "line {line}"
    );
    message
}

/// A request, as the application saw it.
#[derive(Deserialize)]
pub(crate) struct Echo {
    pub(crate) line: String,
    pub(crate) headers: std::collections::HashMap<String, String>,
    pub(crate) body: String,
}

pub(crate) fn echoed(response: &Response) -> Echo {
    response.assert_status(200).json()
}

pub(crate) async fn echo(c: &mut Context, body: Bytes) -> Result {
    let request = c.request();
    let headers = request.headers().iter();
    let headers = headers.map(|(name, value)| (name.to_string(), value.to_str().unwrap().into()));
    let echo = serde_json::json!({
        "line": format!("{} {}", request.method(), request.uri()),
        "headers": headers.collect::<serde_json::Map<_, _>>(),
        "body": String::from_utf8_lossy(&body),
    });
    c.send(Format::JSON, echo.to_string())
}

/// An application that serves `html` at `/shop/page` and echoes all other requests.
pub(crate) fn app(html: &'static str) -> App {
    let page = async move |c: &mut Context| c.send(Format::HTML, html);
    App::new(Home::default()).controller(
        Controller::root()
            .action(get("page", page).at("shop/page"))
            .action(any("echo", echo).at("{*path}")),
    )
}

pub(crate) fn page(html: &'static str) -> Response {
    Client::new(app(html)).get("/shop/page")
}
