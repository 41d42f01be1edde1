//! Backups and restores, with each server's own programs. Full disks are in the end-to-end tests.

use std::{
    cell::Cell,
    fs,
    os::unix::fs::{MetadataExt, PermissionsExt},
    path::{Path, PathBuf},
};

use oriel_db::{AssertSqlSafe, Backups, Db, Dialect, Result, Sandbox};
use tempfile::TempDir;

use crate::support::{
    add, assert_says, create_numbers, eventually, numbers, on, on_postgres, patient, spelled,
};

on_all!(
    a_backup_under_writes_is_of_one_moment,
    a_restore_is_exact_and_keeps_what_it_replaces,
    an_unsound_file_changes_nothing,
    a_database_in_use_is_not_restored,
    a_failed_backup_spares_the_earlier_file,
);

/// A folder for backups, and a database that nobody is connected to between two steps.
struct Desk {
    folder: TempDir,
    url: String,
}

impl Desk {
    /// It closes the sandbox's own connections.
    async fn of(db: &Sandbox) -> Self {
        db.close().await;
        Self::at(db.url())
    }

    fn at(url: &str) -> Self {
        let (folder, url) = (TempDir::new().unwrap(), url.to_owned());
        Self { folder, url }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn open(&self) -> Db {
        Db::open_with(&self.url, patient()).unwrap()
    }

    async fn with<T>(&self, work: impl AsyncFnOnce(&Db) -> Result<T>) -> T {
        let db = self.open();
        let result = work(&db).await;
        db.close().await;
        result.unwrap()
    }

    async fn script(&self, sql: &str) {
        let script = async |db: &Db| db.script(AssertSqlSafe(sql)).await;
        self.with(script).await;
    }

    async fn save(&self, name: &str) -> Result<u64> {
        let backups = Backups::new(&self.open(), None);
        backups.save(&self.path(name)).await
    }

    async fn restore(&self, name: impl AsRef<Path>) -> Result<Option<PathBuf>> {
        let (backups, folder) = (Backups::new(&self.open(), None), self.folder.path());
        backups.restore(&folder.join(name), Some(folder)).await
    }

    fn entries(&self) -> usize {
        fs::read_dir(&self.folder).unwrap().count()
    }
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().mode() & 0o777
}

async fn a_backup_under_writes_is_of_one_moment(db: &Sandbox) -> Result<()> {
    db.script("CREATE TABLE a (n INTEGER); CREATE TABLE m (n INTEGER); CREATE TABLE z (n INTEGER)")
        .await?;
    // A dump reads the tables by name, so this one keeps the other two apart.
    let ballast = "INSERT INTO m WITH RECURSIVE s (n) AS (
                       SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < 50000) SELECT n FROM s";
    db.query(ballast).execute().await?;
    let (desk, commits, is_done) = (Desk::at(db.url()), Cell::new(0), Cell::new(false));
    let write = async {
        while !is_done.get() {
            let pair = db.transaction(async |tx| {
                tx.query("INSERT INTO a VALUES (1)").execute().await?;
                tx.query("INSERT INTO z VALUES (1)").execute().await
            });
            pair.await.unwrap();
            commits.set(commits.get() + 1);
        }
    };
    let save = async {
        eventually("writes are under way", async || commits.get() > 5).await;
        let before = commits.get();
        let saved = desk.save("backup").await;
        is_done.set(true);
        saved.map(|_| before)
    };
    let before = tokio::join!(write, save).1?;
    db.close().await;

    desk.restore("backup").await?;
    let sql = "SELECT (SELECT count(*) FROM a), (SELECT count(*) FROM m), (SELECT count(*) FROM z)";
    let (a, m, z): (i64, i64, i64) = desk.with(async |db| db.query(sql).one().await).await;
    assert_eq!((a, m), (z, 50_000));
    assert!((before..=commits.get()).contains(&a), "{a}");
    Ok(())
}

