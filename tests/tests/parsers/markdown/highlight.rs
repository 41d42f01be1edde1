//! The highlighter's lexers.

use oriel::markdown::highlighted;
use oriel::view::escape;

use crate::harness::{Dice, Grammar, grows_linearly, holds};

const LANGUAGES: [&str; 21] = [
    "rust", "c", "java", "go", "js", "py", "rb", "perl", "php", "ps1", "lua", "sh", "docker",
    "sql", "toml", "yaml", "json", "css", "html", "diff", "console",
];
const CODE: Grammar = Grammar(&[
    "\"¦'¦`¦\"\"\"¦'''¦\\¦r#\"¦\"#¦//¦/*¦*/¦#¦#[¦--¦--[[¦]]¦;¦<!--¦-->¦<#¦#>¦\
    @\"\n¦\n\"@¦<?php ¦<?¦?>¦<<<A¦\nA¦<a ¦</¦>¦{{¦}}¦{%¦%}¦{# ¦$¦${¦@¦\n$ ¦\n+¦\n@@¦\n[¦]¦(¦!¦=¦:¦://¦-eq¦\
    .¦1.5¦if¦Name¦&",
]);

#[test]
fn highlighting_adds_spans_that_do_not_nest_and_changes_nothing_else() {
    let make = |dice: &mut Dice| (dice.pick(&LANGUAGES), CODE.text(dice, 15));
    holds(6000, make, |(language, code)| {
        let html = highlighted(language, code).unwrap();
        let mut spans = html.split("<span class=\"hl-");
        let mut text = spans.next().unwrap().to_owned();
        for span in spans {
            let (inside, after) = span
                .split_once("\">")
                .unwrap()
                .1
                .split_once("</span>")
                .unwrap();
            text.extend([inside, after]);
        }
        let mut escaped = String::new();
        escape::html(code, &mut escaped);
        assert_eq!(text, escaped);
    });
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦#[⟧",
        "r⟦#⟧",
        "r⟦#⟧\"⟦\"#⟧",
        "⟦ ⟧⟦#⟧",
        "⟦a ⟧",
        "⟦\"⟧",
        "⟦<<<a\n⟧",
        "⟦<??>⟧",
    ];
    grows_linearly(CODE, &shapes, |code| {
        for language in ["rust", "c", "php", "ps1", "sh", "toml", "html", "console"] {
            highlighted(language, code);
        }
    });
}
