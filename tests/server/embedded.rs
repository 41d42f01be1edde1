//! The program as it is deployed: alone, with its files inside it. `make test` builds it so.

use std::fs;
use std::net::TcpListener;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;

use crate::support::{ADA, Chromium, Install, PASSWORD, Pebble, assert_has};

fn alone() -> Install {
    let install = Install::production().with("ORIEL_HOME", "");
    for folder in ["app", "content", "docs", "templates"] {
        fs::remove_dir_all(install.path(folder)).unwrap();
    }
    install
}

#[test]
fn it_migrates_serves_every_view_and_mails_from_an_empty_folder() {
    let install = alone();
    let server = install.serve();
    assert!(install.path("var/production.sqlite3").is_file());
    let mut ada = server.visitor().join(&install.smtp);
    assert_eq!(ada.add_book("0141439580", "Emma").status, 303);
    for (path, text) in [
        ("/", "Oriel"),
        ("/books/list", "Emma"),
        ("/books/feed.atom", "Emma"),
        ("/about", "Emma"),
        ("/docs/deployment/", "Deployment"),
        ("/blog/", "The Bookshelf blog"),
    ] {
        let page = ada.get(path);
        assert_eq!(page.status, 200, "{path}");
        assert_has(&page.body, text);
    }
    let stylesheet = ada.get("/").css("link[rel=stylesheet]").nth(0).attr("href");
    let stylesheet = ada.get(stylesheet.text());
    assert_eq!(stylesheet.body, include_str!("../../app/static/site.css"));
}

#[test]
fn its_commands_need_no_files() {
    let install = alone();
    install.run("db migrate");
    assert_has(&install.run("db load --force"), "loaded `default`");
    assert_has(&install.run("check"), "no faults found");
    install.run("export --out public");
    for file in ["books/list/index.html", "docs/request.svg", "favicon.ico"] {
        assert!(install.path("public").join(file).is_file(), "{file}");
    }
}

#[test]
fn only_config_on_disk_is_laid_over_the_embedded_files() {
    let install = alone();
    for (file, text) in [
        ("config/app.toml", "[server]\nprefix = \"/shelf\"\n"),
        ("static/site.css", "/* from disk */"),
    ] {
        fs::create_dir(install.path(file).parent().unwrap()).unwrap();
        fs::write(install.path(file), text).unwrap();
    }
    let server = install.serve();
    let stylesheet = server.visitor().get("/shelf/static/site.css");
    assert_eq!(stylesheet.body, include_str!("../../app/static/site.css"));
}

#[test]
fn it_gets_its_certificate_renews_and_restarts_under_load_and_comes_back_from_a_backup() {
    let socket = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = socket.local_addr().unwrap();
    let (Some(pebble), Some(browser)) = (Pebble::start(address.port(), 30), Chromium::start())
    else {
        return;
    };
    let url = format!("https://{address}");
    let install = pebble.serves(alone(), &url);
    let server = install.serve_on(&socket);
    server.process.logs("got a certificate", 1);

    let (is_over, rounds) = (AtomicBool::new(false), AtomicUsize::new(0));
    let load = |version: &str| {
        let pages = format!("{url}/books/list?round=[1-10]");
        while !is_over.load(SeqCst) {
            let pages = pebble.curl(&[version, &pages]).unwrap();
            assert_eq!(pages.matches("</html>").count(), 10);
            rounds.fetch_add(1, SeqCst);
        }
    };
    let add_book = |isbn, title| {
        browser.open(&format!("{url}/books/new"));
        browser.fill("ISBN", isbn);
        browser.fill("Title", title);
        browser.fill("Authors", "Jane Austen");
        browser.submit();
        browser.sees("All books");
    };
    let server = thread::scope(|scope| {
        let _ends_load = Sets(&is_over);
        for version in ["--http2", "--http1.1"] {
            scope.spawn(move || load(version));
        }
        let enter = || {
            browser.fill("Email address", ADA);
            browser.fill("Password", PASSWORD);
            browser.submit();
        };
        browser.open(&format!("{url}/accounts/sign_up"));
        enter();
        browser.open(
            &install
                .smtp
                .wait_for("Confirm your account")
                .link("Confirm my account"),
        );
        browser.submit();
        browser.sees("Your address is confirmed");
        enter();
        browser.sees("You are signed in");
        let protocol = "return performance.getEntriesByType('navigation')[0].nextHopProtocol";
        assert_eq!(browser.run(protocol), "h2");
        add_book("0141439580", "Emma");

        install.run("db backup backup.sqlite3");
        server.process.logs("got a certificate", 2);
        browser.open(&format!("{url}/books/list"));
        server.stop();
        let server = install.serve_on(&socket);
        add_book("0141439688", "Persuasion");
        server
    });
    assert!(rounds.load(SeqCst) > 0);

    server.stop();
    install.run("db restore backup.sqlite3 --force");
    let _server = install.serve_on(&socket);
    browser.open(&format!("{url}/books/list"));
    browser.sees("Emma");
    browser.sees("Sign out");
    let list = pebble.curl(&[&format!("{url}/books/list")]).unwrap();
    assert!(!list.contains("Persuasion"));
}

/// Sets a flag when dropped, so that a failure too lets the threads end.
struct Sets<'a>(&'a AtomicBool);

impl Drop for Sets<'_> {
    fn drop(&mut self) {
        self.0.store(true, SeqCst);
    }
}