async fn a_restore_is_exact_and_keeps_what_it_replaces(db: &Sandbox) -> Result<()> {
    let (text, bytes) = (
        "it's \\ \"é🦀\"\r\n\\.\nUSE `x`;",
        Vec::from_iter(0..=u8::MAX),
    );
    create_numbers(db).await?;
    let schema = "CREATE TABLE notes (id INTEGER PRIMARY KEY, body TEXT, data BYTEA);
                  CREATE VIEW bodies AS SELECT body FROM notes";
    db.script(spelled(db, schema)).await?;
    let trigger = match db.dialect() {
        Dialect::Postgres => {
            "CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql
                 AS $$ BEGIN INSERT INTO public.numbers VALUES (NEW.id); RETURN NEW; END $$;
             CREATE TRIGGER noted AFTER INSERT ON notes FOR EACH ROW EXECUTE FUNCTION note()"
        }
        _ => {
            r#"CREATE TRIGGER noted AFTER INSERT ON notes FOR EACH ROW
               BEGIN INSERT INTO "numbers" VALUES (NEW.id); END"#
        }
    };
    db.script(trigger).await?;
    let insert = db.query("INSERT INTO notes VALUES (1, $1, $2)").bind(text);
    insert.bind(&bytes).execute().await?;
    let desk = Desk::of(db).await;
    let length = desk.save("backup").await?;
    let file = desk.path("backup");
    assert_eq!((mode(&file), desk.entries()), (0o600, 1));
    assert_eq!(fs::metadata(file).unwrap().len(), length);

    desk.script(
        "CREATE TABLE later (note INTEGER, FOREIGN KEY (note) REFERENCES notes (id));
         INSERT INTO notes (id) VALUES (2); INSERT INTO later VALUES (2)",
    )
    .await;
    let kept = desk.restore("backup").await?.unwrap();
    let check = async |db: &Db| {
        assert!(db.query("SELECT * FROM later").execute().await.is_err());
        let note = db.query("SELECT bodies.body, data FROM bodies, notes");
        assert_eq!(
            note.all::<(String, Vec<u8>)>().await?,
            [(text.into(), bytes)]
        );
        db.script("INSERT INTO notes (id) VALUES (3)").await?;
        numbers(db).await
    };
    assert_eq!(desk.with(check).await, [1, 3]);

    assert_eq!(mode(&kept), 0o600);
    desk.restore(kept).await?;
    assert_eq!(desk.with(numbers).await, [1, 2]);
    Ok(())
}

async fn an_unsound_file_changes_nothing(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    add(db, 1).await?;
    let desk = Desk::of(db).await;
    desk.save("backup").await?;
    desk.script("INSERT INTO numbers VALUES (2)").await;

    let whole = fs::read(desk.path("backup")).unwrap();
    let cut = |length: usize| whole[..length].to_vec();
    let mut scrambled = whole.clone();
    let (other, at) = match db.dialect() {
        Dialect::Sqlite => ("PGDMP", 4096),
        Dialect::Postgres => ("-- MariaDB dump", whole.len() - 20),
        _ => ("SQLite format 3\0", whole.len() / 2),
    };
    scrambled[at..at + 8].fill(b'x');
    for (bytes, why) in [
        (Vec::new(), "it is empty"),
        (b"Dear diary".to_vec(), "it is not a"),
        (vec![0x1f, 0x8b, 8], "unpack it"),
        (other.into(), "and this database needs"),
        (cut(whole.len() / 2), "cut short or damaged"),
        (cut(whole.len() - 3), "cut short or damaged"),
        (scrambled, "cut short or damaged"),
    ] {
        fs::write(desk.path("bad"), bytes).unwrap();
        assert_says(&desk.restore("bad").await.unwrap_err(), &[why]);
    }
    assert_says(&desk.restore("none").await.unwrap_err(), &["No such file"]);
    assert_says(&desk.restore("").await.unwrap_err(), &["a folder"]);
    assert_eq!((desk.with(numbers).await, desk.entries()), (vec![1, 2], 2));
    Ok(())
}

async fn a_database_in_use_is_not_restored(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    let desk = Desk::at(db.url());
    desk.save("backup").await?;
    add(db, 1).await?;
    let refusal = desk.restore("backup").await.unwrap_err();
    assert_says(&refusal, &["is in use", "stop the application"]);
    assert_eq!(numbers(db).await?, [1]);
    Ok(())
}

async fn a_failed_backup_spares_the_earlier_file(db: &Sandbox) -> Result<()> {
    create_numbers(db).await?;
    db.script("DROP TABLE numbers").await?;
    let desk = Desk::of(db).await;
    fs::write(desk.path("backup"), "earlier").unwrap();
    for (name, why) in [
        ("backup", "has no tables"),
        ("", "a folder"),
        ("absent/backup", "there is no folder"),
    ] {
        assert_says(&desk.save(name).await.unwrap_err(), &[why]);
    }
    assert_eq!(fs::read(desk.path("backup")).unwrap(), b"earlier");
    assert_eq!(desk.entries(), 1);
    Ok(())
}

