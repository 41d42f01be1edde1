//! Arrays and numerics in PostgreSQL's binary form, against the server's own text.

use oriel::db::{Decimal, Dialect};

use super::Database;
use crate::harness::{Dice, Grammar, holds};

fn decimal(dice: &mut Dice) -> Decimal {
    let digits = (i128::from(dice.roll().cast_signed()) << 31) >> dice.below(95);
    // Whole groups of zeros are left out on the wire.
    let round = digits - digits % 10_i128.pow(dice.pick(&[0, 0, 4, 8, 13]));
    Decimal::from_i128_with_scale(round, dice.below(29) as u32)
}

#[test]
fn arrays_of_numerics_and_texts_come_back_as_they_were_sent() {
    let Some(Database { db, system }) = &Database::of(Dialect::Postgres) else {
        return;
    };
    let text = |dice: &mut Dice| Grammar(&["{¦}¦,¦NULL"]).text(dice, 3).replace('\0', "");
    let make = |dice: &mut Dice| {
        let numbers = dice.list(4, |dice| (dice.below(5) > 0).then(|| decimal(dice)));
        (
            numbers,
            dice.list(4, |dice| (dice.below(5) > 0).then(|| text(dice))),
        )
    };
    holds(200, make, |(numbers, texts)| {
        type Texts = Vec<Option<String>>;
        let query = db.query("SELECT $1::numeric[], $1::numeric[]::text[], $2::text[]");
        let row = system.block_on(query.bind(numbers.clone()).bind(texts.clone()).one());
        let (read, by_server, read_texts): (Vec<Option<Decimal>>, Texts, Texts) = row.unwrap();
        let spelt = |all: &[Option<Decimal>]| -> Texts {
            all.iter()
                .map(|it| it.as_ref().map(Decimal::to_string))
                .collect()
        };
        assert_eq!(spelt(&read), spelt(numbers));
        assert_eq!(by_server, spelt(numbers));
        assert_eq!(read_texts, *texts);
    });
}
