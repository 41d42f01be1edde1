use serde_json::Value;

use crate::support::{Install, assert_has};

#[test]
fn a_first_start_needs_no_set_up_and_serves_every_view() {
    let install = Install::development();
    let server = install.serve();
    let mut visitor = server.visitor();
    let newest = "Designing with Web Standards";
    for (path, kind, selector, text) in [
        ("/", "text/html", ".hero p", "Oriel"),
        (
            "/books/list",
            "text/html",
            "tbody tr",
            "Bastien, Nasseh, Degu",
        ),
        ("/books/1587201534", "text/html", "dd", "978-1-58720-153-0"),
        ("/about", "text/html", ".newest a", newest),
        ("/docs/", "text/html", "main", "Deployment"),
        ("/blog/", "text/html", "main", "The Bookshelf blog"),
        (
            "/books/feed.atom",
            "application/atom+xml",
            "entry title",
            newest,
        ),
        (
            "/books/feed.rss",
            "application/rss+xml",
            "item title",
            newest,
        ),
    ] {
        let page = visitor.get(path);
        assert_eq!(page.status, 200, "{path}");
        assert_has(page.header("Content-Type"), kind);
        page.css(selector).nth(0).contains(text);
    }

    let list: Value = serde_json::from_str(&visitor.get("/books/list.json").body).unwrap();
    assert_eq!(list["books"][3]["title"], "Perl Cookbook");
    assert_eq!(visitor.get("/books/1587201535").status, 404);
    assert!(visitor.cookies.is_empty());
    assert!(install.path("app/var/development.sqlite3").is_file());
}

#[test]
fn books_and_sessions_outlive_a_restart() {
    let install = Install::development();
    let server = install.serve();
    let mut ada = server.visitor().join(&install.smtp);
    ada.add_book("0141439580", "Emma");
    server.stop();

    let server = install.serve();
    ada.server = server.address;
    ada.get("/books/0141439580/edit")
        .css("[name=title]")
        .attr("value")
        .is("Emma");
    ada.get("/books/list").css("tbody tr").count(6);
}
