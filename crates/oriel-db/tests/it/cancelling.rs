//! Work whose caller has gone.

use std::time::Duration;

use futures_util::future::join_all;
use oriel_db::{Db, Dialect, Result, Sandbox};
use tokio::time::{sleep, timeout};

use crate::support::{add, blocked, create_numbers, eventually, numbers, on_postgres, patient};

#[tokio::test]
async fn timed_out_statements_are_cancelled_and_the_pool_bounds_the_backends() -> Result<()> {
    on_postgres(async |admin| {
        let db = Db::open_with(admin.url(), patient().pool_size(3))?;
        let locker = Db::open_with(admin.url(), patient())?;
        let while_locked = async |tx: &Db| -> Result<()> {
            tx.query("LOCK numbers").execute().await?;
            for wave in 0..4 {
                let requests = join_all((1..=3).map(async |n| match (n + wave) % 3 {
                    0 => numbers(&db).await.map(drop),
                    1 => add(&db, n).await,
                    _ => db.transaction(async |tx| add(tx, n).await).await,
                }));
                let since = admin
                    .query("SELECT now()")
                    .one::<chrono::DateTime<chrono::Utc>>()
                    .await?;
                let all_wait = eventually("three new statements wait", async || {
                    let sql = "SELECT count(*), count(*) FILTER (WHERE query_start > $1)
                               FROM pg_stat_activity
                               WHERE datname = current_database() AND wait_event_type = 'Lock'";
                    let (all, new): (i64, i64) = admin.query(sql).bind(since).one().await.unwrap();
                    assert!(all <= 3, "{all} statements wait");
                    new == 3
                });
                tokio::select! {
                    results = requests => panic!("the table is locked, but got {results:?}"),
                    () = all_wait => {}
                }
            }
            eventually("none waits", async || blocked(admin).await == 0).await;
            Ok(())
        };
        locker.transaction(while_locked).await?;
        assert_eq!(numbers(&db).await?, [0; 0]);
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_server_that_does_not_watch_its_clients_is_told_to_end_the_statement() -> Result<()> {
    on_postgres(async |admin| {
        let db = Db::open_with(admin.url(), patient().pool_size(1))?;
        // As before PostgreSQL 14.
        db.query("SET client_connection_check_interval = 0")
            .execute()
            .await?;
        let sleepers = async || {
            let sql = "SELECT count(*) FROM pg_stat_activity
                       WHERE datname = current_database() AND wait_event = 'PgSleep'";
            admin.query(sql).one::<i64>().await.unwrap()
        };
        tokio::select! {
            result = db.query("SELECT pg_sleep(3600)").execute() => panic!("{result:?}"),
            () = eventually("it sleeps", async || sleepers().await == 1) => {}
        }
        // The one slot is free only when the backend has gone.
        numbers(&db).await?;
        assert_eq!(sleepers().await, 0);
        Ok(())
    })
    .await
}

#[tokio::test]
async fn an_endless_sqlite_statement_is_interrupted() -> Result<()> {
    let sandbox = Sandbox::empty(Dialect::Sqlite).await?;
    create_numbers(&sandbox).await?;
    let db = Db::open_with(sandbox.url(), patient().pool_size(1))?;
    add(&db, 1).await?;
    for endless in [
        "WITH RECURSIVE up (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up) SELECT max(n) FROM up",
        "WITH RECURSIVE up (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up)
         INSERT INTO numbers SELECT max(n) FROM up",
    ] {
        let patience = Duration::from_millis(200);
        assert!(
            timeout(patience, db.query(endless).execute())
                .await
                .is_err()
        );
        numbers(&db).await?;
        add(&db, 2).await?;
    }
    assert_eq!(numbers(&db).await?, [1, 2, 2]);
    Ok(())
}

#[tokio::test]
async fn an_sqlite_write_abandoned_while_another_process_has_the_lock_never_happens() -> Result<()>
{
    let other = Sandbox::empty(Dialect::Sqlite).await?;
    create_numbers(&other).await?;
    let db = Db::open_with(other.url(), patient())?;
    add(&db, 1).await?;
    let abandon = async |_: &Db| -> Result<()> {
        tokio::select! {
            result = add(&db, 2) => panic!("the database is locked, but got {result:?}"),
            () = sleep(Duration::from_millis(200)) => Ok(()),
        }
    };
    other.transaction(abandon).await?;
    add(&db, 3).await?;
    assert_eq!(numbers(&db).await?, [1, 3]);
    Ok(())
}
