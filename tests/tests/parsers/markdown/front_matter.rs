//! Front matter, and telling it from the text of a page.

use oriel::markdown::{FrontMatter, Markdown};
use oriel::view::{Result, Source};
use serde_json::json;

use crate::assert_located;
use crate::harness::{Dice, Grammar, grows_linearly, holds, printable};

const SETTINGS: Grammar = Grammar(&[
    "---\n¦+++\n¦...\n¦--¦—¦\n¦\n¦\n  ¦title: ¦title = ¦\"title\": ¦\
    draft:¦draft: true\n¦date: ¦date = ¦2021-03-04¦1.10¦tags: ¦[¦]¦{¦}¦- ¦, ¦: ¦：¦ # ¦|¦>-¦&a ¦*a¦!!str ¦\"\"\"",
]);

fn read(text: &str) -> Result<FrontMatter> {
    Markdown::new().front_matter(&Source::new("a.md", text))
}

#[test]
fn a_title_and_tags_are_read_as_they_were_written_in_each_format() {
    let word = |dice: &mut Dice| format!("a{}z", printable(&SETTINGS.text(dice, 4)));
    let make = |dice: &mut Dice| (word(dice), dice.list(2, word), dice.pick(&["\n", "\r\n"]));
    holds(300, make, |(title, tags, line_end)| {
        let (spelt, list) = (json!(title), json!(tags));
        for head in [
            format!("---\ntitle: {spelt}\ntags: {list}\n---\n"),
            format!("+++\ntitle = {spelt}\ntags = {list}\n+++\n"),
            format!("{{\n\"title\": {spelt},\n\"tags\": {list}\n}}\n"),
        ] {
            let front = read(&format!("{head}Text\n---\n").replace('\n', line_end)).unwrap();
            assert_eq!(front.text("title").as_ref(), Some(title), "{head}");
            assert_eq!(front.list("tags"), *tags, "{head}");
            assert!(head[front.end()..].trim().is_empty(), "{head}");
        }
    });
}

#[test]
fn any_opening_is_read_or_left_as_text_or_refused_with_its_line() {
    let make = |dice: &mut Dice| {
        let (opening, closing) = dice.pick(&[
            ("", ""),
            ("---\n", "\n---"),
            ("+++\n", "\n+++"),
            ("{\"a\":", "}"),
        ]);
        [opening, &SETTINGS.text(dice, 6), closing, "\n\nlast"].concat()
    };
    holds(2000, make, |text| {
        match Markdown::new().render(&Source::new("a.md", text)) {
            Ok(page) => {
                assert!(page.html().as_str().contains("last"));
                page.warnings()
                    .iter()
                    .for_each(|it| assert_located(it, text));
            }
            Err(error) => assert_located(&error, text),
        }
    });
}

#[test]
fn a_title_that_is_a_number_is_kept_however_it_is_written() {
    for (yaml, title) in [
        ("title: 1.10 # a", "1.10"),
        ("title:\n  1984", "1984"),
        ("title: # a\n  1.10", "1.10"),
        ("title: &a 1984", "1984"),
    ] {
        let front = read(&format!("---\n{yaml}\n---\n")).unwrap();
        assert_eq!(front.text("title").as_deref(), Some(title), "{yaml}");
    }
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "---\n⟦a№: 1.10\n⟧---",
        "---\na: ⟦[⟧⟦]⟧\n---",
        "---\n⟦a: b\n⟧",
        "+++\n⟦a№ = 1.10\n⟧date = x\n+++",
        "+++\n⟦a.⟧a = 1\n+++",
        "{\"a\": ⟦[⟧",
        "⟦\n⟧--\n⟦a\n⟧",
    ];
    grows_linearly(SETTINGS, &shapes, |text| drop(read(text)));
}
