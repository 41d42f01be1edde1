//! Live pages in a browser.

use oriel::prelude::*;
use oriel::view::Home;

use crate::support::{
    Chromium, Inline, Install, Nginx, assert_has, lasting_port, npm_file, postgres,
};

const TITLE: &str = "Emma <script>alert(1)</script> & Co";
const MANUAL: &str = include_str!("../../docs/live.md");

/// The reader's instance is behind nginx, and restarts while the page stays open.
fn a_book_added_on_one_instance_appears_on_another(install: Install) {
    let port = lasting_port();
    let (Some(nginx), Some(browser)) = (Nginx::start(&[port]), Chromium::start()) else {
        return;
    };
    let writer = install.serve();
    let mut ada = writer.visitor().join(&install.smtp);
    let install = install.with("PORT", port.to_string());
    let reader = install.serve();

    browser.open(&format!("http://{}/books/list", nginx.address));
    browser.sees("The shelf is empty");
    browser.run("window.isSamePage = true");
    ada.add_book("0141439580", TITLE);
    browser.sees(TITLE);
    assert_eq!(browser.console(), [""; 0]);

    reader.stop();
    ada.add_book("0141439688", "Persuasion");
    let _reader = install.serve();
    browser.sees("Persuasion");
    let state = "return [window.isSamePage, document.querySelectorAll('tbody tr').length]";
    assert_eq!(browser.run(state), serde_json::json!([true, 2]));

    browser.open(&format!("http://{}/books/list", nginx.address));
    ada.add_book("0141439513", "Pride and Prejudice");
    browser.sees("3 books");
}

#[test]
fn a_list_gains_books_from_another_process_on_one_sqlite_file() {
    a_book_added_on_one_instance_appears_on_another(Install::production());
}

#[test]
fn a_list_gains_books_from_another_instance_on_postgresql() {
    if let Some(cluster) = postgres() {
        let install = Install::production().with("DATABASE_URL", cluster.url());
        a_book_added_on_one_instance_appears_on_another(install);
    }
}

#[test]
fn an_export_passes_over_the_stream() {
    let output = Install::development().run("export --out public --base-url https://books.example");
    assert_has(&output, "/books/events: a stream of events");
}

/// Shows the manual's markup that starts with these words, and publishes to it.
fn the_manuals_markup_gains_rows(start: &str, scripts: [&str; 2]) {
    async fn page(c: &mut Context) -> Result {
        let id = c.last_event_id().await?;
        c.stash().set("last_event_id", id);
        // Before the stream can have opened.
        publish(c, "first").await
    }
    async fn publish(c: &Context, text: &'static str) -> Result {
        let update = Update::template("item").with("text", text);
        c.publish("notes", update).await
    }
    async fn add(c: &mut Context) -> Result {
        publish(c, "<b>second</b>\n\nevent: forged").await?;
        c.send(Format::TEXT, "")
    }

    let ([Some(htmx), Some(extension)], Some(browser)) = (scripts.map(npm_file), Chromium::start())
    else {
        return;
    };
    let markup = &MANUAL[MANUAL.find(start).unwrap()..];
    let html = format!(
        r#"<!DOCTYPE html><html><head><script src="/static/htmx.js"></script>
        <script src="/static/sse.js"></script></head><body>{}</body></html>"#,
        markup.split_once("```").unwrap().0
    );
    let files: Vec<(_, &[u8])> = vec![
        ("static/htmx.js", htmx.leak()),
        ("static/sse.js", extension.leak()),
        ("templates/notes/page.html", html.leak().as_bytes()),
        ("templates/item.html", b"<li>{{ text }}</li>"),
    ];
    let events = async |c: &mut Context| c.send_updates("notes").await;
    let notes = Controller::new("notes")
        .action(get("page", page))
        .action(get("events", events))
        .action(post("add", add));
    let app = oriel::app_at(Home::default().embedding(files.leak())).plugin(Live::new());
    let server = Inline::serve(app.controller(notes));

    browser.open(&server.url("/notes/page"));
    browser.sees("first");
    browser.run("fetch('/notes/add', { method: 'POST' })");
    browser.sees("<b>second</b> event: forged");
    assert_eq!(
        browser.run("return document.querySelectorAll('ul > li').length"),
        2
    );
}

#[test]
fn htmx_2_swaps_updates_in() {
    let scripts = ["htmx2/dist/htmx.js", "htmx-ext-sse/sse.js"];
    the_manuals_markup_gains_rows("<ul hx-ext", scripts);
}

#[test]
fn htmx_4_swaps_updates_in() {
    let scripts = ["htmx4/dist/htmx.js", "htmx4/dist/ext/hx-sse.js"];
    the_manuals_markup_gains_rows("<ul hx-sse:connect", scripts);
}
