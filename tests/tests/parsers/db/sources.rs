//! Finding the queries in an application's Rust.

use oriel::actix_web::rt::System;
use oriel::db::{Dialect, Migrations, QueryCheck};

use crate::folder;
use crate::harness::{Dice, Grammar, grows_linearly, holds};

/// The table's name is such that a query is sound only if each character is read right.
const SCHEMA: &str = "CREATE TABLE [\"é\\\t本 '] (a INTEGER)";
const QUERY: &str = "SELECT a FROM [\"é\\\t本 ']";
/// Anything but a query, and no bracket, quote or comment that is left open.
const RUST: Grammar = Grammar(&[
    "let ¦a¦ = ¦;¦,¦.¦:¦!¦ if ¦ else ¦ match ¦ for ¦ in ¦=>¦const A¦ mod ¦\
    ()¦{}¦[]¦#[a]¦query¦db.¦concat!()¦Dialect::Sqlite",
]);

fn check(source: &str) -> QueryCheck {
    let home = folder(&[("src/main.rs", source)]);
    let migrations = Migrations::new("app", [("1_a.sql", SCHEMA)]).unwrap();
    let check = QueryCheck::run(home.path(), &migrations, Dialect::Sqlite);
    System::new().block_on(check).unwrap()
}

/// One of the ways in which Rust can spell the query.
fn literal(dice: &mut Dice) -> String {
    let spell = |c: char| match dice.below(8) {
        1 => c.escape_unicode().to_string(),
        2 if c.is_ascii() => format!("\\x{:02x}", u32::from(c)),
        3 if c != ' ' => format!("\\\n   {}", c.escape_debug()),
        4 => format!("\", r#\"{c}\"#, \""),
        _ => c.escape_debug().to_string(),
    };
    format!(
        "concat!(\"{}\")",
        String::from_iter(QUERY.chars().map(spell))
    )
}

#[test]
fn a_query_is_found_however_it_is_spelt_and_whatever_precedes_it() {
    let function = |dice: &mut Dice| {
        let mut noise = RUST.text(dice, 10);
        noise.retain(|c| c.is_ascii_graphic() && !"\"'\\()[]{}#".contains(c) || c == ' ');
        format!(
            "fn a() {{ {noise} }}\nfn b() {{ db.query({}); }}\n",
            literal(dice)
        )
    };
    holds(
        10,
        |dice| dice.list(15, function),
        |functions| {
            let check = check(&functions.concat());
            assert_eq!(
                (check.sound, check.faults.len()),
                (functions.len(), 0),
                "{check:?}"
            );
        },
    );
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦const A№: &str = \"a\";⟧",
        "a⟦ for ⟧a",
        "fn a() { ⟦let a№ = 1;⟧ }",
        "⟦fn a() { if b { c.query(d) } }⟧",
    ];
    grows_linearly(RUST, &shapes, |source| drop(check(source)));
}
