//! What only MySQL gets wrong, or does its own way.

use std::time::Duration;

use chrono::{DateTime, Utc};
use oriel_db::{
    AssertSqlSafe, Cluster, Db, Decimal, Dialect, ErrorKind, Fixtures, MigrationState, Migrations,
    Mode, Result, Sandbox,
};
use tokio::sync::Barrier;

use crate::portable::assert_keys_are_exact;
use crate::support::{add, assert_says, create_numbers, eventually, numbers, on, patient};
use crate::tools::require;

/// Makes a test from every function that takes a sandbox with the table `numbers`.
macro_rules! on_mysql {
    ($($name:ident),+ $(,)?) => {$(
        mod $name {
            #[tokio::test]
            async fn mysql() -> oriel_db::Result<()> {
                super::on(oriel_db::Dialect::MySql, async |db| {
                    super::create_numbers(db).await?;
                    super::$name(db).await
                })
                .await
            }
        }
    )+};
}

on_mysql!(
    a_change_of_schema_cannot_commit_a_transaction,
    a_migration_that_fails_half_way_is_recorded_and_resumed,
    a_routine_keeps_its_semicolons,
    a_first_install_makes_the_database_exact,
    a_deadlock_is_a_conflict_that_no_savepoint_survives,
    a_single_statement_that_loses_a_deadlock_is_sent_again,
    a_cancelled_write_is_stopped_and_never_commits,
    each_mode_meets_a_dead_connection_in_its_way,
    what_does_not_fit_is_refused,
    its_own_types_are_read,
    emptying_a_table_for_fixtures_cascades,
);

fn app(files: &[(&str, &str)]) -> Migrations {
    Migrations::new("app", files.iter().copied()).unwrap()
}

/// How many statements on this database have started with these words and not ended.
async fn running(admin: &Db, start: &str) -> i64 {
    let sql = "SELECT count(*) FROM information_schema.processlist
               WHERE db = database() AND info LIKE $1 || '%'";
    admin.query(sql).bind(start).one().await.unwrap()
}

async fn a_change_of_schema_cannot_commit_a_transaction(db: &Sandbox) -> Result<()> {
    for sql in [
        "CREATE TABLE t (a INT)",
        "truncate numbers",
        "/*!40000 DROP TABLE numbers */",
    ] {
        let as_query = db.transaction(async |tx| {
            add(tx, 1).await?;
            tx.query(sql).execute().await
        });
        assert_says(&as_query.await.unwrap_err(), &["would commit"]);
        let as_script = db.transaction(async |tx| add(tx, 1).await.and(tx.script(sql).await));
        assert_says(&as_script.await.unwrap_err(), &["would commit"]);
    }
    db.transaction(async |tx| tx.script("CREATE TEMPORARY TABLE t (a INT)").await)
        .await?;
    assert_eq!(numbers(db).await?, [0; 0]);
    Ok(())
}

async fn a_migration_that_fails_half_way_is_recorded_and_resumed(db: &Sandbox) -> Result<()> {
    let fixtures = Fixtures::new([("default.toml", "[[numbers]]\nn = 7")])?;
    let first = app(&[("1_two.sql", "-- Two.\nCREATE TABEL a (n INT)")]);
    assert_says(
        &first.install(db, &fixtures).await.unwrap_err(),
        &["1_two.sql", "line 2", "still pending"],
    );

    let sql = "CREATE TABLE a (n INT); # one; of two\nCREATE TABEL b (n INT);";
    let broken = app(&[("1_two.sql", sql)]);
    let advice = [
        "1_two.sql",
        "cannot roll back",
        "statement 2 of 2 (line 2)",
        "--resume",
    ];
    assert_says(&broken.install(db, &fixtures).await.unwrap_err(), &advice);
    let status = broken.status(db).await?;
    assert_eq!(status.entries()[0].state, MigrationState::Unfinished);
    assert_says(&status, &advice);

    let mended = app(&[("1_two.sql", &sql.replace("TABEL", "TABLE"))]);
    let changes = mended.resume(db, &fixtures, false).await?;
    assert_eq!(
        changes.to_string(),
        "applied app/1_two\nloaded `default`: 1 row in 1 table"
    );
    assert!(!mended.install(db, &fixtures).await?.first_install);
    Ok(())
}

async fn a_routine_keeps_its_semicolons(db: &Sandbox) -> Result<()> {
    let sql = "CREATE TRIGGER doubled BEFORE INSERT ON numbers FOR EACH ROW BEGIN
                   IF NEW.n > 1 THEN BEGIN SET NEW.n = CASE WHEN TRUE THEN NEW.n * 2 END; END; END IF;
               END;
               INSERT INTO numbers VALUES (1), (3--1)";
    app(&[("1_trigger.sql", sql)]).migrate(db).await?;
    assert_eq!(numbers(db).await?, [1, 8]);
    Ok(())
}

