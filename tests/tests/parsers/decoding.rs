//! A file's encoding, what it declares about that, and the places in its text.

use oriel::view::Source;

use crate::harness::{Dice, Grammar, grows_linearly, holds};

const DECLARATIONS: Grammar = Grammar(&[
    "<?xml ¦encoding=¦?>¦@charset ¦-*- coding: ¦\n=encoding ¦<meta ¦\
    charset=¦content=¦http-equiv ¦>¦<!--¦-->¦{#¦<script¦<title¦`¦utf-8¦latin1¦shift_jis¦utf-16",
]);

#[test]
fn a_byte_order_mark_outweighs_whatever_the_text_declares() {
    let make = |dice: &mut _| format!("a{}", DECLARATIONS.text(dice, 8).replace('\0', ""));
    holds(1000, make, |text| {
        let marked = format!("\u{feff}{text}");
        let wide = Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes));
        for bytes in [marked.as_bytes(), &wide] {
            assert_eq!(Source::decode("a", bytes).unwrap(), Source::new("a", text));
        }
    });
}

#[test]
fn ascii_survives_beside_a_byte_that_is_not_utf_8() {
    let make = |dice: &mut _| {
        DECLARATIONS
            .text(dice, 8)
            .replace(|c: char| !c.is_ascii() || c == '\0', "")
    };
    holds(1000, make, |text| {
        match Source::decode("a", &[text.as_bytes(), b" caf\xe9 au lait"].concat()) {
            Ok(read) => assert!(read.text().starts_with(Source::new("a", text).text())),
            Err(error) => assert!(error.message().contains("UTF-8"), "{error}"),
        }
    });
}

#[test]
fn a_place_is_as_far_as_counting_from_the_start_finds() {
    let make = |dice: &mut Dice| {
        (
            DECLARATIONS.text(dice, 300),
            dice.list(9, |dice| dice.below(2600)),
        )
    };
    holds(200, make, |(text, offsets)| {
        let source = Source::new("a", text);
        for &offset in offsets.iter().chain(&[511, 512, 1024, usize::MAX]) {
            let before = &source.text()[..source.text().floor_char_boundary(offset)];
            let lines = Vec::from_iter(before.split('\n'));
            let column = lines.last().unwrap().chars().count() + 1;
            assert_eq!(
                source.place(offset).to_string(),
                format!("a:{}:{column}", lines.len())
            );
        }
    });
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = ["⟦<meta ⟧", "⟦<meta>⟧", "⟦<!---->⟧", "⟦<⟧", "⟦\n=encoding ⟧"];
    grows_linearly(DECLARATIONS, &shapes, |text| {
        drop(Source::decode("a", &[text.as_bytes(), b"caf\xe9"].concat()));
    });
}
