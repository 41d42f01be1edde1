use std::{net::TcpListener, thread, time::Duration};

use oriel_db::{Db, Dialect, ErrorKind, Mode, Result, Sandbox, Settings};

use crate::support::{add, assert_says, create_numbers, numbers};

on_all!(
    runtimes_share_a_handle_and_may_end_before_it,
    an_exhausted_pool_says_so_and_recovers,
    a_closed_handle_refuses_work,
);

fn block_on<T>(future: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .unwrap()
        .block_on(future)
}

async fn read_then_write(db: &Db) -> Result<()> {
    db.transaction(async |tx| add(tx, numbers(tx).await?.len() as i64 + 1).await)
        .await
}

#[tokio::test(flavor = "multi_thread")]
async fn sixty_four_sqlite_transactions_that_read_then_write_all_commit() -> Result<()> {
    let sandbox = Sandbox::empty(Dialect::Sqlite).await?;
    create_numbers(&sandbox).await?;
    // The second handle shares no queue with the first, like another process.
    let handles = [sandbox.clone(), Db::open(sandbox.url())?];
    let tasks: Vec<_> = (0..64)
        .map(|n| {
            let db = handles[n % 2].clone();
            tokio::spawn(async move {
                match n % 4 {
                    0 => db.run(async |db| read_then_write(db).await).await,
                    _ => read_then_write(&db).await,
                }
            })
        })
        .collect();
    for task in tasks {
        task.await.unwrap()?;
    }
    assert_eq!(numbers(&sandbox).await?, Vec::from_iter(1..=64));
    Ok(())
}

#[tokio::test]
async fn a_transaction_that_waits_for_another_writer_gets_an_explanation() -> Result<()> {
    let db = Db::open_with(
        "sqlite::memory:",
        Settings::default().busy_timeout(Duration::from_millis(50)),
    )?;
    let other = db.clone();
    let write = async move { create_numbers(&other).await };
    let error = db
        .transaction(async |_| tokio::spawn(write).await.unwrap())
        .await
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unavailable);
    assert_says(&error, &["busy_timeout", "another task"]);
    Ok(())
}

#[tokio::test]
async fn an_in_memory_database_outlives_its_connections() -> Result<()> {
    let db = Db::open_with(
        "sqlite::memory:",
        Settings::default().ping_after_idle(Duration::ZERO),
    )?;
    create_numbers(&db).await?;
    add(&db, 1).await?;
    // A script closes every connection, the worst that idleness could do.
    db.script("SELECT 1").await?;
    assert_eq!(numbers(&db).await?, [1]);
    assert_says(
        &numbers(&Db::open("sqlite::memory:")?).await.unwrap_err(),
        &["no such table"],
    );
    Ok(())
}

#[test]
fn sqlite_is_created_on_first_use_with_safe_settings() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new folder/app.db");
    let db = Db::open(&format!("sqlite:{}", path.display()))?;
    assert!(!path.exists());
    let settings = "SELECT * FROM pragma_journal_mode, pragma_foreign_keys, pragma_synchronous";
    assert_eq!(
        block_on(db.query(settings).one::<(String, bool, u8)>())?,
        ("wal".into(), true, 2)
    );
    assert!(path.exists());
    Ok(())
}

async fn runtimes_share_a_handle_and_may_end_before_it(sandbox: &Sandbox) -> Result<()> {
    let db = Db::open_with(sandbox.url(), Settings::default().pool_size(1))?;
    create_numbers(sandbox).await?;
    for n in 1..=10 {
        thread::scope(|scope| scope.spawn(|| block_on(add(&db, n))).join().unwrap())?;
    }
    assert_eq!(numbers(&db).await?, Vec::from_iter(1..=10));
    Ok(())
}

async fn an_exhausted_pool_says_so_and_recovers(sandbox: &Sandbox) -> Result<()> {
    let settings = Settings::default()
        .pool_size(1)
        .acquire_timeout(Duration::from_secs(3));
    let db = Db::open_with(sandbox.url(), settings)?;
    create_numbers(sandbox).await?;
    let starved = db.run(async |_| {
        let other = db.clone();
        tokio::spawn(async move { numbers(&other).await })
            .await
            .unwrap()
    });
    assert_says(
        &starved.await.unwrap_err(),
        &["pool_size", "acquire_timeout"],
    );
    assert_eq!(numbers(&db).await?, [0; 0]);
    Ok(())
}

async fn a_closed_handle_refuses_work(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    db.close().await;
    assert_says(&numbers(db).await.unwrap_err(), &["closed"]);
    assert_says(&add(db, 1).await.unwrap_err(), &["closed"]);
    Ok(())
}

#[tokio::test]
async fn a_silent_server_times_out_and_the_password_is_not_shown() -> Result<()> {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = silent.local_addr().unwrap();
    let settings = Settings::default().acquire_timeout(Duration::from_millis(50));
    let db = Db::open_with(&format!("postgres://sam:hunter2@{address}/shop"), settings)?;
    let error = numbers(&db).await.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unavailable);
    assert_says(&error, &[&format!("{address}/shop"), "did not answer"]);
    assert!(!format!("{error} {error:?} {db} {db:?} {:?}", db.native_pool()).contains("hunter2"));
    Ok(())
}

#[test]
fn a_bad_url_is_refused_without_its_password() {
    for url in [
        "oracle://sam:hunter2@localhost/shop",
        "mysql://sam:12/hunter2@localhost/shop",
        "sam:hunter2@localhost/shop",
        "postgres:sam:hunter2@localhost/shop",
        "postgres://sam:hunter2@localhost:port/shop",
        "postgres://sam:12/hunter2@localhost/shop",
        "postgres://sam:p@ss/hunter2@localhost/shop",
        "sqlite:",
        "",
    ] {
        let error = Db::open(url).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Config, "{url}");
        assert!(!format!("{error:?}").contains("hunter2"), "{error}");
    }
}

#[test]
fn settings_are_read_from_a_table() {
    let read = |text| toml::from_str::<Settings>(text).map(|settings| format!("{settings:?}"));
    let expected = Settings::default()
        .pool_size(3)
        .mode(Mode::Fixup)
        .acquire_timeout(Duration::from_millis(500))
        .busy_timeout(Duration::from_secs(2));
    let text =
        "pool_size = 3\nmode = 'fixup'\nacquire_timeout_seconds = 0.5\nbusy_timeout_seconds = 2";
    assert_eq!(read(text).unwrap(), format!("{expected:?}"));
    for bad in [
        "pool_size = 0",
        "mode = 'pong'",
        "acquire_timeout_seconds = -1",
    ] {
        assert!(read(bad).is_err(), "{bad}");
    }
}
