use std::fs;

use oriel_db::{Db, Dialect, ErrorKind, Fixtures, MigrationState, Migrations, Result, Sandbox};

use crate::support::{add, assert_says, numbers};

on_all!(
    migrations_run_once_in_numeric_order,
    a_dialects_own_file_is_preferred,
    owners_are_versioned_apart,
    processes_that_start_together_install_once,
    a_failure_leaves_the_earlier_state,
    an_edited_migration_is_named_and_can_be_rolled_back,
    a_newer_database_is_refused,
    a_file_saved_another_way_has_the_same_checksum,
    rollback_undoes_the_last_applied,
    reset_drops_everything_and_installs_again,
    a_new_migration_waits_until_it_is_filled_in,
);

const TABLE: (&str, &str) = (
    "1_numbers.sql",
    "CREATE TABLE numbers (\n  n INTEGER -- café\n);\n",
);
const TWO: (&str, &str) = ("2_two.sql", "INSERT INTO numbers VALUES (2)");
const UNDO_TWO: (&str, &str) = ("2_two.down.sql", "DELETE FROM numbers WHERE n = 2");
const TEN: (&str, &str) = ("10_ten.sql", "INSERT INTO numbers VALUES (10)");

fn app(files: &[(&str, &str)]) -> Migrations {
    Migrations::new("app", files.iter().copied()).unwrap()
}

async fn states(migrations: &Migrations, db: &Db) -> Result<Vec<MigrationState>> {
    Ok(migrations
        .status(db)
        .await?
        .entries()
        .iter()
        .map(|entry| entry.state)
        .collect())
}

async fn migrations_run_once_in_numeric_order(db: &Sandbox) -> Result<()> {
    let migrations = app(&[TEN, TWO, TABLE, ("README.md", "x"), (".#2_two.sql", "x")]);
    assert_eq!(states(&migrations, db).await?, [MigrationState::Pending; 3]);
    let first = migrations.migrate(db).await?;
    assert!(first.first_install);
    assert_eq!(
        first.to_string(),
        "applied app/1_numbers\napplied app/2_two\napplied app/10_ten"
    );
    let again = migrations.migrate(db).await?;
    assert_eq!(
        (again.first_install, again.to_string()),
        (false, "nothing to do".into())
    );
    assert_eq!(numbers(db).await?, [2, 10]);
    assert_says(
        &migrations.status(db).await?,
        &["applied  20", "UTC  app/10_ten"],
    );
    Ok(())
}

async fn a_dialects_own_file_is_preferred(db: &Sandbox) -> Result<()> {
    let postgres = (
        "2_two.postgres.sql",
        "DO $$ BEGIN INSERT INTO numbers VALUES (22); END $$;",
    );
    if db.dialect() == Dialect::Sqlite {
        assert_says(
            &app(&[TABLE, postgres]).migrate(db).await.unwrap_err(),
            &["add 2_two.sqlite.sql"],
        );
    }
    app(&[TABLE, TWO, postgres]).migrate(db).await?;
    assert_eq!(
        numbers(db).await?,
        [if db.dialect() == Dialect::Postgres {
            22
        } else {
            2
        }]
    );
    Ok(())
}

async fn owners_are_versioned_apart(db: &Sandbox) -> Result<()> {
    app(&[TABLE, TWO, UNDO_TWO]).migrate(db).await?;
    let framework = Migrations::new(
        "oriel_session",
        [("1_one.sql", "INSERT INTO numbers VALUES (1)")],
    )?;
    let both = framework.and(app(&[TABLE, TWO, UNDO_TWO]));
    let changes = both.migrate(db).await?;
    assert_eq!(
        (changes.applied, changes.first_install),
        (vec!["oriel_session/1_one".into()], false)
    );
    both.rollback(db, "app", 1).await?;
    assert_eq!(numbers(db).await?, [1]);
    assert!(app(&[TABLE]).status(db).await?.is_current());
    Ok(())
}

async fn processes_that_start_together_install_once(sandbox: &Sandbox) -> Result<()> {
    let start = |_| {
        let db = Db::open(sandbox.url()).unwrap();
        tokio::spawn(async move {
            let fixtures = Fixtures::new([("default.toml", "[[numbers]]\nn = 7")])?;
            app(&[TABLE, TWO]).install(&db, &fixtures).await
        })
    };
    let (mut installs, mut applied, mut loads) = (0, 0, 0);
    for task in Vec::from_iter((0..8).map(start)) {
        let changes = task.await.unwrap()?;
        installs += usize::from(changes.first_install);
        applied += changes.applied.len();
        loads += usize::from(changes.loaded.is_some());
    }
    assert_eq!(
        (installs, applied, loads, numbers(sandbox).await?),
        (1, 2, 1, vec![7])
    );
    Ok(())
}

