//! What releases stored, as `scripts/record_release.py` kept it in `tests/stored`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

use crate::support::{
    ADA, Install, PASSWORD, Page, Visitor, assert_has, mariadb, postgres, wait_for,
};

const TITLE: &str = "Emma’s \"Été\" \\ 本";

/// What browsers and mailboxes held when the database was saved.
#[derive(Deserialize)]
struct Held {
    cookies: BTreeMap<String, String>,
    confirm_account: String,
    confirm_subscription: String,
    reset_password: String,
}

/// A folder for each format version.
fn versions() -> Vec<PathBuf> {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/stored");
    let folders = fs::read_dir(stored).unwrap();
    let folders: Vec<_> = folders.map(|entry| entry.unwrap().path()).collect();
    assert!(!folders.is_empty());
    folders
}

fn confirm(visitor: &mut Visitor, link: &str) -> Page {
    if visitor.get(link).status == 200 {
        visitor.post(link, &[]);
    }
    visitor.get("/about")
}

fn assert_whole(install: &Install, held: &Path) {
    let held: Held = serde_json::from_slice(&fs::read(held).unwrap()).unwrap();
    let server = install.serve();
    let (mut ada, mut others) = (server.visitor(), server.visitor());

    ada.cookies = held.cookies;
    let list = ada.get("/books/list");
    list.css(".flash").contains("You are signed in.");
    list.css("tbody tr").count(6);
    let form = ada.get("/books/9780141439587/edit");
    form.css("input[name=title]").attr("value").is(TITLE);
    form.css("input[name=authors]")
        .attr("value")
        .is("Jane Austen");

    let news = install.smtp.wait_for(&format!("New on the shelf: {TITLE}"));
    assert_eq!(news.recipient, "bob@example.com");
    assert_has(&news.text, TITLE);
    assert_eq!(install.smtp.letters().len(), 1, "sent mail stays sent");

    let eager = [("email", "eager@example.com")];
    assert_eq!(others.post("/subscribe", &eager).status, 429);
    let page = confirm(&mut others, &held.confirm_subscription);
    page.css(".flash").contains("You are subscribed");
    let page = confirm(&mut others, &held.confirm_account);
    page.css(".flash").contains("Your address is confirmed");
    for email in [ADA, "dan@example.com"] {
        let fields = [("email", email), ("password", PASSWORD)];
        let answer = server.visitor().post("/accounts/sign_in", &fields);
        assert_eq!(answer.status, 303, "{email}");
    }

    // New rows take ids after the stored ones, and the stored subscriber is still one.
    assert_eq!(ada.add_book("0141439688", "Persuasion").status, 303);
    let told = |address| {
        let letters = install.smtp.letters().into_iter();
        let mut news = letters.filter(|letter| letter.subject.ends_with("Persuasion"));
        news.find(|letter| letter.recipient == address)
    };
    for address in ["bob@example.com", "carol@example.com"] {
        wait_for(address, || told(address));
    }
    assert_eq!(others.post(&news.link("Unsubscribe"), &[]).status, 200);

    others.post(&held.reset_password, &[("password", "another long phrase")]);
    let page = others.get("/about");
    page.css(".flash").contains("Your password is changed");
    server.stop();
    install.run("check");
}

fn assert_dumps_load(version: &Path, install: impl Fn() -> Install) {
    for source in ["sqlite", "postgres"] {
        let install = install();
        let dump = version.join(format!("{source}.toml"));
        fs::copy(dump, install.path("app/fixtures/old.toml")).unwrap();
        install.run("db reset --force");
        install.run("db load old --force");
        assert_whole(&install, &version.join(format!("{source}.json")));
    }
}

#[test]
fn a_released_sqlite_file_opens_whole() {
    for version in versions() {
        let install = Install::production().with("DATABASE_URL", "sqlite:old.db");
        fs::copy(version.join("sqlite.db"), install.path("app/old.db")).unwrap();
        assert_whole(&install, &version.join("sqlite.json"));
    }
}

#[test]
fn a_released_postgresql_database_opens_whole() {
    for version in versions() {
        let Some(cluster) = postgres() else { return };
        let restored = Command::new("psql")
            .args(["--no-psqlrc", "--set=ON_ERROR_STOP=1", "--file"])
            .arg(version.join("postgres.sql"))
            .arg(cluster.url())
            .output()
            .unwrap();
        assert!(restored.status.success(), "{restored:?}");
        let install = Install::production().with("DATABASE_URL", cluster.url());
        assert_whole(&install, &version.join("postgres.json"));
    }
}

#[test]
fn released_dumps_load_whole_into_sqlite() {
    for version in versions() {
        assert_dumps_load(&version, Install::production);
    }
}

#[test]
fn released_dumps_load_whole_into_postgresql() {
    let Some(cluster) = postgres() else { return };
    for version in versions() {
        assert_dumps_load(&version, || {
            Install::production().with("DATABASE_URL", cluster.url())
        });
    }
}

#[test]
fn released_dumps_load_whole_into_mariadb() {
    let Some(cluster) = mariadb() else { return };
    for version in versions() {
        assert_dumps_load(&version, || {
            Install::production().with("DATABASE_URL", cluster.url())
        });
    }
}
