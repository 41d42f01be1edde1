use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use oriel::db::Cluster;

use crate::support::{Install, assert_has};

#[test]
fn check_prepares_bookshelfs_queries_and_names_a_misspelt_column() {
    let install = Install::development();
    install.run("db migrate");
    assert_has(&install.run("check"), "SQL: not checked");

    install.add_source();
    let report = install.run("check");
    assert_has(&report, "built at run time");
    assert!(!report.contains("checked 0"), "{report}");

    let source = "fn oops(db: &Db) {\n    db.query(\"SELECT titel FROM books\");\n}";
    fs::write(install.path("app/src/oops.rs"), source).unwrap();
    assert_has(
        &install.refuse("check"),
        "src/oops.rs:2: no such column: titel",
    );
}

#[test]
fn a_set_takes_the_rows_that_the_config_or_the_command_chooses() {
    let install = Install::development();
    let config = "[fixtures]\nbest = ['books WHERE rating = 5']";
    fs::write(install.path("app/config/app.local.toml"), config).unwrap();
    install.run("db migrate");
    let dump = |arguments| {
        install.run(&format!("db dump best {arguments}"));
        fs::read_to_string(install.path("app/fixtures/best.toml")).unwrap()
    };
    let (best, all) = (dump(""), dump("--table books"));
    let count = |text: &str, part| text.matches(part).count();
    assert_eq!((count(&all, "[["), count(&all, "[[books]]")), (5, 5));
    assert_eq!(count(&best, "[["), count(&all, "rating = 5"));
    assert!((1..5).contains(&count(&best, "[[")), "{best}");
}

#[test]
fn a_kept_server_starts_and_stops_with_the_application() {
    let install = Install::development();
    assert_has(&install.refuse("db grants"), "needs PostgreSQL");
    let production = Install::production().with("ORIEL_DATABASE__CLUSTER", "postgres");
    assert_has(&production.refuse("serve"), "is for development");
    // The second says that the test is skipped.
    if !Cluster::is_installed() && crate::support::postgres().is_none() {
        return;
    }

    let install = install
        .with("ORIEL_DATABASE__CLUSTER", "postgres")
        .with("PATH", std::env::var("PATH").unwrap());
    fs::set_permissions(install.path(""), Permissions::from_mode(0o755)).unwrap();
    let is_running = || {
        install
            .path("app/var/postgres/data/postmaster.pid")
            .exists()
    };
    install.run("routes");
    assert!(!install.path("app/var/postgres").exists());
    let server = install.serve();
    assert_has(
        &install.run("db grants"),
        "table public.books: oriel has INSERT, SELECT",
    );
    server.visitor().get("/books/list").css("tbody tr").count(5);
    assert!(is_running());
    server.stop();
    assert!(!is_running());

    install.add_source();
    assert_has(&install.run("check"), "no faults found");
    assert!(!is_running());
}
