//! `$1` among strings and comments, judged by each database.

use oriel::db::{AssertSqlSafe, Dialect, ErrorKind};

use super::Database;
use crate::harness::{Dice, Grammar, grows_linearly, holds};

const SQL: Grammar = Grammar(&[
    "$1¦$2¦$¦$$¦$é$¦?¦:a¦@a¦'¦''¦E'¦\"¦`¦[¦]¦\\¦--¦-- ¦#¦/*¦*/¦/*!¦;¦(¦)¦,¦\
    CREATE TRIGGER ¦ BEGIN ¦ATOMIC ¦ END ",
]);
const VALUES: [&str; 3] = ["one", "$2'", "é?"];

/// An expression with a comment after it, and its value.
fn term(dialect: Dialect, dice: &mut Dice) -> (String, String) {
    let [text, remark] = [(); 2].map(|()| SQL.text(dice, 4).replace('\0', ""));
    let (sql, value) = match (dice.below(4), dialect) {
        (0, _) => {
            let index = dice.below(VALUES.len());
            (format!("${}", index + 1), VALUES[index].to_owned())
        }
        (1, Dialect::Postgres) => (format!("$本${text}$本$"), text),
        (2, Dialect::Postgres) => (
            format!("E'{}'", text.replace('\\', "\\\\").replace('\'', "\\'")),
            text,
        ),
        _ => (format!("'{}'", text.replace('\'', "''")), text),
    };
    let remark = remark.replace(['*', '\n', '\r'], "");
    let comment = match (dice.below(4), dialect) {
        (1, _) => format!("-- {remark}\n"),
        (2, _) => format!("/* {remark} */"),
        (3, Dialect::Postgres) => format!("/* /* {remark} */ $9' */"),
        (3, Dialect::MySql) => format!("#{remark}\n"),
        _ => String::new(),
    };
    (sql + &comment, value)
}

fn agrees_with(dialect: Dialect) {
    let Some(Database { db, system }) = &Database::of(dialect) else {
        return;
    };
    holds(
        150,
        |dice| dice.list(4, |dice| term(dialect, dice)),
        |terms| {
            let all = Vec::from_iter(
                terms
                    .iter()
                    .map(|(sql, _)| &**sql)
                    .chain(["$3", "$1", "$2"]),
            );
            let sql = match dialect {
                Dialect::MySql => format!("SELECT concat({}) AS a", all.join(",")),
                _ => format!("SELECT {} AS a", all.join(" || ")),
            };
            let query = || {
                let query = db.query(AssertSqlSafe(sql.clone()));
                VALUES
                    .into_iter()
                    .fold(query, |query, value| query.bind(value))
            };
            let values = terms.iter().map(|(_, value)| &**value);
            let expected = String::from_iter(values.chain([2, 0, 1].map(|index| VALUES[index])));
            assert_eq!(system.block_on(query().one::<String>()).unwrap(), expected);
            let refusal = system
                .block_on(query().bind("").one::<String>())
                .unwrap_err();
            assert!(refusal.to_string().contains("3 in the SQL"), "{refusal}");
        },
    );
}

#[test]
fn sqlite_finds_the_same_parameters() {
    agrees_with(Dialect::Sqlite);
}

#[test]
fn postgresql_finds_the_same_parameters() {
    agrees_with(Dialect::Postgres);
}

#[test]
fn mariadb_finds_the_same_parameters() {
    agrees_with(Dialect::MySql);
}

/// With a parameter that is not bound, the text is read and never sent.
fn refuse(database: &Database, text: &str) {
    let query = database
        .db
        .query(AssertSqlSafe(format!("SELECT $9, {text}")));
    let refusal = database.system.block_on(query.execute()).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Usage, "{refusal}");
}

fn databases() -> Vec<Database> {
    let dialects = [Dialect::Sqlite, Dialect::Postgres, Dialect::MySql];
    dialects.into_iter().filter_map(Database::of).collect()
}

#[test]
fn no_text_hides_an_earlier_parameter() {
    let databases = databases();
    holds(
        1000,
        |dice| SQL.text(dice, 10),
        |text| databases.iter().for_each(|it| refuse(it, text)),
    );
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦/*⟧",
        "⟦(⟧",
        "⟦f(⟧",
        "⟦$a№$⟧",
        "⟦''⟧",
        "⟦--\r⟧",
        "; CREATE TRIGGER ⟦BEGIN END; ⟧",
    ];
    let databases = databases();
    grows_linearly(SQL, &shapes, |text| {
        databases.iter().for_each(|it| refuse(it, text))
    });
}
