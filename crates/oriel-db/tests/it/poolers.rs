//! Behind PgBouncer, with fewer server connections than clients.

use futures_util::future::try_join_all;
use oriel_db::{
    AssertSqlSafe, Db, ErrorKind, Heard, Migrations, NativeConnection, Pooler, Result, Sandbox,
    sqlx,
};

use crate::{
    bouncer::Bouncer,
    support::{add, blocked, eventually, numbers, on_postgres, patient},
};

async fn behind(mode: &str, test: impl AsyncFnOnce(&str, &Sandbox) -> Result<()>) -> Result<()> {
    on_postgres(async |admin| match Bouncer::start(admin.url(), mode) {
        Some(bouncer) => test(&bouncer.url, admin).await,
        None => Ok(()),
    })
    .await
}

fn open(url: &str, pooler: Pooler) -> Result<Db> {
    Db::open_with(url, patient().pooler(pooler))
}

#[tokio::test]
async fn eight_clients_get_their_own_answers_with_or_without_the_key() -> Result<()> {
    behind("transaction", async |url, admin| {
        admin
            .script("CREATE TYPE mood AS ENUM ('glad'); CREATE TABLE moods (mood mood)")
            .await?;
        for pooler in [Pooler::Transaction, Pooler::Auto] {
            admin.script("DELETE FROM numbers").await?;
            let db = open(url, pooler)?;
            let client = async |client: i64| -> Result<()> {
                for round in 1..=20 {
                    let sql = format!("SELECT {client}000 + $1");
                    let query = db.query(AssertSqlSafe(sql.clone())).bind(round);
                    let own: i64 = query.one().await?;
                    assert_eq!(own, client * 1000 + round);
                    db.transaction(async |tx| add(tx, own).await).await?;
                    let refused = add(&db, -own).await.unwrap_err();
                    assert_eq!(refused.kind(), ErrorKind::CheckViolation);
                    let insert = db.query("INSERT INTO moods VALUES ($1) RETURNING *");
                    assert_eq!(insert.bind("glad").one::<String>().await?, "glad");
                    let native = db.native(async |connection| {
                        let NativeConnection::Postgres(connection) = connection else {
                            unreachable!()
                        };
                        let query = sqlx::query_scalar::<_, i64>(sqlx::AssertSqlSafe(sql));
                        query.bind(round).fetch_one(connection).await
                    });
                    assert_eq!(native.await?, own);
                }
                Ok(())
            };
            try_join_all((1..=8).map(client)).await?;
            assert_eq!(numbers(admin).await?.len(), 160, "{pooler:?}");
        }
        Ok(())
    })
    .await
}

#[tokio::test]
async fn nothing_is_left_on_the_backends() -> Result<()> {
    behind("transaction", async |url, _| {
        let db = open(url, Pooler::Transaction)?;
        db.query("VACUUM numbers").execute().await?;
        let level = db.transaction(async |tx| {
            tx.query("SET TRANSACTION ISOLATION LEVEL SERIALIZABLE")
                .execute()
                .await?;
            tx.query("SELECT current_setting($1)")
                .bind("transaction_isolation")
                .one::<String>()
                .await
        });
        assert_eq!(level.await?, "serializable");
        // `native` sets nothing itself, and gets the backend used last.
        let other = open(url, Pooler::Transaction)?;
        let left = other.native(async |connection| {
            let NativeConnection::Postgres(connection) = connection else {
                unreachable!()
            };
            let sql = "SELECT count(*), current_setting('client_connection_check_interval')
                       FROM pg_prepared_statements";
            sqlx::query_as::<_, (i64, String)>(sql)
                .fetch_one(connection)
                .await
        });
        assert_eq!(left.await?, (0, "0".into()));
        Ok(())
    })
    .await
}

#[tokio::test]
async fn processes_that_start_together_migrate_once() -> Result<()> {
    behind("transaction", async |url, admin| {
        let files = [
            ("1_one.sql", "INSERT INTO numbers VALUES (1)"),
            ("2_index.sql", "-- no-transaction\nCREATE INDEX CONCURRENTLY ON numbers (n); INSERT INTO numbers VALUES (2)"),
        ];
        for count in [1, 2] {
            let migrations = Migrations::new("app", files[..count].iter().copied())?;
            let start = async |_| migrations.migrate(&open(url, Pooler::Transaction)?).await;
            let changes = try_join_all((0..8).map(start)).await?;
            assert_eq!(changes.iter().flat_map(|changes| &changes.applied).count(), 1);
        }
        assert_eq!(numbers(admin).await?, [1, 2]);
        Ok(())
    })
    .await
}

#[tokio::test]
async fn an_abandoned_statement_ends_behind_either_kind() -> Result<()> {
    for (mode, pooler) in [
        ("transaction", Pooler::Transaction),
        ("session", Pooler::Session),
    ] {
        behind(mode, async |url, admin| {
            let (db, locker) = (open(url, pooler)?, open(admin.url(), Pooler::Auto)?);
            let abandon = async |tx: &Db| {
                tx.query("LOCK numbers").execute().await?;
                tokio::select! {
                    result = add(&db, 1) => panic!("the table is locked, but got {result:?}"),
                    () = eventually("it waits", async || blocked(admin).await == 1) => {}
                }
                eventually("it has ended", async || blocked(admin).await == 0).await;
                Ok(())
            };
            locker.transaction(abandon).await
        })
        .await?;
    }
    Ok(())
}

#[tokio::test]
async fn only_a_pooler_that_keeps_sessions_can_listen() -> Result<()> {
    behind("transaction", async |url, _| {
        for pooler in [Pooler::Transaction, Pooler::Auto] {
            assert_eq!(open(url, pooler)?.listen(["news"]).next().await, None);
        }
        Ok(())
    })
    .await?;
    behind("session", async |url, _| {
        let db = open(url, Pooler::Session)?;
        assert_eq!(db.listen(["news"]).next().await, Some(Heard::Connected));
        Ok(())
    })
    .await
}
