use chrono::{DateTime, NaiveDate, Utc};
use oriel_db::{Db, Dialect, ErrorKind, Fixtures, FromRow, Migrations, Result, Sandbox};
use serde_json::json;
use uuid::Uuid;

use crate::support::{assert_says, on, spelled};

on_all!(
    a_set_loads_in_foreign_key_order_and_sequences_follow,
    the_default_set_loads_only_on_first_install,
    a_bad_set_is_explained_and_changes_nothing,
    times_may_be_spelled_in_several_ways,
    a_dump_restores_the_same_rows,
);

const REST: &str = "
    CREATE TABLE things (
        id INTEGER PRIMARY KEY, flag BOOLEAN, ratio DOUBLE PRECISION, words TEXT DEFAULT 'unset',
        bytes BYTEA, at TIMESTAMPTZ, day DATE, token UUID, document JSONB, code VARCHAR(3),
        \"Odd \"\"name\" BIGINT, twice INTEGER GENERATED ALWAYS AS (id * 2) STORED);
    CREATE TABLE awards (id INTEGER PRIMARY KEY, book BIGINT NOT NULL REFERENCES books);";

const REST_ON_MYSQL: &str = "
    CREATE TABLE things (
        id INTEGER PRIMARY KEY, flag BOOLEAN, ratio DOUBLE PRECISION, words TEXT DEFAULT ('unset'),
        bytes BLOB, at DATETIME(6), day DATE, token CHAR(36), document JSON, code VARCHAR(3),
        \"Odd \"\"name\" BIGINT, twice INTEGER GENERATED ALWAYS AS (id * 2) STORED);
    CREATE TABLE awards (id INTEGER PRIMARY KEY, book BIGINT NOT NULL REFERENCES books (id));";

/// Books and writers refer to each other, and writers to themselves.
fn schema() -> Migrations {
    let files = [
        (
            "1_cycle.sqlite.sql",
            "CREATE TABLE writers (id INTEGER PRIMARY KEY AUTOINCREMENT, mentor BIGINT REFERENCES writers,
                                   best BIGINT REFERENCES books);
             CREATE TABLE books (id INTEGER PRIMARY KEY, writer BIGINT NOT NULL REFERENCES writers)",
        ),
        (
            "1_cycle.postgres.sql",
            "CREATE TABLE writers (id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
                                   mentor BIGINT REFERENCES writers, best BIGINT);
             CREATE TABLE books (id SERIAL PRIMARY KEY, writer BIGINT NOT NULL REFERENCES writers);
             ALTER TABLE writers ADD FOREIGN KEY (best) REFERENCES books",
        ),
        (
            "1_cycle.mysql.sql",
            "CREATE TABLE writers (id BIGINT AUTO_INCREMENT PRIMARY KEY,
                                   mentor BIGINT REFERENCES writers (id), best BIGINT);
             CREATE TABLE books (id BIGINT AUTO_INCREMENT PRIMARY KEY,
                                 writer BIGINT NOT NULL REFERENCES writers (id));
             ALTER TABLE writers ADD FOREIGN KEY (best) REFERENCES books (id)",
        ),
        ("2_rest.sql", REST),
        ("2_rest.mysql.sql", REST_ON_MYSQL),
    ];
    let framework = [("1_mail.sql", "CREATE TABLE oriel_mail (subject TEXT)")];
    Migrations::new("app", files)
        .unwrap()
        .and(Migrations::new("oriel_mail", framework).unwrap())
}

const LINKED: &str = "
    awards = [{ id = 1, book = 7 }]
    books = [{ writer = 5 }, { id = 7, writer = 5 }, { writer = 3 }]
    Writers = [{ id = 3, mentor = 5, best = 8 }, { ID = 5 }]";

fn set(text: &str) -> Fixtures {
    Fixtures::new([("default.toml", text)]).unwrap()
}

async fn books(db: &Db) -> Result<Vec<(i64, i64)>> {
    db.query("SELECT id, writer FROM books ORDER BY id")
        .all()
        .await
}

async fn next_writer(db: &Db) -> Result<i64> {
    db.query(spelled(db, "INSERT INTO writers DEFAULT VALUES"))
        .inserted_id()
        .await
}

async fn a_set_loads_in_foreign_key_order_and_sequences_follow(db: &Sandbox) -> Result<()> {
    schema().migrate(db).await?;
    for round in 0..2 {
        assert_eq!(
            set(LINKED).load(db, "default").await?.to_string(),
            "loaded `default`: 6 rows in 3 tables"
        );
        assert_eq!(books(db).await?, [(1, 5), (7, 5), (8, 3)]);
        // MySQL never sets a counter back.
        let used = if db.dialect() == Dialect::MySql {
            round
        } else {
            0
        };
        assert_eq!(next_writer(db).await?, 6 + used);
    }
    if db.dialect() == Dialect::Postgres {
        let relaxed = "SELECT count(*) FROM pg_constraint WHERE condeferrable";
        assert_eq!(db.query(relaxed).one::<i64>().await?, 0);
    }
    Ok(())
}