#[tokio::test]
async fn a_sqlite_file_is_restored_whatever_state_it_is_in() -> Result<()> {
    let home = TempDir::new().unwrap();
    let at = |suffix: &str| home.path().join(format!("app.db{suffix}"));
    let desk = Desk::at(&format!("sqlite:{}", at("").display()));
    desk.script(
        "CREATE TABLE numbers (n INTEGER, price TEXT COLLATE decimal UNIQUE);
         INSERT INTO numbers (rowid, n, price) VALUES (7, 1, '10'), (9, 2, '9');
         CREATE TABLE plain (n); INSERT INTO plain (rowid, n) VALUES (5, 0)",
    )
    .await;
    desk.save("backup").await?;
    let own = at("-wal").display().to_string();
    assert_says(&desk.save(&own).await.unwrap_err(), &["own file"]);
    assert_says(&desk.restore(at("")).await.unwrap_err(), &["own file"]);

    // The files as a crash leaves them, with a commit that is only in the log.
    let db = desk.open();
    let insert = db.query("INSERT INTO numbers (n) VALUES (3)");
    insert.execute().await?;
    let [file, log] = ["", "-wal"].map(|suffix| fs::read(at(suffix)).unwrap());
    db.close().await;
    for state in [Some(&file[..]), Some(b"rubbish"), None] {
        match state {
            Some(bytes) => fs::write(at(""), bytes).unwrap(),
            None => fs::remove_file(at("")).unwrap(),
        }
        fs::write(at("-wal"), &log).unwrap();
        let kept = desk.restore("backup").await?;
        assert_eq!(desk.with(numbers).await, [1, 2]);
        assert_eq!(kept.is_some(), state.is_some());
        if state == Some(&file) {
            desk.restore(kept.unwrap()).await?;
            assert_eq!(desk.with(numbers).await, [1, 2, 3]);
        }
    }

    fs::write(desk.path("raw"), file).unwrap();
    fs::write(desk.path("raw-wal"), log).unwrap();
    desk.restore("raw").await?;
    assert_eq!(desk.with(numbers).await, [1, 2, 3]);

    fs::set_permissions(at(""), fs::Permissions::from_mode(0o640)).unwrap();
    desk.restore("backup").await?;
    let rowid = async |db: &Db| db.query("SELECT rowid FROM plain").one::<i64>().await;
    assert_eq!((desk.with(rowid).await, mode(&at(""))), (5, 0o640));

    let _running = Backups::new(&desk.open(), None).hold_off_restores()?;
    fs::remove_file(at("")).unwrap();
    let refusal = desk.restore("backup").await.unwrap_err();
    assert_says(&refusal, &["a running application"]);
    Ok(())
}

#[tokio::test]
async fn an_ordinary_postgres_role_restores_its_database_in_one_transaction() -> Result<()> {
    on_postgres(async |admin| {
        let name: String = admin.query("SELECT current_database()").one().await?;
        let role = format!("{name}_user");
        let setup = format!(
            "DROP TABLE numbers; CREATE ROLE {role} LOGIN PASSWORD 'p/ss w''rd';
             CREATE ROLE {role}_reader; GRANT CREATE ON DATABASE {name} TO {role};
             GRANT CREATE ON SCHEMA public TO {role}; CREATE EXTENSION citext;
             COMMENT ON SCHEMA public IS 'ours';
             ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO {role}"
        );
        admin.script(AssertSqlSafe(setup)).await?;
        let (_, server) = admin.url().split_once('@').unwrap();
        let desk = Desk::at(&format!("postgres://{role}:p%2Fss%20w'rd@{server}"));
        desk.script(&format!(
            "CREATE TYPE mood AS ENUM ('glad'); CREATE TYPE span AS RANGE (subtype = float8);
             CREATE DOMAIN email AS citext; CREATE SCHEMA audit; CREATE TABLE audit.log (m mood);
             CREATE TABLE numbers (n BIGINT GENERATED BY DEFAULT AS IDENTITY, e email);
             CREATE TABLE parts (n INT) PARTITION BY LIST (n);
             CREATE TABLE part PARTITION OF parts DEFAULT; SELECT lo_from_bytea(0, 'large');
             INSERT INTO numbers DEFAULT VALUES; GRANT SELECT ON numbers TO {role}_reader"
        ))
        .await;
        desk.save("backup").await?;
        desk.restore("backup").await?;
        desk.script(&format!(
            "INSERT INTO numbers DEFAULT VALUES; REVOKE ALL ON numbers FROM {role}_reader"
        ))
        .await;

        // Grants come last, so this fails when all else has been done.
        let forget = format!("DROP ROLE {role}_reader");
        admin.script(AssertSqlSafe(forget)).await?;
        let refusal = desk.restore("backup").await.unwrap_err();
        assert_says(&refusal, &["is as it was", "_reader\" does not exist"]);
        assert_eq!(desk.with(numbers).await, [1, 2]);
        Ok(())
    })
    .await
}

