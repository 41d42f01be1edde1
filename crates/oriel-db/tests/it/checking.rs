use std::fs;

use oriel_db::{Dialect, Migrations, QueryAt, QueryCheck, Result, Sandbox};

use crate::support::{assert_says, on};

const SCHEMA: &str = "CREATE TABLE books (id INTEGER PRIMARY KEY, title TEXT, rating INTEGER)";

/// Each line says what is to become of the query on it.
const SOURCE: &str = r###"
const FIND: &str = "SELECT title FROM books WHERE id = $1";
async fn all(c: &mut Context, db: &Db, store: &Db, given: &'static str) {
    db.query("SELECT * FROM books").all::<Book>().await?; // sound
    db.query("SELECT titel FROM books").all().await?; // fault
    c.db().query("SELCT 1"); // fault
    store.query("select * from boks"); // fault
    db.query(FIND).bind(1).one().await?; // sound
    db.query(FIND).bind(1).bind(2).one::<String>().await?; // fault
    db.query(sql::BROKEN).execute().await?; // fault
    db.query(include_str!("count.sql")); // sound
    db.query(concat!("DELETE FROM ", "books")).execute().await?; // sound
    db.query(r#"SELECT '"\', nothing FROM books"#); // fault
    db.query("SELECT\ttitle,\u{20}'\"\x41' FROM boo\
              ks WHERE $1 IS NULL OR title = $1 LIMIT $2");
    db.query("SELECT lowr(title) FROM books WHERE id = $1"); // fault
    db.query("SELECT 1; SELECT 2"); // fault
    let sql = "UPDATE books SET stars = $1"; // fault
    c.transaction(async |tx| {
        let update = tx.query(sql);
        let sql = "INSERT INTO books (id, title) VALUES ($1, $2)"; // sound
        tx.query(sql).bind(1).bind("a").execute().await
    });
    for sql in ["a", "b"] { db.query(sql); } // unseen
    let mut sql = "SELECT";
    db.query(sql); // unseen
    store.query(given).bind(1); // unseen
    store.query(AssertSqlSafe(format!("SELECT {}, 2", 1))); // unseen
    db.query("SELECT /* unchecked */ * FROM scratch"); // unseen
    db.query("DROP TABLE books").execute().await?; // unseen
    // db.query("SELECT comment");
    let (page, text) = (c.query("select"), "db.query(\"SELECT text\")");
    url("a").query("q", "SELECT x");
}
#[tokio::test]
async fn refused() { db.query("SELECT test"); }
"###;

async fn check(dialect: Dialect, main: &str) -> Result<QueryCheck> {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir_all(home.path().join("src/sql")).unwrap();
    for (name, text) in [
        ("main.rs", main),
        (
            "sql.rs",
            "#[cfg(test)] mod tests; pub const BROKEN: &str = \"DELETE books\";",
        ),
        (
            "count.sql",
            "-- All of them.\nSELECT count(*) FROM books;\n",
        ),
        ("sql/tests.rs", "fn a() { db.query(\"SELECT test\"); }"),
    ] {
        fs::write(home.path().join("src").join(name), text).unwrap();
    }
    let migrations = Migrations::new("app", [("1_books.sql", SCHEMA)])?;
    QueryCheck::run(home.path(), &migrations, dialect).await
}

fn lines(queries: &[QueryAt]) -> Vec<usize> {
    queries.iter().map(|query| query.line).collect()
}

async fn each_query_is_sound_a_fault_or_unseen(db: &Sandbox) -> Result<()> {
    let marked = |mark: &str| {
        let lines = (1..).zip(SOURCE.lines());
        Vec::from_iter(lines.filter_map(|(number, line)| line.ends_with(mark).then_some(number)))
    };
    let as_on_windows = format!("\u{feff}{}", SOURCE.replace('\n', "\r\n"));
    let check = check(db.dialect(), &as_on_windows).await?;
    assert_eq!(lines(&check.faults), marked("// fault"), "{check:#?}");
    assert_eq!(lines(&check.unseen), marked("// unseen"), "{check:#?}");
    assert_eq!(check.faults[0].file, "src/main.rs");
    assert_says(
        &check.faults[0].why,
        &["titel", "in `SELECT titel FROM books`"],
    );
    assert_says(&check, &["checked 15 queries, and could not see 6\n"]);
    Ok(())
}

async fn sql_for_another_database_is_passed_over(db: &Sandbox) -> Result<()> {
    let source = r#"fn a() {
        match db.dialect() {
            Dialect::Sqlite => db.query("SELECT sqlite_version()"),
            Dialect::Postgres => { db.query("SELECT pg_backend_pid()") }
            _ => db.query("SELECT @@version"),
        }
        if db.dialect() == Dialect::Postgres { db.query("SELECT pg_backend_pid()"); }
        if db.dialect() != Dialect::Sqlite { db.query("SELECT now()") } else { db.query("SELECT unixepoch()") }
        db.query("SELECT nothing_at_all");
        if !matches!(db.dialect(), Dialect::Postgres) { return Ok(()); }
        db.query("SELECT pg_backend_pid()");
    }"#;
    let check = check(db.dialect(), source).await?;
    assert_eq!(lines(&check.faults), [9], "{check:#?}");
    let own = if db.dialect() == Dialect::Postgres {
        4
    } else {
        2
    };
    assert_eq!(check.sound, own, "{check:#?}");
    Ok(())
}

on_all!(
    each_query_is_sound_a_fault_or_unseen,
    sql_for_another_database_is_passed_over
);

#[tokio::test]
async fn what_only_a_values_type_could_settle_is_no_fault() -> Result<()> {
    on(Dialect::Postgres, async |_| {
        let source = r#"fn a() {
            db.query("SELECT $1 + $2");
            db.query("SELECT * FROM books WHERE id = coalesce($1, $2)");
            db.query("SELECT to_jsonb($1)");
            db.query("SELECT * FROM books WHERE id = ANY($1) AND rating > $2 + 1");
            db.query("INSERT INTO books VALUES ($1) ON CONFLICT (title) DO NOTHING");
        }"#;
        let check = check(Dialect::Postgres, source).await?;
        assert_eq!(
            (lines(&check.unseen), lines(&check.faults)),
            (vec![2, 3, 4], vec![6])
        );
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_file_that_is_not_rust_is_counted() -> Result<()> {
    let check = check(Dialect::Sqlite, "fn a() {\n\"open").await?;
    assert_says(&check, &["src/main.rs:2: the file is not valid Rust"]);
    Ok(())
}