async fn the_default_set_loads_only_on_first_install(db: &Sandbox) -> Result<()> {
    assert!(schema().install(db, &set("[[nowhere]]")).await.is_err());
    assert!(schema().install(db, &set(LINKED)).await?.loaded.is_some());
    db.query("DELETE FROM awards").execute().await?;
    let later = schema().and(Migrations::new("more", [("1_more.sql", "SELECT 1")])?);
    assert!(later.install(db, &set(LINKED)).await?.loaded.is_none());
    assert_eq!(
        db.query("SELECT count(*) FROM awards").one::<i64>().await?,
        0
    );
    Ok(())
}

async fn a_bad_set_is_explained_and_changes_nothing(db: &Sandbox) -> Result<()> {
    schema().install(db, &set(LINKED)).await?;
    for (text, words) in [
        ("\n[[things]\n", &["line 2"][..]),
        ("oriel_fixtures = 2", &["format 2"]),
        ("[things]\nid = 1", &["[[things]]"]),
        ("[[thing]]", &["no table `thing`", "things"]),
        (
            "things = [{ id = 1 }, { id = 2, wrods = 'x' }]",
            &["row 2 of `things`", "`wrods`"],
        ),
        ("things = [{ id = 1 }, { id = 1 }]", &["row 2 of `things`"]),
        (
            "things = [{ id = 1, day = '03/04/2021' }]",
            &["`day`", "03/04/2021", "year first"],
        ),
        (
            "things = [{ id = 1, at = '03-04-21' }]",
            &["`at`", "year first"],
        ),
        (
            "things = [{ id = 1, ratio = '1,5' }]",
            &["`ratio`", "a number"],
        ),
        (
            "things = [{ id = 1, document = { a = 1 } }]",
            &["`document`", "as a string"],
        ),
        (
            "awards = []\nwriters = []\nbooks = [{ writer = 9 }]",
            &["books", "foreign key"],
        ),
    ] {
        let error = set(text).load(db, "default").await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Fixture, "{text}");
        assert_says(&error, &[words, &["default.toml"]].concat());
    }
    if db.dialect() != Dialect::Sqlite {
        let long = set("things = [{ id = 1, code = 'long' }]")
            .load(db, "default")
            .await;
        assert_says(&long.unwrap_err(), &["too long"]);
    }
    assert_says(
        &set("").load(db, "demo").await.unwrap_err(),
        &["`demo`", "[default]"],
    );
    assert_eq!((books(db).await?.len(), next_writer(db).await?), (3, 6));
    let orphan = db
        .query("INSERT INTO awards VALUES (2, 99)")
        .execute()
        .await;
    assert_eq!(orphan.unwrap_err().kind(), ErrorKind::ForeignKeyViolation);
    Ok(())
}

async fn times_may_be_spelled_in_several_ways(db: &Sandbox) -> Result<()> {
    schema().migrate(db).await?;
    let midnight: DateTime<Utc> = "2021-03-04T00:00:00Z".parse().unwrap();
    for time in [
        "2021-03-04",
        "2021-03-04T00:00:00Z",
        "2021-03-04 09:00:00+09:00",
        "'2021-03-04 00:00'",
        "' 2021-3-4T01:00:00.000+01 '",
        "'2021-03-03 19:00 -0500'",
    ] {
        set(&format!("\u{feff}[[things]]\r\nid = 1\r\nat = {time}\r\n"))
            .load(db, "default")
            .await?;
        let found = db
            .query("SELECT at FROM things WHERE at = $1")
            .bind(midnight)
            .optional()
            .await?;
        assert_eq!(found, Some(midnight), "{time}");
    }
    Ok(())
}

#[derive(Debug, PartialEq, FromRow)]
struct Thing {
    twice: i64,
    flag: Option<bool>,
    ratio: Option<f64>,
    words: Option<String>,
    bytes: Option<Vec<u8>>,
    at: Option<DateTime<Utc>>,
    day: Option<NaiveDate>,
    token: Option<Uuid>,
    document: Option<serde_json::Value>,
    #[row(rename = "Odd \"name")]
    odd: Option<i64>,
}

