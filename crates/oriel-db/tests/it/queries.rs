use chrono::{DateTime, NaiveDate, TimeDelta, Utc};
use oriel_db::{
    AssertSqlSafe, Db, Dialect, ErrorKind, FromRow, Json, NativeConnection, NativePool, Result,
    Sandbox, sqlx,
};
use serde_json::json;
use uuid::Uuid;

use crate::support::{add, assert_says, create_numbers, numbers, spelled};

on_all!(
    every_type_comes_back_as_it_went_in,
    timestamps_compare_in_time_order,
    numbers_read_alike_whatever_their_sql_type,
    the_derive_renames_flattens_and_skips,
    rows_that_do_not_fit_name_the_column,
    one_optional_and_execute_report_what_they_found,
    misused_sql_is_refused_before_it_runs,
    violations_are_told_apart,
    a_returned_row_does_not_hide_a_failed_commit,
    a_changed_table_is_read_with_its_new_columns,
    sqlx_is_within_reach,
    sqlx_cannot_end_a_transaction_unnoticed,
);

#[derive(Debug, Default, PartialEq, FromRow)]
struct Sample {
    flag: Option<bool>,
    small: Option<i16>,
    big: Option<i64>,
    ratio: Option<f64>,
    words: Option<String>,
    bytes: Option<Vec<u8>>,
    at: Option<DateTime<Utc>>,
    day: Option<NaiveDate>,
    id: Option<Uuid>,
    document: Option<serde_json::Value>,
    tags: Option<Json<Vec<String>>>,
}

async fn every_type_comes_back_as_it_went_in(db: &Sandbox) -> Result<()> {
    db.script(spelled(
        db,
        "CREATE TABLE samples (flag BOOLEAN, small INTEGER, big BIGINT, ratio DOUBLE PRECISION,
         words TEXT, bytes BYTEA, at TIMESTAMPTZ, day DATE, id UUID, document JSONB, tags JSONB)",
    ))
    .await?;
    let full = Sample {
        flag: Some(true),
        small: Some(-7),
        big: Some(i64::MAX),
        ratio: Some(0.1),
        words: Some("'; DROP TABLE samples; -- $1 土豆".into()),
        bytes: Some(vec![0, 255, 1]),
        at: "1969-07-20T20:17:40.000123Z".parse().ok(),
        day: "2024-02-29".parse().ok(),
        id: Some(Uuid::from_u128(7)),
        document: Some(json!({"a": [1, null, "é"]})),
        tags: Some(Json(vec!["x".into()])),
    };
    let edge = Sample {
        words: Some(String::new()),
        bytes: Some(Vec::new()),
        document: Some(json!(12)),
        ..Sample::default()
    };
    for sample in [Sample::default(), full, edge] {
        let insert =
            "INSERT INTO samples VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) RETURNING *";
        let query = db
            .query(insert)
            .bind(sample.flag)
            .bind(sample.small)
            .bind(sample.big);
        let query = query
            .bind(sample.ratio)
            .bind(&sample.words)
            .bind(&sample.bytes)
            .bind(sample.at);
        let query = query
            .bind(sample.day)
            .bind(sample.id)
            .bind(&sample.document)
            .bind(&sample.tags);
        assert_eq!(query.one::<Sample>().await?, sample);
    }
    Ok(())
}

async fn timestamps_compare_in_time_order(db: &Sandbox) -> Result<()> {
    db.script(spelled(
        db,
        "CREATE TABLE t (at TIMESTAMPTZ DEFAULT CURRENT_TIMESTAMP); INSERT INTO t DEFAULT VALUES",
    ))
    .await?;
    let made: DateTime<Utc> = db.query("SELECT at FROM t").one().await?;
    let eastern = chrono::FixedOffset::east_opt(9 * 3600).unwrap();
    for (nanoseconds, later) in [(-1_000, 0), (0, 0), (999, 0), (1_000, 1), (500_000_000, 1)] {
        let time = (made + TimeDelta::nanoseconds(nanoseconds)).with_timezone(&eastern);
        let found: i64 = db
            .query("SELECT count(*) FROM t WHERE at < $1")
            .bind(time)
            .one()
            .await?;
        assert_eq!(found, later, "{time}");
    }
    let far = db
        .query("INSERT INTO t VALUES ($1)")
        .bind(DateTime::<Utc>::MAX_UTC);
    assert_says(&far.execute().await.unwrap_err(), &["`$1`", "1 to 9999"]);
    Ok(())
}

