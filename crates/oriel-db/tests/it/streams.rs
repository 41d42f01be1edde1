use futures_util::TryStreamExt;
use oriel_db::{Db, Dialect, ErrorKind, Result, Rows, Sandbox};

use crate::support::{add, assert_says, create_numbers, numbers, patient};

on_all!(
    a_stream_yields_what_all_returns,
    a_dropped_stream_frees_its_connection,
    a_failure_ends_the_stream_after_the_rows_before_it,
    streams_leave_connections_for_other_queries,
    a_stream_is_part_of_its_transaction,
);

/// It could never be collected.
fn endless(db: &Db) -> Rows<i64> {
    db.query(match db.dialect() {
        // MariaDB finishes a recursion before it sends any of it.
        Dialect::MySql => "SELECT seq FROM seq_1_to_9000000000000",
        _ => "WITH RECURSIVE t (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t) SELECT n FROM t",
    })
    .stream()
}

async fn a_stream_yields_what_all_returns(db: &Sandbox) -> Result<()> {
    let sql = "WITH RECURSIVE t (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t WHERE n < 1000)
               SELECT * FROM t WHERE n <= $1";
    for last in [0, 1, 32, 33, 1000] {
        let rows: Vec<i64> = db
            .query(sql)
            .bind(last)
            .stream::<i64>()
            .try_collect()
            .await?;
        assert_eq!(rows, (1..=last).collect::<Vec<i64>>());
    }
    Ok(())
}

async fn a_dropped_stream_frees_its_connection(sandbox: &Sandbox) -> Result<()> {
    let db = Db::open_with(sandbox.url(), patient().pool_size(1))?;
    for _ in 0..3 {
        assert_eq!(endless(&db).next().await.transpose()?, Some(1));
    }
    assert_eq!(db.query("SELECT 7").one::<i64>().await?, 7);
    Ok(())
}

async fn a_failure_ends_the_stream_after_the_rows_before_it(db: &Sandbox) -> Result<()> {
    let overflow = "WITH RECURSIVE t (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t WHERE n < 300)
                    SELECT n FROM t WHERE abs(-9223372036854775807 - CASE WHEN n < 100 THEN 0 ELSE 1 END) > 0";
    let mut rows = db.query(overflow).stream::<i64>();
    for n in 1..100 {
        assert_eq!(rows.next().await.transpose()?, Some(n));
    }
    assert!(rows.next().await.unwrap().is_err());
    assert!(rows.next().await.is_none());

    let mut rows = db.query("VALUES (1), (NULL), (3)").stream::<i64>();
    assert_eq!(rows.next().await.transpose()?, Some(1));
    assert_eq!(
        rows.next().await.unwrap().unwrap_err().kind(),
        ErrorKind::Decode
    );
    assert!(rows.next().await.is_none());
    Ok(())
}

async fn streams_leave_connections_for_other_queries(sandbox: &Sandbox) -> Result<()> {
    let db = Db::open_with(sandbox.url(), patient().pool_size(2))?;
    let (mut first, mut second) = (endless(&db), endless(&db));
    first.next().await.transpose()?;
    let mut waiting = Box::pin(second.next());
    assert!(
        futures_util::future::poll_immediate(&mut waiting)
            .await
            .is_none()
    );
    assert_eq!(db.query("SELECT 7").one::<i64>().await?, 7);
    drop(first);
    assert_eq!(waiting.await.transpose()?, Some(1));
    Ok(())
}

async fn a_stream_is_part_of_its_transaction(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let mut late = db
        .transaction(async |tx| {
            add(tx, 1).await?;
            let rows = tx.query("SELECT n FROM numbers").stream::<i64>();
            assert_eq!(rows.try_collect::<Vec<_>>().await?, [1]);
            add(tx, 2).await?;
            Result::Ok(endless(tx))
        })
        .await?;
    assert_says(&late.next().await.unwrap().unwrap_err(), &["has ended"]);
    assert_eq!(numbers(db).await?, [1, 2]);
    Ok(())
}