async fn populate(db: &Db, largest: f64) -> Result<()> {
    schema().install(db, &set(LINKED)).await?;
    let pieces = [
        "\"", "'", "\"\"\"", "'''", "\\", "\n", "\r", "\r\n", "\t", "\u{1}", "\u{7f}", "\u{feff}",
        " ", "é", "土", "1", "#",
    ];
    let mut rng = fastrand::Rng::with_seed(5);
    db.transaction(async |tx| {
        for id in 0..150 {
            let words: String = (0..rng.usize(..6)).map(|_| rng.choice(pieces).unwrap()).collect();
            let at = DateTime::from_timestamp_micros(rng.i64(-(1 << 52)..1 << 54)).unwrap();
            let ratio = rng.choice([rng.clone().f64(), 1e300, -5e-324, 3.0, largest]);
            let document = rng.choice([json!({ "a": [words, 1.5] }), json!(words), json!(7), json!(null)]);
            let bytes: Vec<u8> = (0..rng.usize(..20)).map(|_| rng.u8(..)).collect();
            let full = id % 10 != 0;
            tx.query(
                "INSERT INTO things (id, flag, ratio, words, bytes, at, day, token, document, \"Odd \"\"name\")
                 VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)",
            )
            .bind(id)
            .bind(full.then(|| rng.bool()))
            .bind(ratio.filter(|_| full))
            .bind(full.then_some(words))
            .bind(full.then_some(bytes))
            .bind(full.then_some(at))
            .bind(full.then(|| at.date_naive()))
            .bind(full.then(|| Uuid::from_u128(rng.u128(..))))
            .bind(document.filter(|_| full))
            .bind(full.then(|| rng.i64(..)))
            .execute()
            .await?;
        }
        tx.query("INSERT INTO oriel_mail VALUES ('queued')").execute().await.map(drop)
    })
    .await
}

async fn assert_moves(from: &Db, to: &Db) -> Result<()> {
    let is_finite = [from, to].iter().any(|db| db.dialect() == Dialect::MySql);
    populate(from, if is_finite { f64::MAX } else { f64::INFINITY }).await?;
    from.query("DELETE FROM awards").execute().await?;
    let folder = tempfile::tempdir().unwrap();
    Fixtures::dump(from, &folder, "all").await?;
    schema().install(to, &set(LINKED)).await?;
    Fixtures::from_dir(&folder)?.load(to, "all").await?;

    let things = async |db: &Db| {
        db.query("SELECT * FROM things ORDER BY id")
            .all::<Thing>()
            .await
    };
    let (before, after) = (things(from).await?, things(to).await?);
    assert_eq!(after.len(), 150);
    for (before, after) in before.iter().zip(&after) {
        assert_eq!(before, after);
    }
    assert_eq!(books(from).await?, books(to).await?);
    assert_eq!(
        to.query("SELECT subject FROM oriel_mail")
            .all::<String>()
            .await?,
        ["queued"]
    );
    assert_eq!(
        to.query("SELECT count(*) FROM awards").one::<i64>().await?,
        0
    );
    assert_eq!(next_writer(to).await?, 6);
    assert!(schema().status(to).await?.is_current());
    Ok(())
}

async fn a_dump_restores_the_same_rows(db: &Sandbox) -> Result<()> {
    assert_moves(db, &*Sandbox::empty(db.dialect()).await?).await
}

#[tokio::test]
async fn a_dump_from_sqlite_loads_into_postgres() -> Result<()> {
    on(Dialect::Postgres, async |postgres| {
        assert_moves(&Db::open("sqlite::memory:")?, postgres).await
    })
    .await
}

#[tokio::test]
async fn a_dump_from_postgres_loads_into_sqlite() -> Result<()> {
    on(Dialect::Postgres, async |postgres| {
        assert_moves(postgres, &Db::open("sqlite::memory:")?).await
    })
    .await
}

#[cfg(feature = "mysql")]
#[tokio::test]
async fn a_dump_from_sqlite_loads_into_mysql() -> Result<()> {
    on(Dialect::MySql, async |mysql| {
        assert_moves(&Db::open("sqlite::memory:")?, mysql).await
    })
    .await
}

#[cfg(feature = "mysql")]
#[tokio::test]
async fn a_dump_from_mysql_loads_into_sqlite() -> Result<()> {
    on(Dialect::MySql, async |mysql| {
        assert_moves(mysql, &Db::open("sqlite::memory:")?).await
    })
    .await
}

#[tokio::test]
async fn a_dump_is_written_in_format_1() -> Result<()> {
    let db = Db::open("sqlite::memory:")?;
    db.script(
        "CREATE TABLE notes (id INTEGER PRIMARY KEY, done BOOLEAN, at TIMESTAMP, due DATE, file BLOB, body TEXT);
         CREATE TABLE empty (n);
         INSERT INTO notes VALUES (1, TRUE, '2026-01-02 03:04:05', 'soon', x'00ff', NULL)",
    )
    .await?;
    let folder = tempfile::tempdir().unwrap();
    let expected = r#"oriel_fixtures = 1
empty = []

[[notes]]
id = 1
done = true
at = 2026-01-02T03:04:05Z
due = { text = "soon" }
file = { base64 = "AP8=" }
body = { null = true }
"#;
    for _ in 0..2 {
        let path = Fixtures::dump(&db, &folder, "all").await?;
        assert_eq!(std::fs::read_to_string(path).unwrap(), expected);
        set(expected).load(&db, "default").await?;
    }
    assert_says(
        &Fixtures::dump(&db, &folder, "../all").await.unwrap_err(),
        &["cannot name a set"],
    );
    Ok(())
}
