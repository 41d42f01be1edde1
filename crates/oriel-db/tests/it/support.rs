use std::{
    env,
    io::{Write, stderr},
    time::{Duration, Instant},
};

use oriel_db::{Cluster, Db, Dialect, Result, Sandbox};

/// Makes a test on each database from every function that takes an empty sandbox.
macro_rules! on_both {
    ($($name:ident),+ $(,)?) => {$(
        mod $name {
            use oriel_db::{Dialect, Result};

            #[tokio::test]
            async fn sqlite() -> Result<()> {
                $crate::support::on(Dialect::Sqlite, super::$name).await
            }

            #[tokio::test]
            async fn postgres() -> Result<()> {
                $crate::support::on(Dialect::Postgres, super::$name).await
            }
        }
    )+};
}

pub(crate) async fn on(
    dialect: Dialect,
    test: impl AsyncFnOnce(&Sandbox) -> Result<()>,
) -> Result<()> {
    if skips(Sandbox::is_available(dialect)) {
        return Ok(());
    }
    test(&Sandbox::empty(dialect).await?).await
}

/// Whether a test that needs a server of its own must be skipped.
pub(crate) fn no_cluster() -> bool {
    skips(Cluster::is_installed())
}

fn skips(available: bool) -> bool {
    if !available {
        assert!(env::var_os("CI").is_none(), "CI must install PostgreSQL");
        let test = std::thread::current();
        let name = test.name().unwrap_or("a test");
        // Unlike `eprintln!`, this is not captured.
        let _ = writeln!(stderr(), "SKIPPED: {name}: PostgreSQL is not installed");
    }
    !available
}

pub(crate) async fn create_numbers(db: &Db) -> Result<()> {
    db.script("CREATE TABLE numbers (n INTEGER NOT NULL, CONSTRAINT positive CHECK (n > 0))")
        .await
}

pub(crate) async fn add(db: &Db, n: i64) -> Result<()> {
    db.query("INSERT INTO numbers VALUES ($1)")
        .bind(n)
        .execute()
        .await
        .map(drop)
}

pub(crate) async fn numbers(db: &Db) -> Result<Vec<i64>> {
    db.query("SELECT n FROM numbers ORDER BY n").all().await
}

pub(crate) async fn eventually(what: &str, mut holds: impl AsyncFnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !holds().await {
        assert!(Instant::now() < deadline, "gave up waiting until {what}");
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
}

#[track_caller]
pub(crate) fn assert_says(error: &impl ToString, words: &[&str]) {
    let message = error.to_string();
    assert!(
        words.iter().all(|word| message.contains(word)),
        "{words:?} not all in: {message}"
    );
}
