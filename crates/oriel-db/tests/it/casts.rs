//! Text bound where PostgreSQL expects another type.

use oriel_db::{Db, ErrorKind, Result, Sandbox};

use crate::support::{add, numbers, on_postgres, patient, spelled};

on_all!(one_statement_takes_values_of_different_types);

const SCHEMA: &str = "
    CREATE EXTENSION citext; CREATE EXTENSION isn;
    CREATE TYPE \"Mood\" AS ENUM ('glad', 'sad');
    CREATE DOMAIN code AS varchar(3);
    CREATE DOMAIN address AS citext;
    CREATE TABLE things (mood \"Mood\", price numeric(30, 2), name citext UNIQUE, isbn isbn13,
                         code code, email address, tags text[] DEFAULT '{}')";
const INSERT: &str = "INSERT INTO things VALUES ($1, $2, $3, $4, $5, $6)";
const ROW: [&str; 6] = [
    "glad",
    "12345678901234567890.25",
    "Emma",
    "978-0-14-143958-7",
    "abc",
    "Ada@Example.com",
];

async fn insert(db: &Db, row: [&str; 6]) -> Result<u64> {
    let query = row
        .iter()
        .fold(db.query(INSERT), |query, text| query.bind(text));
    query.execute().await
}

async fn with_a_thing(test: impl AsyncFnOnce(&Sandbox) -> Result<()>) -> Result<()> {
    on_postgres(async |db| {
        db.script(SCHEMA).await?;
        insert(db, ROW).await?;
        test(db).await
    })
    .await
}

#[tokio::test]
async fn text_is_stored_and_compared_as_the_columns_type() -> Result<()> {
    with_a_thing(async |sandbox| {
        let read = "SELECT mood, price::text, name, isbn::text, code, email FROM things";
        let row: (String, String, String, String, String, String) =
            sandbox.query(read).one().await?;
        assert_eq!(<[String; 6]>::from(row), ROW);
        for (sql, text) in [
            ("SELECT count(*) FROM things WHERE mood = $1", "glad"),
            (
                "SELECT count(*) FROM things WHERE price = $1; -- exactly",
                ROW[1],
            ),
            ("SELECT count(*) FROM things WHERE name = $1", "EMMA"),
            ("SELECT count(*) FROM things WHERE name LIKE $1", "em%"),
            (
                "SELECT count(*) FROM things WHERE email IN ($1, 'x')",
                "ada@example.COM",
            ),
            (
                "SELECT count(*) FROM things WHERE isbn = $1",
                "9780141439587",
            ),
            (
                "SELECT count(*) FROM things WHERE $1 IS NULL OR name = $1",
                "EMMA",
            ),
            (
                "SELECT count(*) FROM things WHERE to_jsonb($1) IS NOT NULL AND mood = $1",
                "glad",
            ),
            (
                "SELECT count(*) FROM things WHERE mood = $1 AND concat($1, '$1') = 'glad$1'",
                "glad",
            ),
        ] {
            let count = async |db: &Db| db.query(sql).bind(text).one::<i64>().await;
            let fresh = Db::open_with(sandbox.url(), patient())?;
            let midway = fresh.transaction(async |tx| add(tx, 1).await.and(count(tx).await));
            assert_eq!((count(sandbox).await?, midway.await?), (1, 1), "{sql}");
        }
        assert_eq!(numbers(sandbox).await?.len(), 9);
        let clear = sandbox
            .query("UPDATE things SET mood = $1")
            .bind(None::<&str>);
        assert_eq!(clear.execute().await?, 1);
        Ok(())
    })
    .await
}

#[tokio::test]
async fn text_that_the_type_rejects_is_an_invalid_value() -> Result<()> {
    with_a_thing(async |db| {
        for (column, text) in [
            (0, "cross"),
            (1, "12,5"),
            (1, "1e40"),
            (3, "9780141439580"),
            (4, "abcd"),
        ] {
            let mut row = ROW;
            (row[2], row[column]) = ("Other", text);
            assert_eq!(
                insert(db, row).await.unwrap_err().kind(),
                ErrorKind::InvalidValue,
                "{text}"
            );
        }
        let day = db.query("SELECT current_date > $1").bind("someday");
        assert_eq!(
            day.execute().await.unwrap_err().kind(),
            ErrorKind::InvalidValue
        );
        Ok(())
    })
    .await
}

#[tokio::test]
async fn what_accepts_text_keeps_its_meaning() -> Result<()> {
    with_a_thing(async |db| {
        for (sql, expected) in [
            ("SELECT $1", "two cats"),
            (
                "SELECT array_to_string(tags || $1, '|') FROM things",
                "two cats",
            ),
            ("SELECT jsonb '1' || $1", "1two cats"),
            ("SELECT to_jsonb($1)::text", "\"two cats\""),
            ("SELECT ($1 IS NULL)::text", "false"),
        ] {
            assert_eq!(
                db.query(sql).bind("two cats").one::<String>().await?,
                expected,
                "{sql}"
            );
        }
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_column_that_becomes_an_enum_still_takes_text() -> Result<()> {
    with_a_thing(async |other| {
        other.script("CREATE TABLE days (mood text)").await?;
        let db = Db::open_with(other.url(), patient())?;
        let insert = async || {
            db.query("INSERT INTO days VALUES ($1)")
                .bind("sad")
                .execute()
                .await
        };
        insert().await?;
        other
            .script("ALTER TABLE days ALTER mood TYPE \"Mood\" USING mood::\"Mood\"")
            .await?;
        assert_eq!(insert().await?, 1);
        Ok(())
    })
    .await
}

async fn one_statement_takes_values_of_different_types(db: &Sandbox) -> Result<()> {
    let double = || spelled(db, "SELECT CAST($1 * 2 AS DOUBLE PRECISION)");
    assert_eq!(db.query(double()).bind(2).one::<f64>().await?, 4.0);
    assert_eq!(db.query(double()).bind(0.25).one::<f64>().await?, 0.5);
    assert_eq!(db.query(double()).bind(3).one::<f64>().await?, 6.0);
    Ok(())
}
