//! The items of PostgreSQL's access control lists. `oriel-db` also compares them with a server's.

use std::cell::Cell;

use oriel::db::{ErrorKind, Grant};

use crate::harness::{Dice, Grammar, grows_linearly, holds};

const LETTERS: &str = "arwdDxtXUCTcsAm";
const NAMES: Grammar = Grammar(&["a¦Z¦7¦_¦ ¦\"¦\"\"¦=¦/¦*¦,¦{¦本¦group¦user ¦PUBLIC"]);

#[test]
fn any_item_is_read_as_it_was_made_and_survives_display() {
    let make = |dice: &mut Dice| {
        let letter = |dice: &mut Dice| (char::from(dice.pick(LETTERS.as_bytes())), dice.flip());
        (
            NAMES.text(dice, 3),
            dice.list(5, letter),
            NAMES.text(dice, 3) + "a",
        )
    };
    holds(2000, make, |(to, letters, by)| {
        let quoted = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
        let spell =
            |&(letter, star): &(char, bool)| format!("{letter}{}", if star { "*" } else { "" });
        let spelt = String::from_iter(letters.iter().map(spell));
        let grant: Grant = format!("{}={spelt}/{}", quoted(to), quoted(by))
            .parse()
            .unwrap();

        let read = grant
            .privileges()
            .map(|it| (it.letter(), grant.can_grant(it)));
        let given = LETTERS.chars().filter(|&letter| spelt.contains(letter));
        assert!(read.eq(given.map(|letter| (letter, letters.contains(&(letter, true))))));
        assert_eq!(grant.grantee(), Some(&**to).filter(|to| !to.is_empty()));
        assert_eq!(grant.grantor(), by);
        assert_eq!(grant.to_string().parse::<Grant>().unwrap(), grant);
    });
}

#[test]
fn noise_is_refused_or_read_to_something_stable() {
    let make = |dice: &mut Dice| {
        let letters = dice.pick(&["r*", "a", "", "*", "é"]);
        format!("{}={letters}/{}", NAMES.text(dice, 2), NAMES.text(dice, 2))
    };
    let read = Cell::new(0);
    let cases = holds(5000, make, |item| match item.parse::<Grant>() {
        Ok(grant) => {
            assert_eq!(grant.to_string().parse::<Grant>().unwrap(), grant);
            read.set(read.get() + 1);
        }
        Err(error) => assert_eq!(error.kind(), ErrorKind::InvalidValue),
    });
    assert!(
        (cases / 50..cases * 4 / 5).contains(&read.get()),
        "{read:?}"
    );
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = ["⟦\"⟧=r/a", "a=⟦r*⟧/b", "⟦group ⟧", "a=r/⟦本⟧"];
    grows_linearly(NAMES, &shapes, |item| drop(item.parse::<Grant>()));
}
