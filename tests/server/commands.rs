use std::fs;

use oriel_test::Document;

use crate::support::{Install, assert_has};

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn count_books(install: &Install) -> usize {
    install
        .serve()
        .visitor()
        .get("/books/list")
        .css("tbody tr")
        .texts()
        .len()
}

#[test]
fn routes_lists_methods_paths_actions_and_formats() {
    let routes = words(&Install::development().run("routes"));
    assert_has(&routes, "GET /books/list books/list html, json");
    assert_has(&routes, "POST /books/{isbn}/delete books/delete");
}

#[test]
fn check_passes_bookshelf_and_then_names_each_fault() {
    let install = Install::development();
    install.run("db migrate");
    assert_has(&install.run("check"), "no faults found");

    fs::write(
        install.path("templates/books/show.html"),
        "<h1>\n{{ book.title </h1>",
    )
    .unwrap();
    fs::write(
        install.path("content/lost.md"),
        "# Lost\n\n[Away](nowhere.md)",
    )
    .unwrap();
    fs::write(
        install.path("app/migrations/900_notes.sql"),
        "CREATE TABLE notes (id INTEGER);",
    )
    .unwrap();
    let faults = install.refuse("check");
    for fault in [
        "books/show.html:2:",
        "lost.md:3",
        "900_notes of `app` is pending",
    ] {
        assert_has(&faults, fault);
    }
}

#[test]
fn export_writes_the_public_pages_and_all_that_they_link_to() {
    let install = Install::development();
    let sample = "# Sample\n\n`<a href=\"not-a-link\">`\n\n```\n<img src='not-a-link'>\n```";
    fs::write(install.path("content/sample.md"), sample).unwrap();
    let report = install.run("export --out public --base-url https://books.example");
    assert!(!report.contains("not-a-link"), "{report}");

    let read = |path: &str| fs::read_to_string(install.path(&format!("public{path}"))).unwrap();
    let list = Document::html(&read("/books/list/index.html"));
    list.css("tbody a").count(5).each(|link| {
        let book = read(&format!("{}/index.html", link.attr("href").text()));
        Document::html(&book).css("h1").is(link.text());
    });
    assert_has(
        &read(list.css("[rel=stylesheet]").attr("href").text()),
        ".books",
    );
    assert_has(
        &read("/books/feed.atom"),
        "https://books.example/books/9781587201530",
    );
    assert_has(&read("/docs/deployment/index.html"), "Deployment");
    assert!(!install.path("public/books/new").exists());
    assert!(!install.path("public/_oriel").exists());
}

#[test]
fn migrations_are_written_applied_and_undone() {
    let install = Install::development();
    assert_has(&words(&install.run("db status")), "pending app/2_books");
    assert_has(&install.run("db migrate"), "applied app/2_books");
    assert!(!install.run("db status").contains("pending"));

    install.run("db rollback --steps 6");
    assert_has(&words(&install.run("db status")), "pending app/1_people");

    assert_has(&install.run("db new add_reviews"), "_add_reviews.sql");
    assert_has(&install.run("db status"), "_add_reviews");
}

#[test]
fn the_outbox_of_a_database_that_was_never_migrated_says_what_to_run() {
    let install = Install::development();
    for command in ["mail status", "mail retry"] {
        assert_has(&install.refuse(command), "run `db migrate`");
    }
    install.run("db migrate");
    assert_has(&install.run("mail status"), "0 queued");
}

#[test]
fn production_destroys_data_only_with_force() {
    let install = Install::production();
    assert_eq!(count_books(&install), 0);
    assert_has(&install.refuse("db load"), "--force");
    install.run("db load --force");

    for command in ["db reset", "db rollback --steps 3"] {
        assert_has(&install.refuse(command), "--force");
    }
    assert_eq!(count_books(&install), 5);

    install.run("db reset --force");
    assert_eq!(count_books(&install), 0);
}

#[test]
fn an_older_release_refuses_a_newer_database() {
    let install = Install::production();
    let migration = install.path("app/migrations/900_notes.sql");
    fs::write(&migration, "CREATE TABLE notes (id INTEGER);").unwrap();
    install.run("db migrate");
    fs::remove_file(migration).unwrap();
    assert_has(&install.refuse("serve"), "900_notes");
}

#[test]
fn a_server_that_may_not_migrate_waits_for_the_command() {
    let install = Install::production().with("ORIEL_DATABASE__MIGRATE_ON_START", "false");
    assert_has(&install.refuse("serve"), "run `db migrate`");
    install.run("db migrate");
    assert_eq!(install.serve().visitor().get("/readyz").status, 200);
}