async fn a_failure_leaves_the_earlier_state(db: &Sandbox) -> Result<()> {
    app(&[TABLE]).migrate(db).await?;
    let change = match db.dialect() {
        Dialect::MySql => "INSERT INTO numbers VALUES (3)",
        _ => "DROP TABLE numbers",
    };
    for (sql, cause) in [
        (change.to_owned() + "; SELECT nonsense", "nonsense"),
        ("DROP TABLE numbers; COMMIT;".into(), "COMMIT"),
    ] {
        let error = app(&[TABLE, TWO, ("3_bad.sql", &sql)])
            .migrate(db)
            .await
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Migration);
        assert_says(&error, &["3_bad.sql", cause]);
        assert_eq!(numbers(db).await?, [0; 0]);
        assert!(app(&[TABLE]).status(db).await?.is_current());
    }
    Ok(())
}

async fn an_edited_migration_is_named_and_can_be_rolled_back(db: &Sandbox) -> Result<()> {
    app(&[TABLE, TWO]).migrate(db).await?;
    let edited = app(&[TABLE, (TWO.0, "INSERT INTO numbers VALUES (3)"), UNDO_TWO]);
    assert_says(
        &edited.migrate(db).await.unwrap_err(),
        &["2_two.sql was edited"],
    );
    assert_eq!(
        states(&edited, db).await?,
        [MigrationState::Applied, MigrationState::Edited]
    );
    edited.rollback(db, "app", 1).await?;
    edited.migrate(db).await?;
    assert_eq!(numbers(db).await?, [3]);
    Ok(())
}

async fn a_newer_database_is_refused(db: &Sandbox) -> Result<()> {
    app(&[TABLE, TWO, TEN]).migrate(db).await?;
    let older = app(&[TABLE, TWO, UNDO_TWO]);
    assert_says(&older.migrate(db).await.unwrap_err(), &["newer", "10_ten"]);
    assert_says(
        &older.rollback(db, "app", 1).await.unwrap_err(),
        &["newer", "10_ten"],
    );
    assert_eq!(
        states(&older, db).await?.last(),
        Some(&MigrationState::Unknown)
    );
    Ok(())
}

