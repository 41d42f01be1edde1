use oriel_markdown::Markdown;
use oriel_view::{Markup, Source};

use crate::html;

/// The highlighted pieces of some code, as `class:text`.
fn pieces(language: &str, code: &str) -> Vec<String> {
    let page = dom_query::Document::from(html(&format!("```{language}\n{code}\n```")));
    let spans = page.select("span");
    spans
        .iter()
        .map(|span| format!("{}:{}", &span.attr("class").unwrap()[3..], span.text()))
        .collect()
}

#[test]
fn rust_tells_lifetimes_from_characters() {
    assert_eq!(
        pieces(
            "rust,ignore",
            "#[test] fn f<'a>(x: Vec<1.5>) { m!('\"', r#\"\"q\"\"#) } // \"end"
        ),
        [
            "meta:#[test]",
            "keyword:fn",
            "meta:'a",
            "type:Vec",
            "number:1.5",
            "function:m!",
            "string:'\"'",
            "string:r#\"\"q\"\"#",
            "comment:// \"end"
        ]
    );
}

#[test]
fn each_family_of_languages_has_its_marks() {
    for (language, code, expected) in [
        (
            "toml",
            "[a]\nb-c = \"d\" # e",
            &["meta:[a]", "key:b-c", "string:\"d\"", "comment:# e"][..],
        ),
        (
            "yaml",
            "a: it's http://b#c\nd: true",
            &["key:a", "key:d", "keyword:true"],
        ),
        ("json", "{\"a\": 1}", &["key:\"a\"", "number:1"]),
        (
            "SQL",
            "Select 'a' -- b",
            &["keyword:Select", "string:'a'", "comment:-- b"],
        ),
        ("console", "$ echo $A\nit's 1", &["meta:$", "meta:$A"]),
        ("diff", "-a\n+b\n c", &["deleted:-a", "inserted:+b"]),
        (
            "html",
            "<a b='c'>{{ d }}",
            &[
                "keyword:<a",
                "key:b",
                "string:'c'",
                "keyword:>",
                "meta:{{ d }}",
            ],
        ),
        ("unknown", "fn a() {}", &[]),
    ] {
        assert_eq!(pieces(language, code), expected, "{language}");
    }
}

#[test]
fn powershell_escapes_with_backticks_and_not_backslashes() {
    assert_eq!(
        pieces(
            "powershell",
            "<# it's\n#> If ($env:A -EQ \"C:\\\") { Get-Item -Path .\\end \"a`\"b\" } # c\n@'\nit's\n'@ [int]2"
        ),
        [
            "comment:<# it's\n#>",
            "keyword:If",
            "meta:$env:A",
            "keyword:-EQ",
            "string:\"C:\\\"",
            "function:Get-Item",
            "key:-Path",
            "string:\"a`\"b\"",
            "comment:# c",
            "string:@'\nit's\n'@",
            "type:int",
            "number:2"
        ]
    );
}

#[test]
fn php_is_told_from_the_html_around_it() {
    assert_eq!(
        pieces(
            "php",
            "<p>It's for <?php ECHO $a->list('b\nc'); // d ?> you</p>"
        ),
        [
            "keyword:<p",
            "keyword:>",
            "meta:<?php",
            "keyword:ECHO",
            "meta:$a",
            "function:list",
            "string:'b\nc'",
            "comment:// d ",
            "meta:?>",
            "keyword:</p",
            "keyword:>"
        ]
    );
    assert_eq!(
        pieces("php", "#[Route('/')]\nf(<<<END\n  it's ENDED\n  END);# e"),
        [
            "meta:#[Route",
            "string:'/'",
            "function:f",
            "string:<<<END\n  it's ENDED\n  END",
            "comment:# e"
        ]
    );
}

#[test]
fn another_highlighter_goes_before_ours() {
    let markdown = Markdown::new()
        .highlighter(|language, code| {
            (language == "zig").then(|| Markup::raw(format!("<i>{code}</i>")))
        })
        .syntax(|syntax| syntax.fence_notes = true);
    let text = "```zig hl_lines=2\na\nb\n```\n```rust\nfn\n```";
    let page = markdown.render(&Source::new("a.md", text)).unwrap();
    let page = dom_query::Document::from(page.html().as_str());
    assert_eq!(&*page.select(".hl-marked > i").text(), "b\n");
    assert_eq!(&*page.select(".hl-keyword").text(), "fn");
}

#[test]
fn highlighting_can_be_switched_off() {
    let page = Markdown::new()
        .highlight(false)
        .render(&Source::new("a.md", "```rust\nfn\n```"))
        .unwrap();
    assert_eq!(
        page.html().as_str(),
        "<pre><code class=\"language-rust\">fn\n</code></pre>\n"
    );
}
