//! The reader that finds a value's place in a page, judged by html5ever.

use dom_query::Document;
use oriel_escape::{Cursor, Dialect, Input, Next, Slot};

use crate::harness::{Dice, Grammar, grows_linearly, holds, printable};
use crate::tera::{shape, value};

pub(crate) const MARKUP: &str = "<¦>¦>¦</¦/>¦=¦\"¦'¦ ¦<p ¦<p>¦</p>¦<a href=¦<a href=\"¦ title=¦ title='¦\
    <i onclick=\"¦ style=\"¦ srcset=\"¦<iframe srcdoc=\"¦</iframe>¦ hx-vals='¦<meta content=\"0;url=¦\
    <script>¦<script type=text/template>¦</script>¦<style>¦</style>¦<textarea>¦</textarea>¦<title>¦\
    </title>¦<svg>¦</svg>¦<é:script>¦<é¦<![CDATA[¦]]>¦<!--¦-->¦-¦<!¦<?¦&¦&quot;¦&#x¦&lt¦;¦\
    javascript:¦java¦:¦/¦?a=¦#¦%¦,¦`¦${¦}¦//¦/*¦*/¦(¦)¦[¦url(¦if¦JSON.parse(";
const PAGE: Grammar = Grammar(&[MARKUP]);

/// The texts with the value between them, and whether it stood for a name anywhere.
fn filled(dialect: Dialect, texts: &[String], value: &str) -> (String, bool) {
    let (mut cursor, mut page, mut is_name) = (Cursor::new(dialect), String::new(), false);
    for (index, text) in texts.iter().enumerate() {
        if index > 0 {
            let is_adjacent = true;
            let (place, start) = (cursor.place(Next { text, is_adjacent }), page.len());
            place.write(Input::Text(value), &mut page);
            assert!(!page[start..].contains('<'), "{page:?}");
            // In markup inside SVG's scripts, the place of an element's name is not known for one.
            let before = page[..start].bytes().rev().take(64);
            let mut word = before.take_while(|byte| !b" >".contains(byte));
            is_name |= match place.slot() {
                Slot::Unknown => word.any(|byte| byte == b'<'),
                slot => slot == Slot::Name,
            };
            cursor.pass_value();
        }
        cursor.advance(text);
        page += text;
    }
    (page, is_name)
}

fn template(dice: &mut Dice) -> (Vec<String>, String) {
    let mut texts = dice.list(2, |dice| PAGE.text(dice, 5));
    texts.retain(|text| !text.is_empty());
    texts.push(PAGE.text(dice, 3) + " ");
    (texts, printable(&value(dice)))
}

#[test]
fn no_value_changes_the_tree_of_any_markup() {
    holds(1500, template, |(texts, value)| {
        let tree = |page: &str| shape(&Document::from(format!("<body>{page}")));
        let (page, is_name) = filled(Dialect::Html, texts, value);
        if !is_name && !value.trim().is_empty() {
            let harmless = filled(Dialect::Html, texts, "z").0;
            assert_eq!(tree(&page), tree(&harmless), "{page:?}");
        }
    });
}

#[test]
fn no_value_opens_a_tag_in_xml() {
    holds(1500, template, |(texts, value)| {
        for dialect in [Dialect::Xhtml, Dialect::Xml] {
            let (page, _) = filled(dialect, texts, value);
            assert_eq!(
                page.matches('<').count(),
                texts.concat().matches('<').count()
            );
        }
    });
}

#[test]
fn a_value_may_follow_the_start_of_a_name_beyond_ascii() {
    let texts = ["<é:script><é", "</é:script>"].map(String::from);
    let (page, _) = filled(Dialect::Xhtml, &texts, "<");
    assert!(page.starts_with(&texts[0]) && page.ends_with(&texts[1]));
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦<svg><title>V⟧",
        "<script>⟦`${V⟧",
        "<script>⟦(V⟧",
        "<a href='⟦java V⟧",
        "<a ⟦aV⟧",
        "<a onclick='⟦&#0V⟧",
        "⟦<iframe srcdoc=⟧V",
    ];
    grows_linearly(PAGE, &shapes, |text| {
        let texts = Vec::from_iter(text.split('V').map(String::from));
        filled(Dialect::Html, &texts, "a");
    });
}
