//! Statements that were prepared before another process changed the schema.

use oriel_db::{Db, Dialect, ErrorKind, FromRow, Result, Sandbox};

use crate::support::{add, create_numbers, numbers, on_postgres, patient};

on_all!(
    a_recreated_view_keeps_each_value_under_its_name,
    a_new_column_is_read_wherever_the_statement_stands,
    a_star_changes_nothing_about_counts_and_failures,
    a_change_of_schema_counts_no_rows,
);

#[derive(Debug, PartialEq, FromRow)]
struct Person {
    given: String,
    family: String,
}

async fn a_recreated_view_keeps_each_value_under_its_name(other: &Sandbox) -> Result<()> {
    let db = Db::open_with(other.url(), patient())?;
    let jane = Person {
        given: "Jane".into(),
        family: "Austen".into(),
    };
    other
        .script("CREATE VIEW people AS SELECT 'Jane' AS given, 'Austen' AS family")
        .await?;
    assert_eq!(
        db.query("SELECT * FROM people").one::<Person>().await?,
        jane
    );
    // The second statement is new to the connection, which still has the old schema in mind.
    for (view, sql) in [
        (
            "DROP VIEW people; CREATE VIEW people AS SELECT 'Austen' AS family, 'Jane' AS given",
            "SELECT * FROM people",
        ),
        (
            "DROP VIEW people; CREATE VIEW people AS SELECT 'Jane' AS given, 'Austen' AS family",
            "SELECT p.* FROM people p; -- all",
        ),
    ] {
        other.script(view).await?;
        assert_eq!(db.query(sql).one::<Person>().await?, jane);
    }
    Ok(())
}

async fn a_new_column_is_read_wherever_the_statement_stands(other: &Sandbox) -> Result<()> {
    let write = match other.dialect() {
        Dialect::MySql => "INSERT INTO t (a) VALUES (1) RETURNING *",
        _ => "UPDATE t SET a = a RETURNING *",
    };
    for sql in ["SELECT * FROM t", write] {
        for place in ["alone", "first", "later", "in a savepoint"] {
            create_numbers(other).await?;
            other
                .script("CREATE TABLE t (a INTEGER); INSERT INTO t VALUES (1)")
                .await?;
            let db = Db::open_with(other.url(), patient().pool_size(1))?;
            db.query(sql).one::<i64>().await?;
            db.transaction(async |tx| tx.query(sql).one::<i64>().await)
                .await?;
            other
                .script("ALTER TABLE t ADD b INTEGER DEFAULT 2")
                .await?;

            let read = async |db: &Db| db.query(sql).one::<(i64, i64)>().await;
            let row = match place {
                "alone" => add(&db, 1).await.and(read(&db).await),
                "first" => {
                    db.transaction(async |tx| {
                        let row = read(tx).await?;
                        add(tx, 1).await.map(|()| row)
                    })
                    .await
                }
                "later" => {
                    db.transaction(async |tx| add(tx, 1).await.and(read(tx).await))
                        .await
                }
                _ => {
                    db.transaction(async |tx| add(tx, 1).await.and(tx.savepoint(read).await))
                        .await
                }
            };
            assert_eq!(
                (row?, numbers(&db).await?),
                ((1, 2), vec![1]),
                "{sql}, {place}"
            );
            other.script("DROP TABLE t; DROP TABLE numbers").await?;
        }
    }
    Ok(())
}

async fn a_star_changes_nothing_about_counts_and_failures(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let insert = "INSERT INTO numbers VALUES (1), ($1) RETURNING *";
    for _ in 0..2 {
        assert_eq!(db.query(insert).bind(2).execute().await?, 2);
        let refused = db.query(insert).bind(-2).execute().await.unwrap_err();
        assert_eq!(refused.kind(), ErrorKind::CheckViolation);
        assert!(db.query("SELECT * FROM nowhere").execute().await.is_err());
    }
    assert_eq!(
        numbers(&Db::open_with(db.url(), patient())?).await?,
        [1, 1, 2, 2]
    );
    Ok(())
}

async fn a_change_of_schema_counts_no_rows(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    add(db, 1).await?;
    assert_eq!(
        db.query("CREATE INDEX i ON numbers (n)").execute().await?,
        0
    );
    Ok(())
}

#[tokio::test]
async fn a_temporary_table_of_sqlite_is_read_with_its_new_columns() -> Result<()> {
    let db = Sandbox::empty(Dialect::Sqlite).await?;
    let row = db.run(async |db| {
        db.query("CREATE TEMP TABLE t AS SELECT 1 AS a")
            .execute()
            .await?;
        db.query("SELECT * FROM t").one::<i64>().await?;
        db.query("ALTER TABLE t ADD b DEFAULT 2").execute().await?;
        db.query("SELECT * FROM t").one::<(i64, i64)>().await
    });
    assert_eq!(row.await?, (1, 2));
    Ok(())
}

#[tokio::test]
async fn a_new_column_type_fails_at_most_one_transaction_and_as_unavailable() -> Result<()> {
    on_postgres(async |other| {
        let db = Db::open_with(other.url(), patient())?;
        numbers(&db).await?;
        other
            .script("ALTER TABLE numbers ALTER n TYPE BIGINT")
            .await?;
        assert_eq!(db.transaction(numbers).await?, [0; 0]);

        other
            .script("ALTER TABLE numbers ALTER n TYPE SMALLINT")
            .await?;
        let work = async |tx: &Db| add(tx, 1).await.and(numbers(tx).await);
        assert_eq!(
            db.transaction(work).await.unwrap_err().kind(),
            ErrorKind::Unavailable
        );
        assert_eq!(db.transaction(work).await?, [1]);
        Ok(())
    })
    .await
}
