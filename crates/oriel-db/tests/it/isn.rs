use oriel_db::{Db, Fixtures, FromRow, Result, Sandbox};

use crate::support::{add, assert_says, on_postgres, patient};

const EMMA: &str = "978-0-14-143958-7";

#[derive(Debug, PartialEq, FromRow)]
struct Book {
    isbn: String,
    title: String,
    editions: Vec<String>,
}

fn emma() -> Book {
    Book {
        isbn: EMMA.into(),
        title: "Emma".into(),
        editions: vec!["0-14-143958-0".into()],
    }
}

async fn with_books(test: impl AsyncFnOnce(&Sandbox) -> Result<()>) -> Result<()> {
    on_postgres(async |db| {
        db.script(
            "CREATE EXTENSION isn;
             CREATE TABLE books (note TEXT, isbn isbn13 PRIMARY KEY, title TEXT, editions isbn[])",
        )
        .await?;
        let insert = "INSERT INTO books VALUES (NULL, $1, $2, $3) RETURNING *;";
        let insert = db.query(insert).bind("0141439580").bind("Emma");
        assert_eq!(insert.bind(vec![EMMA]).one::<Book>().await?, emma());
        test(db).await
    })
    .await
}

#[tokio::test]
async fn columns_are_read_as_text_in_and_out_of_transactions() -> Result<()> {
    with_books(async |db| {
        let find = async |db: &Db| {
            let sql = "SELECT * FROM books WHERE isbn = $1 LIMIT $2 -- by key";
            db.query(sql).bind(EMMA).bind(1).one::<Book>().await
        };
        let midway = db.transaction(async |tx| add(tx, 1).await.and(find(tx).await));
        assert_eq!([midway.await?, find(db).await?], [emma(), emma()]);

        let pair = "SELECT a.isbn, b.isbn FROM books a LEFT JOIN books b ON FALSE";
        let pair: (String, Option<String>) = db.query(pair).one().await?;
        assert_eq!(pair, (EMMA.into(), None));
        let ambiguous = db.query("SELECT * FROM books a, books b").execute().await;
        assert_says(&ambiguous.unwrap_err(), &["CAST(… AS TEXT)"]);

        let more =
            "INSERT INTO books (isbn) VALUES ('9781587201530'), ('9780131103627') RETURNING isbn";
        assert_eq!(db.query(more).execute().await?, 2);
        let sorted = db.query("SELECT isbn FROM books ORDER BY isbn DESC");
        assert_eq!(
            sorted.all::<String>().await?,
            ["978-1-58720-153-0", EMMA, "978-0-13-110362-7"]
        );
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_star_outlives_a_column_that_another_process_drops() -> Result<()> {
    with_books(async |other| {
        let db = Db::open_with(other.url(), patient())?;
        let read = async || db.query("SELECT * FROM books").one::<Book>().await;
        read().await?;
        other.script("ALTER TABLE books DROP note").await?;
        assert_eq!(read().await?, emma());
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_dump_loads_again() -> Result<()> {
    with_books(async |db| {
        let folder = tempfile::tempdir().unwrap();
        Fixtures::dump(db, &folder, "all").await?;
        Fixtures::from_dir(&folder)?.load(db, "all").await?;
        assert_eq!(db.query("TABLE books").all::<Book>().await?, [emma()]);
        Ok(())
    })
    .await
}