async fn a_file_saved_another_way_has_the_same_checksum(db: &Sandbox) -> Result<()> {
    app(&[TABLE]).migrate(db).await?;
    let folder = tempfile::tempdir().unwrap();
    let read = |bytes: &[u8]| {
        fs::write(folder.path().join("0001_Numbers.SQL"), bytes).unwrap();
        Migrations::from_dir("app", &folder)
    };
    let windows = format!("\u{feff}{}", TABLE.1.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for migrations in [
        app(&[(TABLE.0, &windows)]),
        read(&utf16)?,
        read(TABLE.1.trim().as_bytes())?,
    ] {
        assert!(migrations.status(db).await?.is_current());
    }
    assert_says(
        &read(b"--\n-- caf\xe9").unwrap_err(),
        &["0001_Numbers.SQL", "line 2", "UTF-8"],
    );
    Ok(())
}

async fn rollback_undoes_the_last_applied(db: &Sandbox) -> Result<()> {
    app(&[TABLE, TEN]).migrate(db).await?;
    let merged = app(&[TABLE, TWO, UNDO_TWO, TEN]);
    merged.migrate(db).await?;
    assert_says(
        &merged.rollback(db, "app", 2).await.unwrap_err(),
        &["add 10_ten.down.sql"],
    );
    assert_eq!(numbers(db).await?, [2, 10]);
    assert_eq!(
        merged.rollback(db, "app", 1).await?.to_string(),
        "rolled back app/2_two"
    );
    assert_eq!(numbers(db).await?, [10]);
    Ok(())
}

async fn reset_drops_everything_and_installs_again(db: &Sandbox) -> Result<()> {
    let migrations = app(&[
        TABLE,
        ("2_more.sqlite.sql", "CREATE VIRTUAL TABLE search USING fts5(a); CREATE VIEW v AS SELECT * FROM numbers"),
        (
            "2_more.mysql.sql",
            "CREATE VIEW v AS SELECT * FROM numbers; CREATE FUNCTION f() RETURNS INT RETURN 1;
             CREATE TABLE a (id INT PRIMARY KEY); CREATE TABLE b (a INT REFERENCES a (id))",
        ),
        (
            "2_more.postgres.sql",
            "CREATE TYPE mood AS ENUM ('ok'); CREATE TYPE pair AS (a mood); CREATE DOMAIN word AS TEXT;
             CREATE SEQUENCE counter; CREATE VIEW v AS SELECT * FROM numbers;
             CREATE TABLE t (a SERIAL, b INT GENERATED ALWAYS AS IDENTITY, c mood);
             CREATE FUNCTION f(mood) RETURNS INT LANGUAGE SQL BEGIN ATOMIC SELECT 1; END;",
        ),
    ]);
    migrations.migrate(db).await?;
    add(db, 1).await?;
    let broken = Fixtures::new([("default.toml", "[[nowhere]]")])?;
    assert!(migrations.reset(db, &broken).await.is_err());
    if db.dialect() != Dialect::MySql {
        assert_eq!(numbers(db).await?, [1]);
    }
    assert!(
        migrations
            .reset(db, &Fixtures::default())
            .await?
            .first_install
    );
    assert_eq!(numbers(db).await?, [0; 0]);
    Ok(())
}

async fn a_new_migration_waits_until_it_is_filled_in(db: &Sandbox) -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let first = Migrations::create(&folder, "Add ../Numbers!")?;
    let second = Migrations::create(&folder, "two")?;
    assert!(
        first[1]
            .to_str()
            .unwrap()
            .ends_with("_add_numbers.down.sql"),
        "{first:?}"
    );
    fs::write(&first[0], TABLE.1).unwrap();
    let unfinished = Migrations::from_dir("app", &folder)?;
    for applied in [1, 0] {
        let changes = unfinished.migrate(db).await?;
        assert_eq!(changes.applied.len(), applied);
        assert!(changes.to_string().ends_with("_two, which holds no SQL"));
    }
    let status = unfinished.status(db).await?;
    assert!(status.is_current() && status.to_string().contains("\nblank "));
    assert_says(
        &unfinished.rollback(db, "app", 1).await.unwrap_err(),
        &["_add_numbers.down.sql", "no SQL"],
    );
    fs::write(&second[0], TWO.1).unwrap();
    Migrations::from_dir("app", &folder)?.migrate(db).await?;
    assert_eq!(numbers(db).await?, [2]);
    Ok(())
}

#[tokio::test]
async fn rebuilding_an_sqlite_table_keeps_its_children_and_orphans_are_refused() -> Result<()> {
    let db = Db::open("sqlite::memory:")?;
    let tables = (
        "1_tables.sql",
        "CREATE TABLE p (id INTEGER PRIMARY KEY); INSERT INTO p VALUES (1);
         CREATE TABLE numbers (n REFERENCES p ON DELETE CASCADE); INSERT INTO numbers VALUES (1)",
    );
    let rebuild = (
        "2_rebuild.sql",
        "CREATE TABLE q (id INTEGER PRIMARY KEY, more TEXT); INSERT INTO q (id) SELECT id FROM p;
         DROP TABLE p; ALTER TABLE q RENAME TO p",
    );
    app(&[tables, rebuild]).migrate(&db).await?;
    assert_eq!(numbers(&db).await?, [1]);
    let orphaning = app(&[tables, rebuild, ("3_orphan.sql", "DELETE FROM p")]);
    assert_says(
        &orphaning.migrate(&db).await.unwrap_err(),
        &["numbers", "foreign key"],
    );
    assert_eq!(
        add(&db, 2).await.unwrap_err().kind(),
        ErrorKind::ForeignKeyViolation
    );
    Ok(())
}

#[test]
fn misnamed_and_clashing_files_are_named() {
    for name in [
        "books.sql",
        "3_a.oracle.sql",
        "3_a.up.down.sql",
        "sqlite/3_a.sql",
        "01_other.sql",
        "1_numbers.up.sql",
    ] {
        assert_says(
            &Migrations::new("app", [TABLE, (name, "SELECT 1")]).unwrap_err(),
            &[name],
        );
    }
}
