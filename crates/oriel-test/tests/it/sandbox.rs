use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use oriel::db::{Dialect, Sandbox};
use oriel::prelude::*;
use oriel::view::Home;
use oriel::{Application, Installer, Plugin};
use oriel_test::Client;

use crate::support::fails;

fn shop(home: Home) -> App {
    async fn add(c: &mut Context) -> Result {
        c.db()
            .query("INSERT INTO books VALUES ('Persuasion')")
            .execute()
            .await?;
        c.send(Format::TEXT, "added")
    }
    let home = home.embedding(&[
        (
            "migrations/1_books.sql",
            b"CREATE TABLE books (title VARCHAR(99) PRIMARY KEY);",
        ),
        ("fixtures/default.toml", b"[[books]]\ntitle = 'Emma'"),
    ]);
    (oriel::app_at(home).plugin(Database::new()))
        .controller(Controller::root().action(post("add", add)))
}

fn titles(client: &Client) -> Vec<String> {
    let query = client.db().query("SELECT title FROM books ORDER BY title");
    client.run(query.all()).unwrap()
}

#[test]
fn each_client_has_its_own_migrated_and_populated_database() {
    let [one, other] = [(); 2].map(|()| Client::new(shop(Home::default())));
    one.request("POST", "/add").send().assert_status(200);
    assert_eq!(titles(&one.another_visitor()), ["Emma", "Persuasion"]);
    assert_eq!(titles(&other), ["Emma"]);
    assert_eq!(one.db().dialect(), Sandbox::chosen_dialect().unwrap());
}

#[test]
fn a_sqlite_database_is_gone_after_its_last_visitor() {
    let client = Client::new(shop(Home::default()));
    if client.db().dialect() != Dialect::Sqlite {
        return;
    }
    let query = client
        .db()
        .query("SELECT file FROM pragma_database_list WHERE name = 'main'");
    let file: String = client.run(query.one()).unwrap();
    let last = client.another_visitor();
    drop(client);
    assert!(fs::exists(&file).unwrap());
    drop(last);
    assert!(!fs::exists(&file).unwrap());
}

#[test]
fn the_configured_database_and_the_home_are_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let app = shop(Home::default())
        .variables([("ORIEL_HOME", folder.path().to_str().unwrap())])
        .variables([("ORIEL_ENV", "production")])
        .set("database.url", "sqlite:real.db");
    let client = Client::new(app);
    assert!(client.application().environment().is_test());
    assert_eq!(titles(&client), ["Emma"]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn the_variables_of_the_process_are_not_seen() {
    const THIS: &str = "sandbox::the_variables_of_the_process_are_not_seen";
    const BASE: &str = "https://elsewhere.example";
    if std::env::var("BASE_URL").is_ok_and(|base| base == BASE) {
        let client = Client::new(App::new(Home::default()));
        return println!("base {}", client.application().views().urls().base());
    }
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    again
        .args([THIS, "--exact", "--nocapture"])
        .env("BASE_URL", BASE);
    let output = String::from_utf8(again.output().unwrap().stdout).unwrap();
    assert!(output.contains("base http://127.0.0.1:3000\n"), "{output}");
}

#[test]
fn plugins_are_stopped_when_the_client_goes() {
    struct Lamp(Arc<AtomicBool>);
    impl Plugin for Lamp {
        fn install(&mut self, _: &mut Installer) -> Result {
            Ok(())
        }
        async fn start(&self, _: &Application) -> Result {
            self.0.store(true, Relaxed);
            Ok(())
        }
        async fn stop(&self, _: &Application) {
            self.0.store(false, Relaxed);
        }
    }
    let is_on = Arc::new(AtomicBool::new(false));
    let client = Client::new(App::new(Home::default()).plugin(Lamp(Arc::clone(&is_on))));
    assert!(is_on.load(Relaxed));
    drop(client);
    assert!(!is_on.load(Relaxed));
}

#[test]
fn an_application_that_cannot_run_fails_the_test_and_says_why() {
    let bare = || App::new(Home::default());
    let broken = Home::default().embedding(&[("migrations/1_bad.sql", b"CREATE TABEL x;")]);
    fails(
        || Client::new(App::new(broken).plugin(Database::new())),
        &["does not start", "bad"],
    );
    fails(
        || Client::new(bare().set("server.prot", 1)),
        &["does not build", "server.prot"],
    );
    let client = Client::new(bare());
    fails(|| _ = client.db(), &["the app has no"]);
    fails(
        || client.run(async { Client::new(bare()) }),
        &["plain `#[test]`"],
    );
}

#[test]
fn the_configured_store_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let real = format!("file:{}", folder.path().display());
    let app = shop(Home::default()).plugin(Storage::new());
    let client = Client::new(
        app.set("storage.url", &real)
            .variables([("STORAGE_URL", real)]),
    );
    let files = oriel::storage::FileStore::of(client.application()).unwrap();
    let image = client.run(files.add_image("a.png", oriel_test::png(3, 2)));
    assert_eq!(image.unwrap().content_type(), "image/png");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