async fn numbers_read_alike_whatever_their_sql_type(db: &Sandbox) -> Result<()> {
    db.script("CREATE TABLE t (n BIGINT); INSERT INTO t VALUES (9007199254740993), (7), (-9007199254740000)").await?;
    assert_eq!(
        db.query("SELECT sum(n), count(*) FROM t")
            .one::<(i64, u8)>()
            .await?,
        (1000, 3)
    );
    assert_eq!(
        db.query("SELECT sum(n) FROM t WHERE n > 7")
            .one::<i64>()
            .await?,
        9_007_199_254_740_993
    );
    assert_eq!(
        db.query("SELECT avg(n) FROM t WHERE n = 7")
            .one::<f64>()
            .await?,
        7.0
    );
    let decimals = db
        .query("SELECT -0.00025, 0.0, 120000.5, 100000000.0")
        .one::<(f64, f64, f64, f64)>();
    assert_eq!(decimals.await?, (-0.00025, 0.0, 120_000.5, 1e8));
    let same = "SELECT count(*) FROM t WHERE n = $1";
    assert_eq!(db.query(same).bind(7_i16).one::<i32>().await?, 1);
    assert_eq!(db.query(same).bind(7_u64).one::<usize>().await?, 1);
    assert_eq!(
        db.query(same)
            .bind(u64::MAX)
            .one::<i64>()
            .await
            .unwrap_err()
            .kind(),
        ErrorKind::InvalidValue
    );
    Ok(())
}

#[derive(Debug, PartialEq, FromRow)]
struct Author {
    name: String,
}

async fn the_derive_renames_flattens_and_skips(db: &Sandbox) -> Result<()> {
    #[derive(Debug, PartialEq, FromRow)]
    struct Book {
        r#type: String,
        #[row(rename = "stars")]
        rating: u8,
        #[row(flatten)]
        author: Author,
        #[row(skip)]
        tags: Vec<String>,
    }
    let book: Book = db
        .query("SELECT 'Austen' AS Name, 5 AS stars, 'novel' AS type, 0 AS more")
        .one()
        .await?;
    let author = Author {
        name: "Austen".into(),
    };
    assert_eq!(
        book,
        Book {
            r#type: "novel".into(),
            rating: 5,
            author,
            tags: vec![]
        }
    );
    Ok(())
}

async fn rows_that_do_not_fit_name_the_column(db: &Sandbox) -> Result<()> {
    let missing = db
        .query("SELECT 'x' AS nom")
        .one::<Author>()
        .await
        .unwrap_err();
    assert_eq!(missing.kind(), ErrorKind::Decode);
    assert_says(&missing, &["`name`", "(nom)", "SELECT 'x'"]);
    assert_says(
        &db.query("SELECT NULL AS name")
            .one::<Author>()
            .await
            .unwrap_err(),
        &["`name`", "Option"],
    );
    assert_says(
        &db.query("SELECT 300 AS n").one::<u8>().await.unwrap_err(),
        &["`n`", "300", "u8"],
    );
    assert_says(
        &db.query("SELECT 1, 2").one::<u8>().await.unwrap_err(),
        &["one column"],
    );
    if db.dialect() == Dialect::Postgres {
        let endless = db
            .query("SELECT 'infinity'::timestamptz")
            .one::<DateTime<Utc>>();
        assert_says(&endless.await.unwrap_err(), &["out of range"]);
    }
    Ok(())
}

