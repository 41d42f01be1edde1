//! htmx 2 and 4 themselves, in a browser.

use oriel::prelude::*;
use oriel::view::Home;

use crate::support::{Chromium, Inline, npm_file};

const LAYOUT: &str = r#"<!DOCTYPE html><html><head><title>Shop</title>
<meta name="htmx-config" content='{"includeIndicatorStyles": false, "historyCacheSize": 0}'>
<script src="/static/htmx.js"></script></head>
<body><header id="top">Above {{ name or "" }}</header><main>{{ content() }}</main></body></html>"#;

const PAGE: &str = r##"<p>Page {{ name }}</p>
<button hx-get="/page?name=part" hx-target="main">Part</button>
<button hx-get="/page?name=pushed" hx-target="main" hx-push-url="true">Push</button>
<a href="/page?name=boosted" hx-boost="true">Boost</a>
<button hx-get="/page?name=body" hx-target="body">Body</button>
<button hx-get="/page?name=chosen" hx-select="#top" hx-target="#top" hx-swap="outerHTML">Select</button>
<a href="/page?name=inner" hx-boost="true" hx-target="main">Boost inside</a>
<button hx-get="/private" hx-target="main">Private</button>
<button hx-get="/private" hx-select="p" hx-target="main">Private selection</button>"##;

async fn page(c: &mut Context) -> Result {
    let name = c.query("name").unwrap_or_else(|| "sign-in".into());
    // With a tag, the browser keeps the answer, and must not take a part for the page.
    c.set_etag().template("page").stash().set("name", name);
    Ok(())
}

struct Shop {
    browser: Chromium,
    server: Inline,
}

impl Shop {
    fn with(package: &str) -> Option<Self> {
        let files: Vec<(_, &[u8])> = vec![
            (
                "static/htmx.js",
                npm_file(&format!("{package}/dist/htmx.js"))?.leak(),
            ),
            ("templates/layout.html", LAYOUT.as_bytes()),
            ("templates/page.html", PAGE.as_bytes()),
        ];
        let root = Controller::root()
            .action(get("page", page))
            .action(get("private", page).guard(signed_in));
        let app = oriel::app_at(Home::default().embedding(files.leak()))
            .layout("layout")
            .set("session.sign_in_action", "page");
        Some(Self {
            browser: Chromium::start()?,
            server: Inline::serve(app.controller(root)),
        })
    }

    /// Opens the first page, and clicks there.
    fn click(&self, text: &str) -> &Self {
        self.browser.open(&self.server.url("/page?name=first"));
        self.browser.click(text);
        self
    }

    /// Waits for one layout around one page, each from the request with this name.
    #[track_caller]
    fn shows(&self, layout: &str, page: &str) {
        self.browser.sees(&format!("Above {layout}"));
        self.browser.sees(&format!("Page {page}"));
        let count = "return document.querySelectorAll('header, main, main > p').length";
        assert_eq!(self.browser.run(count), 3);
    }

    fn behaves_as_every_version_must(&self) {
        self.click("Part").shows("first", "part");
        self.browser.open(&self.server.url("/page?name=part"));
        self.shows("part", "part");

        self.click("Boost").shows("boosted", "boosted");
        self.browser.run("history.back()");
        self.shows("first", "first");

        self.click("Push").shows("first", "pushed");
        self.browser.run("history.back()");
        self.shows("first", "first");
        self.browser.run("history.forward()");
        self.shows("pushed", "pushed");

        for button in ["Private", "Private selection"] {
            self.click(button).shows("sign-in", "sign-in");
        }
        let mut console = self.browser.console();
        console.retain(|line| !line.contains("401") && !line.contains("favicon"));
        assert_eq!(console, [""; 0]);
    }
}

#[test]
fn htmx_2_gets_parts_and_whole_pages_where_it_needs_them() {
    if let Some(shop) = Shop::with("htmx2") {
        shop.behaves_as_every_version_must();
    }
}

#[test]
fn htmx_4_gets_parts_and_whole_pages_where_it_needs_them() {
    if let Some(shop) = Shop::with("htmx4") {
        shop.behaves_as_every_version_must();
        shop.click("Body").shows("body", "body");
        shop.click("Select").shows("chosen", "first");
        shop.click("Boost inside").shows("first", "inner");
    }
}
