use std::{
    fs,
    os::unix::fs::MetadataExt,
    path::Path,
    process::Command,
    time::{Duration, Instant},
};

use oriel_db::{AssertSqlSafe, Cluster, Db, Dialect, Result, Sandbox, Settings};

use crate::tools::require;

/// Makes a test on each database from every function that takes an empty sandbox.
macro_rules! on_all {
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

            #[cfg(feature = "mysql")]
            #[tokio::test]
            async fn mysql() -> Result<()> {
                $crate::support::on(Dialect::MySql, super::$name).await
            }
        }
    )+};
}

pub(crate) async fn on(
    dialect: Dialect,
    test: impl AsyncFnOnce(&Sandbox) -> Result<()>,
) -> Result<()> {
    if !require(dialect, Sandbox::is_available(dialect)) {
        return Ok(());
    }
    test(&Sandbox::empty(dialect).await?).await
}

/// Standard SQL, with MySQL's words where it has others.
pub(crate) fn spelled(db: &Db, sql: &str) -> AssertSqlSafe<String> {
    let words = [
        ("BYTEA", "BLOB"),
        ("TIMESTAMPTZ", "DATETIME(6)"),
        ("UUID", "CHAR(36)"),
        ("JSONB", "JSON"),
        ("DEFAULT VALUES", "VALUES ()"),
        ("AS DOUBLE PRECISION", "AS DOUBLE"),
        ("AS NUMERIC", "AS DECIMAL"),
    ];
    let words = words.iter().filter(|_| db.dialect() == Dialect::MySql);
    AssertSqlSafe(words.fold(sql.into(), |sql: String, (from, to)| sql.replace(from, to)))
}

/// Runs on PostgreSQL alone, with the table `numbers`.
pub(crate) async fn on_postgres(test: impl AsyncFnOnce(&Sandbox) -> Result<()>) -> Result<()> {
    on(Dialect::Postgres, async |db| {
        create_numbers(db).await?;
        test(db).await
    })
    .await
}

pub(crate) async fn end_other_backends(admin: &Db) -> Result<()> {
    let end = "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity
               WHERE datname = current_database() AND pid <> pg_backend_pid()
                 AND backend_type = 'client backend'";
    admin.query(end).execute().await.map(drop)
}

/// Settings that do not depend on the speed of the machine.
pub(crate) fn patient() -> Settings {
    Settings::default().acquire_timeout(Duration::from_secs(120))
}

/// How many statements on this database wait for a lock.
pub(crate) async fn blocked(admin: &Db) -> i64 {
    let sql = "SELECT count(*) FROM pg_stat_activity
               WHERE datname = current_database() AND wait_event_type = 'Lock'";
    admin.query(sql).one().await.unwrap()
}

/// Whether a test that needs a server of its own must be skipped.
pub(crate) fn no_cluster() -> bool {
    !require("PostgreSQL", Cluster::is_installed())
}

/// Whether a test that needs a server of its own and these programs must be skipped.
pub(crate) fn no_cluster_with(programs: &[&str]) -> bool {
    let lacks = |name: &&str| !require(name, Command::new(name).arg("--help").output().is_ok());
    no_cluster() || programs.iter().any(lacks)
}

/// Runs a program that must succeed.
#[track_caller]
pub(crate) fn run(command: &mut Command) {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
}

/// Gives a folder's contents to the user that the cluster runs as.
pub(crate) async fn hand_over(folder: &Path, cluster: &Db) -> Result<()> {
    let data: String = cluster.query("SHOW data_directory").one().await?;
    let owner = fs::metadata(data).unwrap().uid().to_string();
    run(Command::new("chown").args(["-R", &owner]).arg(folder));
    Ok(())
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