#[cfg(feature = "mysql")]
#[tokio::test]
async fn a_mysql_restore_that_fails_half_way_is_undone() -> Result<()> {
    on(Dialect::MySql, async |db| {
        create_numbers(db).await?;
        add(db, 1).await?;
        let desk = Desk::of(db).await;
        let dump = "-- MariaDB dump\nCREATE TABLE numbers (n INT);\nNONSENSE;\n-- Dump completed\n";
        fs::write(desk.path("bad"), dump).unwrap();
        let refusal = desk.restore("bad").await.unwrap_err();
        assert_says(&refusal, &["is as it was", "NONSENSE"]);
        assert_eq!(desk.with(numbers).await, [1]);

        fs::write(desk.path("bad"), dump.replace("NONSENSE", "USE `other`")).unwrap();
        assert_says(&desk.restore("bad").await.unwrap_err(), &["--databases"]);
        Ok(())
    })
    .await
}

#[tokio::test]
async fn a_servers_database_is_made_again_and_its_programs_are_given_no_password() -> Result<()> {
    let servers = [
        (Dialect::Postgres, ["pg_dump", "pg_restore", "psql"]),
        #[cfg(feature = "mysql")]
        (Dialect::MySql, ["mariadb-dump", "mariadb", "mariadb"]),
    ];
    for (dialect, programs) in servers {
        on(dialect, async |db| {
            create_numbers(db).await?;
            add(db, 1).await?;
            let desk = Desk::of(db).await;
            let (file, log) = (desk.path("backup"), desk.path("arguments"));
            let backups = Backups::new(&desk.open(), Some(desk.path("")));
            let missing = backups.save(&file).await.unwrap_err();
            assert_says(&missing, &["there is no", programs[0], "backups.programs"]);

            // Written by another process, so that no fork of this one has it open as it is run.
            for name in programs {
                let script = format!("#!/bin/sh\necho \"$@\" >>{log:?}\nexec {name} \"$@\"");
                let mut write = std::process::Command::new("sh");
                write.args(["-c", r#"printf %s "$1" >"$0" && chmod +x "$0""#]);
                crate::support::run(write.arg(desk.path(name)).arg(script));
            }
            backups.save(&file).await?;
            let mut url = url::Url::parse(db.url()).unwrap();
            let lose = format!("DROP DATABASE {}", &url.path()[1..]);
            url.set_path(if dialect == Dialect::Postgres {
                "postgres"
            } else {
                ""
            });
            let lose = async |admin: &Db| admin.query(AssertSqlSafe(lose)).execute().await;
            Desk::at(url.as_str()).with(lose).await;

            assert_eq!(backups.restore(&file, Some(&desk.path(""))).await?, None);
            assert_eq!(desk.with(numbers).await, [1]);
            let arguments = fs::read_to_string(log).unwrap();
            assert!(arguments.lines().count() > 3, "{arguments}");
            assert!(url.password().is_none_or(|it| !arguments.contains(it)));
            Ok(())
        })
        .await?;
    }
    Ok(())
}

#[tokio::test]
async fn an_archive_from_a_later_postgres_asks_for_newer_programs() -> Result<()> {
    on_postgres(async |db| {
        let desk = Desk::of(db).await;
        desk.save("backup").await?;
        let mut archive = fs::read(desk.path("backup")).unwrap();
        // The format's minor version.
        archive[6] = 99;
        fs::write(desk.path("backup"), archive).unwrap();
        let refusal = desk.restore("backup").await.unwrap_err();
        assert_says(&refusal, &["pg_restore is too old", "backups.programs"]);
        Ok(())
    })
    .await
}