async fn one_optional_and_execute_report_what_they_found(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let select = "SELECT n FROM numbers ORDER BY n";
    assert_eq!(db.query(select).optional::<i64>().await?, None);
    assert_eq!(
        db.query(select).one::<i64>().await.unwrap_err().kind(),
        ErrorKind::NotFound
    );
    let insert = db
        .query("INSERT INTO numbers VALUES ($2), ($1), ($2)")
        .bind(1)
        .bind(2);
    assert_eq!(insert.execute().await?, 3);
    assert_eq!(db.query(select).optional::<i64>().await?, Some(1));
    assert_eq!(
        db.query("DELETE FROM numbers WHERE n = 2")
            .execute()
            .await?,
        2
    );
    Ok(())
}

async fn misused_sql_is_refused_before_it_runs(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    for (sql, bound) in [
        ("INSERT INTO numbers VALUES (coalesce($1, 1))", 0),
        ("INSERT INTO numbers VALUES ($1)", 2),
        ("INSERT INTO numbers VALUES (?)", 1),
        ("INSERT INTO numbers VALUES ($0)", 1),
        (
            "INSERT INTO numbers VALUES (1); INSERT INTO numbers VALUES (2)",
            0,
        ),
        ("BEGIN", 0),
    ] {
        let query = (0..bound).fold(db.query(sql), |query, _| query.bind(1));
        assert_eq!(
            query.execute().await.unwrap_err().kind(),
            ErrorKind::Usage,
            "{sql}"
        );
    }
    assert_eq!(numbers(db).await?, [0; 0]);
    Ok(())
}

async fn violations_are_told_apart(db: &Sandbox) -> Result<()> {
    db.script(
        "CREATE TABLE parents (id INTEGER PRIMARY KEY, a VARCHAR(9) NOT NULL, b VARCHAR(9), UNIQUE (a, b),
                               CONSTRAINT small CHECK (id < 9));
         CREATE TABLE children (parent INTEGER REFERENCES parents (id) ON DELETE RESTRICT);
         INSERT INTO parents VALUES (1, 'a', 'b'), (5, 'a', 'c'); INSERT INTO children VALUES (1)",
    )
    .await?;
    let fail = async |sql: &'static str| db.query(sql).execute().await.unwrap_err();
    for (sql, kind, columns) in [
        (
            "INSERT INTO parents VALUES (1, 'x', 'y')",
            ErrorKind::UniqueViolation,
            &["id"][..],
        ),
        (
            "INSERT INTO parents VALUES (2, 'a', 'b')",
            ErrorKind::UniqueViolation,
            &["a", "b"],
        ),
        (
            "INSERT INTO parents VALUES (2, NULL, 'b')",
            ErrorKind::NotNullViolation,
            &["a"],
        ),
    ] {
        let error = fail(sql).await;
        assert_eq!(error.kind(), kind, "{sql}");
        assert_eq!(error.columns(), columns, "{sql}");
    }
    let check = fail("INSERT INTO parents VALUES (9, 'x', 'y')").await;
    assert_eq!(
        (check.kind(), check.constraint()),
        (ErrorKind::CheckViolation, Some("small"))
    );
    // MariaDB has no indexes on expressions.
    if db.dialect() != Dialect::MySql {
        db.script("CREATE UNIQUE INDEX any_case ON parents (lower(b)) WHERE id > 4")
            .await?;
        let index = fail("INSERT INTO parents VALUES (6, 'x', 'C')").await;
        assert_eq!(
            (index.constraint(), index.columns()),
            (Some("any_case"), &[][..])
        );
    }
    for sql in ["INSERT INTO children VALUES (2)", "DELETE FROM parents"] {
        assert_eq!(
            fail(sql).await.kind(),
            ErrorKind::ForeignKeyViolation,
            "{sql}"
        );
    }
    Ok(())
}

