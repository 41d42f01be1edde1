//! Backups by config alone, in a folder store.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use oriel_database::{Database, DbExt};
use oriel_db::Db;
use oriel_dispatch::{App, Application, Installer, Plugin, Shutdown};
use oriel_jobs::{JobQueue, Jobs};
use oriel_storage::{FileStore, Storage};
use oriel_view::Home;
use tempfile::TempDir;

const DAY: Duration = Duration::from_hours(24);

fn shop(home: &TempDir, schedule: &str) -> App {
    App::new(Home::new(home.path()))
        .variables([("ORIEL_ENV", "test")])
        .set("backups.schedule", schedule)
        .set("backups.keep", 2)
}

async fn start(app: App) -> Application {
    let app = app.build().unwrap();
    app.start().await.unwrap();
    app
}

async fn flush(app: &Application) -> Vec<String> {
    JobQueue::of(app).unwrap().flush().await.unwrap()
}

fn folder(home: &TempDir) -> PathBuf {
    home.path().join("var/storage/test/backups")
}

fn stored(home: &TempDir) -> Vec<String> {
    let entries = fs::read_dir(folder(home)).into_iter().flatten();
    let name = |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string();
    let mut names: Vec<_> = entries.map(name).map(Result::unwrap).collect();
    names.sort();
    names
}

#[tokio::test]
async fn the_last_few_are_kept_whichever_plugins_there_are_and_in_any_order() {
    let orders: [fn(App) -> App; 3] = [
        |app| app.plugin(Database::new()),
        |app| (app.plugin(Database::new()).plugin(Jobs::new())).plugin(Storage::new()),
        |app| (app.plugin(Storage::new()).plugin(Jobs::new())).plugin(Database::new()),
    ];
    for with_plugins in orders {
        let home = TempDir::new().unwrap();
        let app = start(with_plugins(shop(&home, "@daily"))).await;
        let strangers = ["by-hand.sqlite3", "staging-20200101T000000Z.sqlite3"];
        fs::create_dir_all(folder(&home)).unwrap();
        for name in strangers {
            fs::write(folder(&home).join(name), "").unwrap();
        }
        app.db().script("CREATE TABLE days (n)").await.unwrap();
        for day in 1..=4 {
            let insert = app.db().query("INSERT INTO days VALUES ($1)").bind(day);
            insert.execute().await.unwrap();
            app.advance_clock(DAY);
            assert_eq!(flush(&app).await, [""; 0]);
        }
        if let Ok(files) = FileStore::of(&app) {
            assert_eq!(files.sweep().await.unwrap(), 0);
        }

        let names = stored(&home);
        assert_eq!(
            (names.len(), &names[..2]),
            (4, &strangers.map(String::from)[..])
        );
        for (name, days) in names[2..].iter().zip([3, 4]) {
            let url = format!("sqlite:{}?mode=ro", folder(&home).join(name).display());
            let backup = Db::open(&url).unwrap();
            let count = backup.query("SELECT count(*) FROM days").one::<i64>();
            assert_eq!(count.await.unwrap(), days);
        }
    }
}

#[tokio::test]
async fn the_server_takes_them_without_the_jobs_plugin() {
    let home = TempDir::new().unwrap();
    let app = start(shop(&home, "* * * * * *").plugin(Database::new())).await;
    let (shutdown, stop) = Shutdown::new();
    let watch = async {
        while !stored(&home).iter().any(|name| name.ends_with(".sqlite3")) {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
        stop();
    };
    let both = async { tokio::join!(app.work(shutdown), watch) };
    let patience = Duration::from_secs(120);
    assert!(tokio::time::timeout(patience, both).await.is_ok());
}

#[tokio::test]
async fn a_job_that_comes_back_with_its_backup_takes_no_other() {
    let home = TempDir::new().unwrap();
    let app = start(shop(&home, "0 0 1 1 *").plugin(Database::new())).await;
    app.advance_clock(366 * DAY);
    flush(&app).await;
    let first = stored(&home);

    // As the job stands in the backup, with a moment's grace for a slow machine.
    let unfinish = "UPDATE oriel_jobs SET state = 'queued', queued_at = queued_at - 60000";
    assert_eq!(app.db().query(unfinish).execute().await.unwrap(), 1);
    app.advance_clock(Duration::from_secs(5));
    flush(&app).await;
    assert_eq!((first.len(), stored(&home)), (1, first));
}

#[tokio::test]
async fn a_failed_backup_is_reported_and_removes_none() {
    let home = TempDir::new().unwrap();
    let app = shop(&home, "@daily").set("backups.url", "sqlite:gone.db");
    let app = start(app.plugin(Database::new())).await;
    fs::create_dir_all(folder(&home)).unwrap();
    for day in 1..=3 {
        let name = format!("test-2020010{day}T000000Z.sqlite3");
        fs::write(folder(&home).join(name), "").unwrap();
    }
    app.advance_clock(DAY);
    let failures = flush(&app).await;
    assert!(failures[0].contains("gone.db"), "{failures:?}");
    assert_eq!(stored(&home).len(), 3);
}

#[tokio::test]
async fn bad_settings_are_named() {
    let home = TempDir::new().unwrap();
    let nightly = || shop(&home, "every night").plugin(Database::new());
    let fault = "backups.schedule: the schedule `every night`";
    let refusal = nightly().build().unwrap().start().await.unwrap_err();
    assert!(refusal.to_string().contains(fault), "{refusal}");
    let faults = nightly().check().await;
    assert!(faults[0].to_string().contains(fault), "{faults:?}");

    let none = nightly().set("backups.keep", 0).build().unwrap_err();
    assert!(none.to_string().contains("keep"), "{none}");
}

#[tokio::test]
async fn an_application_keeps_its_own_keys_in_the_section() {
    struct Own;

    impl Plugin for Own {
        fn install(&mut self, app: &mut Installer) -> oriel_dispatch::Result {
            let mut settings = BTreeMap::<String, String>::new();
            app.config().apply("backups", &mut settings)?;
            assert_eq!(settings["folder"], "vault");
            Ok(())
        }
    }

    let home = TempDir::new().unwrap();
    let with_folder = || {
        shop(&home, "")
            .set("backups.folder", "vault")
            .plugin(Database::new())
    };
    with_folder().plugin(Own).build().unwrap();
    let error = with_folder().build().unwrap_err().to_string();
    assert!(
        error.contains("unknown config key `backups.folder`"),
        "{error}"
    );
}
