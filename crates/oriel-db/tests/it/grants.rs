use std::collections::BTreeSet;

use fastrand::Rng;
use oriel_db::{AssertSqlSafe, Cluster, Db, Grant, Privilege, Result};

use crate::support::{assert_says, no_cluster, patient};

const LETTERS: &str = "arwdDxtXUCTcsAm";

/// Grantee, grantor, privilege and grant option, as `aclexplode` has them.
type Exploded = BTreeSet<(Option<String>, String, String, bool)>;

fn explode(grants: &[Grant]) -> Exploded {
    let rows = grants.iter().flat_map(|grant| {
        grant.privileges().map(|it| {
            let (to, by) = (grant.grantee().map(Into::into), grant.grantor().into());
            (to, by, it.to_string(), grant.can_grant(it))
        })
    });
    rows.collect()
}

fn name(rng: &mut Rng) -> String {
    const PIECES: [&str; 16] = [
        "a", "Z", "7", "_", " ", "\"", "=", "/", "*", ",", "\\", "{", "é", "本", "group", "PUBLIC",
    ];
    let len = rng.usize(1..5);
    (0..len).map(|_| PIECES[rng.usize(..16)]).collect()
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Some of the letters, each with whether it has the grant option.
fn some_of(letters: &str, rng: &mut Rng) -> Vec<(char, bool)> {
    let chosen = letters.chars().map(|it| (it, rng.u8(..3)));
    let chosen = chosen.filter(|(_, pick)| *pick > 0);
    chosen.map(|(it, pick)| (it, pick == 2)).collect()
}

fn item(to: Option<&str>, letters: &[(char, bool)], by: &str) -> String {
    let letter = |&(it, star): &(char, bool)| format!("{it}{}", if star { "*" } else { "" });
    let letters: String = letters.iter().map(letter).collect();
    format!(
        "{}={letters}/{}",
        to.map(quoted).unwrap_or_default(),
        quoted(by)
    )
}

#[test]
fn every_letter_has_its_name() -> Result<()> {
    let grant: Grant = format!("={LETTERS}/owner").parse()?;
    let names: Vec<_> = grant.privileges().map(|it| it.to_string()).collect();
    assert_eq!(
        names.join(","),
        "INSERT,SELECT,UPDATE,DELETE,TRUNCATE,REFERENCES,TRIGGER,EXECUTE,USAGE,CREATE,\
         TEMPORARY,CONNECT,SET,ALTER SYSTEM,MAINTAIN"
    );
    assert_eq!(grant.grantee(), None);
    Ok(())
}

#[test]
fn a_malformed_item_says_why() -> Result<()> {
    for (text, why) in [
        ("", "`=` must follow"),
        ("a b=r/c", "`=` must follow"),
        ("a=rq/c", "`q` is not a privilege"),
        ("a=*r/c", "`*` is not a privilege"),
        ("a=r", "the grantor"),
        ("\"a=r/c", "not closed"),
        ("a=r/c,d=r/c", "`,d=r/c` follows"),
    ] {
        assert_says(&text.parse::<Grant>().unwrap_err(), &[why]);
    }
    assert_eq!(
        "group staff=rR/a".parse::<Grant>()?.to_string(),
        "staff=r/a"
    );
    Ok(())
}

#[tokio::test]
async fn other_databases_say_that_it_needs_postgresql() -> Result<()> {
    let error = Db::open("sqlite::memory:")?.grants().await.unwrap_err();
    assert_says(&error, &["needs PostgreSQL"]);
    Ok(())
}

/// Roles belong to a whole server, so these tests have one of their own.
#[tokio::test]
async fn grants_are_what_the_server_says() -> Result<()> {
    if no_cluster() {
        return Ok(());
    }
    let cluster = Cluster::temporary()?;
    let db = Db::open_with(&cluster.url(), patient())?;
    every_kind_of_object_is_listed_with_its_defaults(&db).await?;
    random_lists_agree_with_aclexplode(&db).await
}

async fn exploded_by_server(db: &Db, acl: &str) -> Result<Exploded> {
    let sql = format!(
        "SELECT pg_get_userbyid(nullif(grantee, 0)), pg_get_userbyid(grantor), privilege_type,
                is_grantable FROM aclexplode(({acl}))"
    );
    Ok(db
        .query(AssertSqlSafe(sql))
        .all()
        .await?
        .into_iter()
        .collect())
}

async fn every_kind_of_object_is_listed_with_its_defaults(db: &Db) -> Result<()> {
    db.script(
        r#"CREATE ROLE reader; CREATE ROLE "the ""editor"""; CREATE EXTENSION isn;
           CREATE TABLE books (id BIGINT GENERATED ALWAYS AS IDENTITY, title TEXT);
           CREATE TABLE untouched (); CREATE VIEW "Titles" AS SELECT title FROM books;
           CREATE TYPE mood AS ENUM ('glad');
           CREATE FUNCTION twice(n INT) RETURNS INT LANGUAGE sql AS 'SELECT n * 2';
           GRANT SELECT, TRIGGER ON books TO "the ""editor""" WITH GRANT OPTION;
           GRANT INSERT ON books TO reader; GRANT UPDATE (title) ON books TO PUBLIC;
           ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT SELECT ON TABLES TO reader;
           SET LOCAL ROLE "the ""editor"""; GRANT SELECT ON books TO reader"#,
    )
    .await?;
    let objects = db.grants().await?;
    let text: String = objects.iter().map(ToString::to_string).collect();
    assert_says(
        &text,
        &[
            "database postgres: PUBLIC has TEMPORARY, CONNECT from oriel\n",
            "schema public: PUBLIC has USAGE",
            r#"table public.books: reader has INSERT from oriel; SELECT from "the ""editor""""#,
            r#"table public.books: "the ""editor""" has SELECT*, TRIGGER* from oriel"#,
            "table column public.books.title: PUBLIC has UPDATE from oriel\n",
            "sequence public.books_id_seq: oriel has SELECT, UPDATE, USAGE from oriel\n",
            "view public.\"Titles\": oriel has INSERT, SELECT",
            "function public.twice(integer): PUBLIC has EXECUTE from oriel\n",
            "type public.mood: PUBLIC has USAGE from oriel\n",
            "on tables: reader has SELECT from oriel\n",
        ],
    );
    assert!(
        !text.contains("isbn") && !text.contains("type public.books"),
        "{text}"
    );
    for table in ["books", "untouched"] {
        let acl = format!(
            "SELECT coalesce(relacl, acldefault('r', relowner)) FROM pg_class WHERE relname = '{table}'"
        );
        let name = format!("public.{table}");
        let ours = &objects.iter().find(|it| it.name == name).unwrap().grants;
        assert!(ours[0].can(Privilege::Truncate));
        assert_eq!(explode(ours), exploded_by_server(db, &acl).await?);
    }
    Ok(())
}

async fn random_lists_agree_with_aclexplode(db: &Db) -> Result<()> {
    let mut rng = Rng::with_seed(19);
    // Older servers cannot read back a name that starts with a quote.
    let names = (0..40).map(|_| name(&mut rng).trim_start_matches('"').to_owned());
    let roles: BTreeSet<_> = names.filter(|name| !name.is_empty()).collect();
    let roles = Vec::from_iter(roles);
    for role in &roles {
        let sql = format!("CREATE ROLE {}", quoted(role));
        db.query(AssertSqlSafe(sql)).execute().await?;
    }
    let version = "SELECT current_setting('server_version_num')::int / 10000";
    let letters = match db.query(version).one::<u8>().await? {
        ..15 => &LETTERS[..12],
        15 | 16 => &LETTERS[..14],
        17.. => LETTERS,
    };
    for _ in 0..100 {
        let items = (0..3).map(|_| {
            let [to, by] = [(); 2].map(|()| &*roles[rng.usize(..roles.len())]);
            item(
                Some(to).filter(|_| rng.u8(..5) > 0),
                &some_of(letters, &mut rng),
                by,
            )
        });
        let items: Vec<_> = items.collect();
        let acl = format!("ARRAY[$${}$$]::aclitem[]", items.join("$$, $$"));
        let expected = exploded_by_server(db, &acl).await?;

        let as_given: Vec<Grant> = items.iter().map(|it| it.parse()).collect::<Result<_>>()?;
        let read = |sql| db.query(AssertSqlSafe(format!("SELECT {sql}::text[]")));
        assert_eq!(explode(&as_given), expected, "{acl}");
        assert_eq!(read(&acl).one::<Vec<Grant>>().await?, as_given);
        let displayed: Vec<_> = as_given.iter().map(Grant::to_string).collect();
        assert_eq!(read(&acl).one::<Vec<String>>().await?, displayed);
    }
    Ok(())
}