async fn a_first_install_makes_the_database_exact(db: &Sandbox) -> Result<()> {
    db.script("DROP TABLE numbers; ALTER DATABASE COLLATE latin1_swedish_ci")
        .await?;
    let words = "CREATE TABLE words (word VARCHAR(9) PRIMARY KEY)";
    app(&[("1_words.sql", words)]).migrate(db).await?;
    assert_keys_are_exact(db).await
}

const TWO_ROWS: &str =
    "CREATE TABLE t (id INT PRIMARY KEY, n INT); INSERT INTO t VALUES (1, 0), (2, 0)";

async fn bump(db: &Db, id: i64) -> Result<()> {
    let update = db.query("UPDATE t SET n = n + 1 WHERE id = $1");
    update.bind(id).execute().await.map(drop)
}

async fn a_deadlock_is_a_conflict_that_no_savepoint_survives(db: &Sandbox) -> Result<()> {
    db.script(TWO_ROWS).await?;
    let both_hold_one = Barrier::new(2);
    let cross = async |own, other| {
        db.transaction(async |tx| {
            bump(tx, own).await?;
            both_hold_one.wait().await;
            let _ = tx.savepoint(async |tx| bump(tx, other).await).await;
            add(tx, own).await
        })
        .await
    };
    let (winner, error) = match tokio::join!(cross(1, 2), cross(2, 1)) {
        (Ok(()), Err(error)) => (1, error),
        (Err(error), Ok(())) => (2, error),
        other => panic!("{other:?}"),
    };
    assert_eq!(error.kind(), ErrorKind::Conflict);
    assert_eq!(numbers(db).await?, [winner]);
    assert_eq!(db.query("SELECT n FROM t").all::<i64>().await?, [1, 1]);
    Ok(())
}

async fn a_single_statement_that_loses_a_deadlock_is_sent_again(db: &Sandbox) -> Result<()> {
    db.script(TWO_ROWS).await?;
    let other = Db::open_with(db.url(), patient())?;
    let single = db.transaction(async |tx| {
        // The server sacrifices the one that has done less.
        tx.query("INSERT INTO numbers SELECT seq FROM seq_1_to_50")
            .execute()
            .await?;
        bump(tx, 2).await?;
        let all = other.clone();
        let single =
            tokio::spawn(async move { all.query("UPDATE t SET n = n + 10").execute().await });
        let is_held =
            "SELECT count(*) FROM (SELECT id FROM t WHERE id = 1 FOR UPDATE SKIP LOCKED) f";
        eventually("it holds the first row", async || {
            other.query(is_held).one::<i64>().await.unwrap() == 0
        })
        .await;
        bump(tx, 1).await.map(|()| single)
    });
    assert_eq!(single.await?.await.unwrap()?, 2);
    assert_eq!(db.query("SELECT n FROM t").all::<i64>().await?, [11, 11]);
    Ok(())
}

async fn a_cancelled_write_is_stopped_and_never_commits(admin: &Sandbox) -> Result<()> {
    admin.script(TWO_ROWS).await?;
    let db = Db::open_with(admin.url(), patient().pool_size(1))?;
    admin
        .transaction(async |tx| {
            bump(tx, 1).await?;
            tokio::select! {
                done = bump(&db, 1) => panic!("{done:?}"),
                () = eventually("it waits", async || running(tx, "UPDATE").await == 1) => {}
            }
            // The one slot is free again only once the statement has gone.
            assert_eq!(running(&db, "UPDATE").await, 0);
            Result::Ok(())
        })
        .await?;
    assert_eq!(admin.query("SELECT sum(n) FROM t").one::<i64>().await?, 1);
    Ok(())
}

async fn each_mode_meets_a_dead_connection_in_its_way(admin: &Sandbox) -> Result<()> {
    let never = Duration::from_secs(3600);
    for (mode, idle, survives) in [
        (Mode::NoPing, never, false),
        (Mode::NoPing, Duration::ZERO, true),
        (Mode::Ping, never, true),
        (Mode::Fixup, never, true),
    ] {
        let db = Db::open_with(admin.url(), patient().mode(mode).ping_after_idle(idle))?;
        let id: i64 = db.query("SELECT connection_id()").one().await?;
        admin
            .query(AssertSqlSafe(format!("KILL {id}")))
            .execute()
            .await?;
        let left = "SELECT count(*) FROM information_schema.processlist WHERE id = $1";
        eventually("it has gone", async || {
            admin.query(left).bind(id).one::<i64>().await.unwrap() == 0
        })
        .await;
        let first = numbers(&db).await.map_err(|error| error.kind());
        assert_eq!(
            first.err(),
            (!survives).then_some(ErrorKind::Unavailable),
            "{mode:?}"
        );
        numbers(&db).await?;
    }
    Ok(())
}

