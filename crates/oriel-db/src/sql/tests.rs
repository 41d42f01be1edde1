use super::*;
use Dialect::{Postgres, Sqlite};

#[test]
fn quoted_text_and_comments_hold_no_parameters() {
    for (dialect, sql) in [
        (
            Sqlite,
            "SELECT '$2 ?', 'it''s $3', \"$4\", [$5], `$6`, $1 -- $7",
        ),
        (Sqlite, "SELECT /* /* $2 */ $1, a$2;"),
        (
            Postgres,
            "SELECT /* /* */ $2 */ $$ $3 $$, $é$ $$ $4 $é$, E'\\' $5', a[$1] ? 'k'",
        ),
    ] {
        assert_eq!(
            check_statement(sql, dialect, 1).unwrap().access,
            Access::Read,
            "{sql}"
        );
    }
}

#[test]
fn writes_are_found_behind_a_read() {
    for sql in [
        "WITH gone AS (DELETE FROM t RETURNING *) SELECT * FROM gone",
        "with a as (select 1) insert into t select * from a",
        "/* SELECT */ DROP TABLE t",
    ] {
        assert_eq!(
            check_statement(sql, Postgres, 0).unwrap().access,
            Access::Write,
            "{sql}"
        );
    }
}

#[test]
fn only_calls_known_to_be_harmless_count_as_reads() {
    let access = |sql| check_statement(sql, Postgres, 0).unwrap().access;
    for sql in [
        "SELECT pg_notify('a', 'b')",
        "SELECT id FROM t WHERE id IN (SELECT NextVal ('s'))",
        "SELECT * FROM sell_book(1)",
        "SELECT shop.count(1)",
        "VALUES (\"Sell\"())",
    ] {
        assert_eq!(access(sql), Access::Write, "{sql}");
    }
    for sql in [
        "SELECT COUNT(*), lower(a), CAST(b AS numeric(9, 2)) FROM t WHERE c IN (1) AND (d)",
        "(SELECT 'nextval(1)') UNION (SELECT max(a) FILTER (WHERE b) OVER () FROM t)",
    ] {
        assert_eq!(access(sql), Access::Read, "{sql}");
    }
}

#[test]
fn a_star_counts_only_where_it_stands_for_columns() {
    for (sql, expected) in [
        ("SELECT * FROM t", true),
        ("SELECT DISTINCT ON (a) *, 1 FROM t", true),
        ("SELECT 1, t.* FROM t", true),
        ("DELETE FROM t RETURNING *", true),
        ("(SELECT * FROM t) LIMIT 1", true),
        ("TABLE t", true),
        ("SELECT count(*), a * 2 FROM (SELECT * FROM t) t", false),
    ] {
        let outline = check_statement(sql, Postgres, 0).unwrap();
        assert_eq!(outline.has_star, expected, "{sql}");
    }
}

#[test]
fn a_script_is_split_only_between_statements() {
    let parts = [
        "CREATE TABLE t (begin INTEGER)",
        "CREATE RULE r AS ON DELETE TO t DO (NOTIFY a; NOTIFY b)",
        "CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1; END",
        "DO $$ BEGIN NULL; END $$",
        "SELECT ';'",
    ];
    let sql = format!("-- a; b\r{}; -- c", parts.join(";;\n"));
    assert_eq!(statements(&sql, Postgres), parts);
    assert!(check_script("CREATE TABLE t (begin INTEGER); COMMIT", Sqlite).is_err());
}

#[test]
fn a_trigger_is_one_statement() {
    let sql = "CREATE TRIGGER a AFTER INSERT ON t BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; END;";
    assert!(check_statement(sql, Sqlite, 0).is_ok());
    assert!(check_script(&format!("{sql} COMMIT"), Sqlite).is_err());
}

#[test]
fn any_text_is_split_into_tokens_in_order() {
    let pieces = [
        "'", "\"", "$", "1", "é", "E'", "\\", "/*", "*/", "--", "\n", ";", "[", "a",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for dialect in [Sqlite, Postgres].repeat(2000) {
        let sql: String = (0..rng.usize(..10))
            .map(|_| rng.choice(pieces).unwrap())
            .collect();
        let mut end = 0;
        for token in Tokens::new(&sql, dialect) {
            assert!(end <= token.at && token.at < token.end(), "{sql}");
            assert_eq!(&sql[token.at..token.end()], token.text);
            end = token.end();
        }
    }
}
