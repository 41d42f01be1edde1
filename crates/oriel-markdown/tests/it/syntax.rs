use oriel_markdown::Markdown;
use oriel_view::Source;

use crate::{document, html};

fn ids(text: &str) -> Vec<String> {
    document(text)
        .headings()
        .iter()
        .map(|heading| heading.id().to_owned())
        .collect()
}

fn links(text: &str) -> Vec<String> {
    document(text)
        .references()
        .iter()
        .map(|link| link.url().to_owned())
        .collect()
}

#[test]
fn repeated_headings_get_numbered_ids_that_contents_and_text_agree_on() {
    let page = document("### Setup\none\n### Setup\ntwo");
    let [first, second] = page.headings() else {
        panic!("{page:?}")
    };
    assert_eq!((first.id(), second.id()), ("setup", "setup-1"));
    assert!(page.html().as_str().contains("<h3 id=\"setup-1\">"));
    assert_eq!(
        &page.text()[second.offset()..]
            .split_whitespace()
            .collect::<Vec<_>>(),
        &["Setup", "two"]
    );
    assert_eq!(ids("# a\n# a\n# a-1\n# a"), ["a", "a-1", "a-1-1", "a-2"]);
}

#[test]
fn ids_are_made_as_github_makes_them() {
    assert_eq!(
        ids("## 概要\n## What's `new_in` 1.0?\n## A & B\n## हिन्दी\n## ?"),
        ["概要", "whats-new_in-10", "a--b", "हिन्दी", "section"]
    );
}

#[test]
fn a_given_id_wins_and_other_braces_stay_text() {
    assert_eq!(
        ids("# Tea\n# Coffee {#tea}\n# Milk {: #m .wide }"),
        ["tea-1", "tea", "m"]
    );
    assert_eq!(document("# struct P { x }").title(), "struct P { x }");
    assert_eq!(
        html("**a**{ #b }: c"),
        "<p><strong>a</strong><span id=\"b\"></span>: c</p>\n"
    );
}

#[test]
fn bare_links_end_where_the_sentence_takes_over() {
    assert_eq!(
        links("(www.a.org/x_(y)), https://b.org/?q=1&z. Mail c_d@e.org! \"http://f.org\""),
        [
            "http://www.a.org/x_(y)",
            "https://b.org/?q=1&z",
            "mailto:c_d@e.org",
            "http://f.org"
        ]
    );
    assert_eq!(
        links("`www.a.org` [www.b.org](c) <a href=d>http://e.org</a> tool@1.2 awww.f.org"),
        ["c", "d"]
    );
}

#[test]
fn the_bare_dialects_add_nothing() {
    let source = Source::new("a.md", "# A\n~~b~~ www.c.org <title>\n\n|d|\n|-:|\n");
    let render = |markdown: Markdown| markdown.render(&source).unwrap().html().to_string();
    assert_eq!(
        render(Markdown::commonmark()),
        "<h1>A</h1>\n<p>~~b~~ www.c.org <title></p>\n<p>|d|\n|-:|</p>\n"
    );
    assert_eq!(
        render(Markdown::gfm()),
        "<h1>A</h1>\n<p><del>b</del> <a href=\"http://www.c.org\">www.c.org</a> &lt;title></p>\n\
         <table>\n<thead>\n<tr>\n<th align=\"right\">d</th>\n</tr>\n</thead>\n</table>\n"
    );
}

#[test]
fn cells_are_aligned_by_class() {
    assert!(
        html("|a|b|\n|-|:-:|\n|1|2|").contains("<td>1</td>\n<td class=\"align-center\">2</td>")
    );
}

#[test]
fn footnotes_are_gathered_in_the_order_of_citation() {
    let page = document("[^b]: Bee\n\nOne[^A] two[^b] three[^a]\n\n[^a]: Ay\n\n[^c]: Uncited");
    let words: Vec<_> = page.text().split_whitespace().collect();
    assert_eq!(
        words,
        ["One", "two", "three", "Ay", "↩", "Bee", "↩", "Uncited"]
    );
    assert!(
        page.html()
            .as_str()
            .contains("three<sup class=\"footnote-ref\"><a href=\"#fn:1\">1</a>")
    );
    assert_eq!(page.ids(), ["fnref:1", "fnref:2", "fn:1", "fn:2"]);
}

#[test]
fn a_definition_needs_a_space_after_its_colon() {
    assert_eq!(
        html("Tea\n: A drink").replace('\n', ""),
        "<dl><dt>Tea</dt><dd>A drink</dd></dl>"
    );
    assert_eq!(
        html("Done\n:tada: yes\n\n::: a\n"),
        "<p>Done\n:tada: yes</p>\n<p>::: a</p>\n"
    );
}

#[test]
fn alerts_and_admonitions_are_the_same_box() {
    let expected = "<div class=\"callout callout-tip\">\n<p class=\"callout-title\">Tip</p>\n\
                    <p>One</p>\n<p>Two</p>\n</div>\n<p>After</p>\n";
    assert_eq!(html("> [!TIP]\n> One\n>\n> Two\n\nAfter"), expected);
    assert_eq!(html("!!! tip\n    One\n\n    Two\nAfter"), expected);
    assert_eq!(html("!!! Tip\n\n\tOne\n\n\tTwo\n\nAfter"), expected);
}

#[test]
fn admonitions_nest_fold_and_hold_code() {
    assert_eq!(
        html("- a\n\n  ???+ note \"Q&A\"\n      !!! bug \"\"\n          ```\n          x\n\n          ```\n").replace('\n', ""),
        "<ul><li><p>a</p><details class=\"callout callout-note\" open>\
         <summary class=\"callout-title\">Q&amp;A</summary>\
         <div class=\"callout callout-bug\"><pre><code>x</code></pre></div></details></li></ul>"
    );
}

#[test]
fn exclamation_marks_in_code_or_prose_open_no_box() {
    assert_eq!(
        html("```\n!!! note\n    a\n```"),
        "<pre><code>!!! note\n    a\n</code></pre>\n"
    );
    assert_eq!(html("!!! What a day"), "<p>!!! What a day</p>\n");
}

#[test]
fn shortcodes_stay_as_text_and_are_noticed_outside_code() {
    let page = document("`{{ a }}`\n\nSee {{<ref x>}} and {% b %}");
    assert!(page.text().contains("{{<ref x>}} and {% b %}"));
    assert_eq!(page.shortcode().unwrap().to_string(), "page.md:3:5");
    assert_eq!(
        document("`{{ a }}` {b}\n```\n{% c %}\n```").shortcode(),
        None
    );
}