async fn a_returned_row_does_not_hide_a_failed_commit(db: &Sandbox) -> Result<()> {
    db.script(match db.dialect() {
        Dialect::MySql => "CREATE TABLE t (id INTEGER PRIMARY KEY, up INTEGER REFERENCES t (id))",
        _ => "CREATE TABLE t (id INTEGER PRIMARY KEY, up INTEGER REFERENCES t DEFERRABLE INITIALLY DEFERRED)",
    }).await?;
    let insert = async |db: &Db| {
        db.query("INSERT INTO t VALUES (1, 2) RETURNING id")
            .one::<i64>()
            .await
    };
    assert_eq!(
        insert(db).await.unwrap_err().kind(),
        ErrorKind::ForeignKeyViolation
    );
    assert_eq!(
        db.transaction(insert).await.unwrap_err().kind(),
        ErrorKind::ForeignKeyViolation
    );
    assert_eq!(db.query("SELECT count(*) FROM t").one::<i64>().await?, 0);
    Ok(())
}

async fn a_changed_table_is_read_with_its_new_columns(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    add(db, 1).await?;
    assert_eq!(db.query("SELECT * FROM numbers").one::<i64>().await?, 1);
    db.script(AssertSqlSafe(format!(
        "ALTER TABLE numbers ADD m INTEGER DEFAULT {}",
        2
    )))
    .await?;
    assert_eq!(
        db.query("SELECT * FROM numbers")
            .one::<(i64, i64)>()
            .await?,
        (1, 2)
    );
    Ok(())
}

async fn sqlx_is_within_reach(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let insert = async |db: &Db, n: i32| {
        let sql = "INSERT INTO numbers VALUES ($1)";
        db.native(async |connection| match connection {
            NativeConnection::Sqlite(to) => sqlx::query(sql).bind(n).execute(to).await.map(drop),
            NativeConnection::Postgres(to) => sqlx::query(sql).bind(n).execute(to).await.map(drop),
            #[cfg(feature = "mysql")]
            NativeConnection::MySql(to) => {
                let insert = sqlx::query("INSERT INTO numbers VALUES (?)");
                insert.bind(n).execute(to).await.map(drop)
            }
            _ => unreachable!(),
        })
        .await
    };
    insert(db, 1).await?;
    let undone = db
        .transaction(async |tx| insert(tx, 2).await.and(insert(tx, -1).await))
        .await;
    assert_eq!(undone.unwrap_err().kind(), ErrorKind::CheckViolation);
    let select = "SELECT n FROM numbers";
    let found: sqlx::Result<Vec<i32>> = match db.native_pool() {
        NativePool::Sqlite(pool) => sqlx::query_scalar(select).fetch_all(pool).await,
        NativePool::Postgres(pool) => sqlx::query_scalar(select).fetch_all(pool).await,
        #[cfg(feature = "mysql")]
        NativePool::MySql(pool) => sqlx::query_scalar(select).fetch_all(pool).await,
        _ => unreachable!(),
    };
    assert_eq!(found.unwrap(), [1]);
    Ok(())
}

async fn sqlx_cannot_end_a_transaction_unnoticed(db: &Sandbox) -> Result<()> {
    use sqlx::Connection;
    create_numbers(db).await?;
    let result = db.transaction(async |tx| {
        tx.native(async |connection| match connection {
            NativeConnection::Sqlite(to) => to.begin().await?.commit().await,
            NativeConnection::Postgres(to) => to.begin().await?.commit().await,
            #[cfg(feature = "mysql")]
            NativeConnection::MySql(to) => to.begin().await?.commit().await,
            _ => unreachable!(),
        })
        .await?;
        add(tx, 1).await
    });
    assert_says(&result.await.unwrap_err(), &["transaction"]);
    assert_eq!(numbers(db).await?, [0; 0]);
    Ok(())
}