async fn what_does_not_fit_is_refused(db: &Sandbox) -> Result<()> {
    db.script("CREATE TABLE t (a VARCHAR(2) UNIQUE, b TINYINT, c DATE, d LONGBLOB)")
        .await?;
    for query in [
        db.query("INSERT INTO t (a) VALUES ($1)").bind("abc"),
        db.query("INSERT INTO t (b) VALUES ($1)").bind(300),
        db.query("INSERT INTO t (b) VALUES ($1)").bind("x"),
        db.query("INSERT INTO t (b) VALUES ($1)").bind(f64::NAN),
        db.query("INSERT INTO t (c) VALUES ('0000-00-00')"),
        db.query("INSERT INTO t (d) VALUES ($1)").bind(vec![1_i64]),
    ] {
        assert_eq!(
            query.execute().await.unwrap_err().kind(),
            ErrorKind::InvalidValue
        );
    }
    let most: usize = db.query("SELECT @@max_allowed_packet").one().await?;
    let large = db
        .query("INSERT INTO t (d) VALUES ($1)")
        .bind(vec![0_u8; most]);
    assert_says(&large.execute().await.unwrap_err(), &["max_allowed_packet"]);

    let twice = db.query("INSERT INTO t (a) VALUES ($1), ($1)").bind("§§");
    let error = twice.execute().await.unwrap_err();
    assert_eq!(error.columns(), ["a"]);
    assert!(!error.to_string().contains('§'), "{error}");
    Ok(())
}

async fn its_own_types_are_read(db: &Sandbox) -> Result<()> {
    db.script(
        "CREATE TABLE t (a BIGINT UNSIGNED, b TINYINT UNSIGNED, c ENUM('x'), d BIT(2), e FLOAT,
                         f VARBINARY(2), g YEAR, h TIME);
         INSERT INTO t VALUES (18446744073709551615, 200, 'x', 2, 0.5, x'00ff', 2026, '12:30')",
    )
    .await?;
    let folder = tempfile::tempdir().unwrap();
    Fixtures::dump(db, &folder, "all").await?;
    Fixtures::from_dir(&folder)?.load(db, "all").await?;
    let row: (Decimal, u8, String, u8, f32, Vec<u8>, u16, String) = db
        .query("SELECT a, b, c, d, e, f, g, CAST(h AS CHAR) FROM t")
        .one()
        .await?;
    assert_eq!(
        row,
        (
            u64::MAX.into(),
            200,
            "x".into(),
            2,
            0.5,
            vec![0, 255],
            2026,
            "12:30:00".into()
        )
    );
    let time = db.query("SELECT h FROM t").one::<String>().await;
    assert_says(&time.unwrap_err(), &["`h`", "CAST"]);
    Ok(())
}

async fn emptying_a_table_for_fixtures_cascades(db: &Sandbox) -> Result<()> {
    db.script(
        "CREATE TABLE p (id INT AUTO_INCREMENT PRIMARY KEY); INSERT INTO p VALUES (1);
         CREATE TABLE c (p INT REFERENCES p (id) ON DELETE CASCADE); INSERT INTO c VALUES (1)",
    )
    .await?;
    Fixtures::new([("set.toml", "p = [{ id = 0 }]")])?
        .load(db, "set")
        .await?;
    let left = "SELECT id, (SELECT count(*) FROM c) FROM p";
    assert_eq!(db.query(left).all::<(i64, i64)>().await?, [(0, 0)]);
    Ok(())
}

#[tokio::test]
async fn a_kept_server_outlasts_a_restart_and_its_own_settings_change_nothing() -> Result<()> {
    if !require("MariaDB", Cluster::is_installed_for(Dialect::MySql)) {
        return Ok(());
    }
    struct Kept(Cluster);
    impl Drop for Kept {
        fn drop(&mut self) {
            self.0.stop().unwrap();
        }
    }
    let folder = tempfile::TempDir::with_prefix("oriel it's ").unwrap();
    let kept = Kept(Cluster::kept_for(Dialect::MySql, &folder)?);
    let db = Db::open_with(&kept.0.url(), patient().ping_after_idle(Duration::ZERO))?;
    db.script("CREATE TABLE t (at TIMESTAMP DEFAULT CURRENT_TIMESTAMP)")
        .await?;

    kept.0.stop()?;
    let down = db.query("SELECT 1").execute().await.unwrap_err();
    assert_eq!(down.kind(), ErrorKind::Unavailable);
    assert_eq!(
        Cluster::kept_for(Dialect::MySql, &folder)?.url(),
        kept.0.url()
    );

    let odd = "SET GLOBAL time_zone = '+09:00', GLOBAL wait_timeout = 1, GLOBAL sql_mode = '',
                   GLOBAL autocommit = 0";
    db.script(odd).await?;
    let trusting = Db::open_with(&kept.0.url(), patient().ping_after_idle(Duration::MAX))?;
    let before = Utc::now().timestamp();
    trusting.query("INSERT INTO t VALUES ()").execute().await?;
    let at: DateTime<Utc> = db.query("SELECT at FROM t").one().await?;
    assert!(
        (before..=Utc::now().timestamp()).contains(&at.timestamp()),
        "{at}"
    );
    tokio::time::sleep(Duration::from_millis(1500)).await;
    assert_eq!(
        trusting
            .query("SELECT at FROM t")
            .one::<DateTime<Utc>>()
            .await?,
        at
    );
    Ok(())
}
