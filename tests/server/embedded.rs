//! The program as it is deployed: alone, with its files inside it. `make test` builds it so.

use std::fs;

use crate::support::{Install, assert_has};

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
