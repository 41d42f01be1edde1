//! Math, emoji and other generators' syntax. `oriel-site` tests each generator's through its config.

#[path = "../../../../tests/shared/every_syntax.rs"]
mod every_syntax;

use oriel_markdown::syntax::Flavour;
use oriel_markdown::{self as markdown, Document, Markdown};
use oriel_view::{ErrorKind, Source};

use self::every_syntax::everything;
use crate::html;

fn page(markdown: &Markdown, text: &str) -> Document {
    markdown.render(&Source::new("a.md", text)).unwrap()
}

fn formulas(html: &str) -> Vec<String> {
    let page = dom_query::Document::from(html);
    let found = page.select("math annotation");
    found.iter().map(|tex| tex.text().to_string()).collect()
}

#[test]
fn nothing_is_read_until_it_is_turned_on() {
    let text = "$x$ :smile: ==a== ++b++ c^d^\n{: .e}";
    assert_eq!(html(text), format!("<p>{text}</p>\n"));
}

#[test]
fn a_formula_keeps_its_backslashes_and_prices_stay_prices() {
    let markdown = Markdown::new().math(true);
    let found = |text| formulas(page(&markdown, text).html().as_str());
    assert_eq!(
        found(r"$a_1 \\ \{z\}$ and $b_2 *c*$"),
        [r"a_1 \\ \{z\}", "b_2 *c*"]
    );
    assert_eq!(found("> $$\n> a\n> - b\n> =\n> c\n> $$"), ["a\n- b\n=\nc"]);
    assert_eq!(found("|a|\n|-|\n|$|x|$|\n\n```math\ny\n```"), ["|x|", "y"]);
    for text in [
        "$5 or $6",
        "$5-$6",
        r"\$a\$",
        "`$a$`",
        "$a `b$`",
        "[a](b$c$)",
        "- $a\n- b$",
        "    $a$",
    ] {
        assert_eq!(page(&markdown, text).html().as_str(), html(text));
    }
    assert_eq!(page(&markdown, "# On $x^2$").title(), "On x^2");
}

#[test]
fn a_bad_formula_is_shown_as_code_and_reported() {
    let page = page(&Markdown::new().math(true), "a\n\nb $\\nope <i>$");
    assert!(page.html().as_str().contains(">\\nope &lt;i&gt;</code>"));
    let warning = page.warnings()[0].to_string();
    assert!(
        warning.starts_with("a.md:3:3: this formula is shown as code"),
        "{warning}"
    );
}

#[test]
fn no_formula_overflows_the_stack() {
    let markdown = Markdown::new().math(true);
    for (open, close) in [
        ("{", "}"),
        ("\\sqrt ", ""),
        ("x^{", "}"),
        ("\\left(", "\\right)"),
        ("\\bf ", ""),
    ] {
        let nested = |depth| format!("${}x{}$", open.repeat(depth), close.repeat(depth));
        assert!(
            page(&markdown, &nested(600))
                .html()
                .as_str()
                .contains("<math>"),
            "{open}"
        );
        assert_eq!(
            page(&markdown, &nested(50_000)).warnings().len(),
            1,
            "{open}"
        );
    }
}

#[test]
fn emoji_codes_are_replaced_outside_code_and_urls() {
    assert_eq!(
        page(
            &Markdown::new().emoji(true),
            "a\n:+1::tada: :nope: 1:2:3 `:x:` <http://a/:x:>"
        )
        .text(),
        "a\n👍🎉 :nope: 1:2:3 :x: http://a/:x:\n\n"
    );
}

#[test]
fn what_can_scroll_is_a_tab_stop() {
    let markdown = Markdown::new().math(true).focusable(true);
    let text = "    a\n\n|b|\n|-|\n\n<pre>c</pre>\n\n$$d$$ $e$";
    for html in [
        page(&markdown, text).html().clone(),
        markdown.render_untrusted(text).unwrap(),
    ] {
        let page = dom_query::Document::from(html.as_str());
        assert_eq!(page.select("[tabindex='0']").length(), 4, "{html}");
    }
}

#[test]
fn links_keep_their_places_inside_any_container() {
    let text = "=== \"A\"\n\n    - $x$ {: .a} [b](c)\n\n<table>\n<td markdown>\n  *[d](e)*{.f}\n</td><a href=g>\n</table>";
    let page = page(&everything(Flavour::Python), text);
    let places: Vec<_> = page
        .references()
        .iter()
        .map(|it| it.place().to_string())
        .collect();
    assert_eq!(places, ["a.md:3:18", "a.md:7:4", "a.md:8:14"]);
}

#[test]
fn deep_containers_are_refused() {
    for level in ["<div markdown>\n", "/// note\n", "> ", "- "] {
        let source = Source::new("a.md", &(level.repeat(1000) + "a"));
        let error = everything(Flavour::Python).render(&source).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{level}");
    }
}
