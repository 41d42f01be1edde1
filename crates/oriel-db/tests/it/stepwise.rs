//! Migrations that opt out of the transaction, and files of unknown encoding.

use futures_util::future::try_join_all;
use oriel_db::{Db, Dialect, ErrorKind, Fixtures, MigrationState, Migrations, Result, Sandbox};

use crate::support::{add, assert_says, create_numbers, numbers, on_postgres, patient};

on_all!(
    a_file_outside_the_transaction_runs_once_and_in_its_place,
    a_half_way_failure_is_recorded_explained_and_resumed,
    a_half_way_undoing_goes_on_where_it_stopped,
    a_legacy_encoding_is_never_guessed_at,
);

fn app(files: &[(&str, &str)]) -> Migrations {
    Migrations::new("app", files.iter().copied()).unwrap()
}

async fn a_file_outside_the_transaction_runs_once_and_in_its_place(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let files = |two| {
        app(&[
            ("1_one.sql", "INSERT INTO numbers VALUES (1)"),
            ("2_two.sql", two),
            (
                "3_three.sql",
                "INSERT INTO numbers SELECT max(n) + 1 FROM numbers",
            ),
        ])
    };
    let migrations = if db.dialect() == Dialect::MySql {
        files("OPTIMIZE TABLE numbers; INSERT INTO numbers VALUES (2);")
    } else {
        assert_says(
            &files("VACUUM").migrate(db).await.unwrap_err(),
            &["2_two.sql", "-- no-transaction"],
        );
        files(
            "\u{feff}-- Tidy up.\r\n--No-Transaction \r\nVACUUM;\r\nINSERT INTO numbers VALUES (2);",
        )
    };
    let start = async |_| {
        migrations
            .migrate(&Db::open_with(db.url(), patient().pool_size(1))?)
            .await
    };
    let changes = try_join_all((0..4).map(start)).await?;
    let applied: Vec<_> = changes
        .iter()
        .flat_map(|changes| &changes.applied)
        .collect();
    assert_eq!(applied, ["app/1_one", "app/2_two", "app/3_three"]);
    assert_eq!(numbers(db).await?, [1, 2, 3]);
    assert!(migrations.status(db).await?.is_current());
    Ok(())
}

async fn a_half_way_failure_is_recorded_explained_and_resumed(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let sql = "-- no-transaction\nINSERT INTO numbers VALUES (1);\n\nINSERT INTO numbers VALUES (-2);\nINSERT INTO numbers VALUES (-3);\nINSERT INTO numbers VALUES (4)";
    let files = |sql: &str| {
        app(&[
            ("1_fill.sql", sql),
            ("2_five.sql", "INSERT INTO numbers VALUES (5)"),
        ])
    };
    let advice = [
        "1_fill.sql",
        "half-way",
        "statement 2 of 4 (line 4)",
        "db migrate --resume",
    ];
    for _ in 0..2 {
        let error = files(sql).migrate(db).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Migration);
        assert_says(&error, &advice);
    }
    let status = files(sql).status(db).await?;
    assert_eq!(status.entries()[0].state, MigrationState::Unfinished);
    assert_says(&status, &advice);
    assert_eq!(numbers(db).await?, [1]);

    let resume = async |sql: &str, skip| files(sql).resume(db, &Fixtures::default(), skip).await;
    assert_says(
        &resume(&sql.replace("(1)", "(9)"), false).await.unwrap_err(),
        &["edited", "restore"],
    );
    let mended = sql.replace("-2", "2");
    assert_says(
        &resume(&mended, false).await.unwrap_err(),
        &["statement 3 of 4"],
    );
    assert_eq!(
        resume(&mended, true).await?.applied,
        ["app/1_fill", "app/2_five"]
    );
    assert_eq!(numbers(db).await?, [1, 2, 4, 5]);
    assert!(files(&mended).status(db).await?.is_current());
    Ok(())
}

async fn a_half_way_undoing_goes_on_where_it_stopped(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let migrations = app(&[
        ("1_a.sql", "SELECT 1"),
        ("2_b.sql", "SELECT 1"),
        (
            "2_b.down.sql",
            "-- no-transaction\nINSERT INTO numbers VALUES (1); DROP TABLE later",
        ),
    ]);
    migrations.migrate(db).await?;
    migrations.rollback(db, "app", 1).await.unwrap_err();
    assert_says(
        &migrations.status(db).await?,
        &["unfinished", "2_b.down.sql", "db rollback"],
    );
    assert_says(&migrations.migrate(db).await.unwrap_err(), &["db rollback"]);
    db.script("CREATE TABLE later (n INTEGER)").await?;
    assert_eq!(
        migrations.rollback(db, "app", 1).await?.rolled_back,
        ["app/2_b"]
    );
    assert_eq!(numbers(db).await?, [1]);
    assert_eq!(
        migrations.status(db).await?.entries()[1].state,
        MigrationState::Pending
    );
    Ok(())
}

#[tokio::test]
async fn a_failed_concurrent_index_is_rebuilt_and_a_new_enum_value_is_usable() -> Result<()> {
    on_postgres(async |db| {
        add(db, 1).await?;
        add(db, 1).await?;
        let migrations = app(&[
            ("1_mood.sql", "CREATE TYPE mood AS ENUM ('glad'); CREATE TABLE days (mood mood)"),
            (
                "2_more.sql",
                "-- no-transaction
                 ALTER TYPE mood ADD VALUE 'sad'; INSERT INTO days VALUES ('sad');
                 CREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS Once ON public.numbers USING btree (n)",
            ),
        ]);
        assert_says(&migrations.migrate(db).await.unwrap_err(), &["unique index", "3 of 3"]);
        db.script("DELETE FROM numbers").await?;
        migrations.resume(db, &Fixtures::default(), false).await?;
        let valid = "SELECT indisvalid FROM pg_index WHERE indrelid = 'numbers'::regclass";
        assert_eq!(db.query(valid).all::<bool>().await?, [true]);
        assert_eq!(db.query("SELECT mood FROM days").all::<String>().await?, ["sad"]);
        Ok(())
    })
    .await
}

async fn a_legacy_encoding_is_never_guessed_at(db: &Sandbox) -> Result<()> {
    let text = "CREATE TABLE words (word TEXT);\nINSERT INTO words VALUES ('vevő')";
    let legacy = |text: &str| {
        let bytes = encoding_rs::WINDOWS_1250.encode(text).0;
        Migrations::from_bytes("app", [("1_words.sql".into(), bytes)])
    };
    assert_says(
        &legacy(text)?.migrate(db).await.unwrap_err(),
        &["1_words.sql", "line 2", "UTF-8"],
    );

    // Once it has been applied, the checksum settles the encoding.
    app(&[("1_words.sql", text)]).migrate(db).await?;
    assert!(legacy(text)?.status(db).await?.is_current());
    assert_says(
        &legacy(&text.replace('ő', "ű"))?.status(db).await?,
        &["edited"],
    );

    let fixtures = Fixtures::from_bytes([("old.toml".into(), b"[[words]]\nword = 'vev\xf5'")])?;
    assert_says(
        &fixtures.load(db, "old").await.unwrap_err(),
        &["old.toml", "line 2", "UTF-8"],
    );
    Ok(())
}
