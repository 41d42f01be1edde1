//! Other generators' Markdown.

#[path = "../../../shared/every_syntax.rs"]
mod every_syntax;

use oriel::markdown::{self, syntax::Flavour};
use oriel::view::ErrorKind;

use self::every_syntax::everything;
use super::{MARKS, has, render};
use crate::harness::{Dice, Grammar, grows_linearly, holds};

const EXTRAS: &str = "\n¦\n¦\n\n¦\n    ¦\n  ¦\n> ¦\n- ¦\n2. ¦\n: ¦=== \"T\"\n¦===+ \"U\"\n    ¦!!! note\n    ¦\
        /// tab | é\n¦/// html | p.a\n¦///\n¦<div markdown>¦<p markdown=\"1\">¦</div>¦</p>¦<td markdown='span'>¦\
        {: .a}¦{ #é b=\"c\" }¦{:n: .é}¦{:n}¦{:toc}¦[TOC]¦{::comment}¦{::nomarkdown}¦{:/}¦\
        {::options parse_block_html=\"true\" /}¦$¦$$¦\\(¦\\)¦«¦»¦\\begin{a}¦\\end{a}¦\\frac¦==¦^¦++a+b++¦\
        :smile:¦:material-x:¦*[é]: e\n¦| a ¦|-|\n¦`#!py a`¦```py hl_lines=1 linenums=\"2\"\n¦](a b)¦\0¦,¦é¦\
        <?php ¦?>¦*a*¦**¦\n> [!a]+ ¦\\[¦\\]¦# ";
const DIALECTS: Grammar = Grammar(&[EXTRAS, EXTRAS, MARKS]);

const FLAVOURS: [Flavour; 4] = [
    Flavour::Pulldown,
    Flavour::Goldmark,
    Flavour::Kramdown,
    Flavour::Python,
];

fn flavour_and_text(dice: &mut Dice) -> (Flavour, String) {
    (dice.pick(&FLAVOURS), DIALECTS.text(dice, 14))
}

#[test]
fn any_text_renders_and_leaves_no_stand_in_behind() {
    holds(6000, flavour_and_text, |(flavour, text)| {
        let Some(page) = render(&everything(*flavour), &format!("first\n\n{text}")) else {
            return;
        };
        let html = page.html().as_str();
        // One that an unclosed comment has swallowed is left with spaces for its NULs.
        let tokens = |text: &str| (2..40).any(|index| text.contains(&format!(", {index} ,")));
        assert!(
            !html.contains('\0') && (!tokens(html) || tokens(text)),
            "{html:?}"
        );
        assert!(html.contains("first"), "{html:?}");
    });
}

#[test]
fn attributes_get_nothing_past_the_sanitiser() {
    let list =
        "{: onclick=\"a()\" style=\"b\" href=\"javascript:c\" .flash #csrf title='\"><script>' }";
    let attack = format!(
        "# a {list}\n\n[b](c){list}\n{list}\n\n<p markdown onclick=a>$\\text{{<script>}}$</p>"
    );
    for flavour in FLAVOURS {
        let clean = everything(flavour).render_untrusted(&attack).unwrap();
        assert!(has(clean.as_str(), "#user-content-csrf"), "{clean}");
    }
    let make = |dice: &mut Dice| (flavour_and_text(dice), DIALECTS.text(dice, 12));
    holds(500, make, |((flavour, before), after)| {
        let unsafe_parts = "script, [onclick], [style], [href^='javascript:'], .flash, #csrf";
        match everything(*flavour).render_untrusted(&format!("{before}\n\n{attack}{after}")) {
            Ok(html) => assert!(!has(html.as_str(), unsafe_parts), "{html}"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Limit),
        }
    });
}

fn time_is_linear_in(flavour: Flavour) {
    let shapes = [
        "⟦<div>\n\n⟧",
        "⟦<p></p>⟧",
        "<div>⟦<p markdown>a</p>⟧</div>",
        "⟦<div><!--\n\n⟧",
        "⟦- <div>\n⟧",
        "⟦/// note\n⟧",
        "⟦=== \"a\"\n    b\n⟧",
        "⟦{::comment}\n⟧",
        "a\n⟦{: .b}\n⟧",
        "⟦*a*{: .b}⟧",
        "⟦a ^b ==c ⟧",
        "⟦\\(a ⟧",
        "⟦\\begin{a}\n\n⟧",
        "⟦*[a№]: b\n⟧⟦a№ ⟧",
        "|a|\n|-|\n⟦|`b|\n⟧",
        "⟦|a⟧\n⟦|-⟧\n|\n",
        "[TOC]\n\n⟦# a\n⟧",
        "```py linenums=1\n\"\"\"⟦a\n⟧",
    ];
    let markdown = everything(flavour);
    grows_linearly(DIALECTS, &shapes, |text| {
        drop(render(&markdown, &format!("a\n\n{text}")))
    });
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear_in_goldmark() {
    time_is_linear_in(Flavour::Goldmark);
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear_in_kramdown() {
    time_is_linear_in(Flavour::Kramdown);
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear_in_python_markdown() {
    time_is_linear_in(Flavour::Python);
}
