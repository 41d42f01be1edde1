use super::serve_small;
use crate::Served;

const CODE: &str = "one\n// ANCHOR: all\ntwo\n// ANCHOR: inner\nthree\n// ANCHOR_END: inner\n// ANCHOR_END: all\nfour\n";

fn book(chapter: &str, more: &[(&str, &str)]) -> Served {
    let files = [
        ("book.toml", "[book]\ntitle = 'B'\n[preprocessor.quiz]"),
        ("src/SUMMARY.md", "- [A](a.md)"),
        ("src/a.md", chapter),
        ("code/a.rs", CODE),
    ];
    serve_small(&[&files, more].concat())
}

#[test]
fn an_include_takes_lines_or_an_anchor() {
    for (part, shown) in [
        (":1", "one"),
        (":8:", "four"),
        ("::1", "one"),
        (":2:3", "// ANCHOR: all\ntwo"),
        (":all", "two\nthree"),
        (":inner", "three"),
        ("", CODE.trim()),
    ] {
        let fenced = |kind| format!("```rust\n{{{{ #{kind} ../code/a.rs{part} }}}}\n```\n");
        let site = book(&(fenced("include") + &fenced("rustdoc_include")), &[]);
        assert_eq!(site.shows("/a/", "pre"), [shown; 2], "{part}");
    }
}

#[test]
fn playgrounds_titles_and_escapes_work_and_other_braces_stay() {
    let chapter = "{{#title Own}}\n{{#playground ../code/a.rs editable}}\n\n`\\{{#include a}}` {{#toc}} {{#if a}}\n{{#quiz q.toml}}";
    let site = book(chapter, &[]);
    assert_eq!(site.shows("/a/", "pre .language-rust"), [CODE.trim()]);
    assert_eq!(
        site.shows("/a/", "p"),
        ["{{#include a}} {{#toc}} {{#if a}}"]
    );
    assert!(site.page("/a/").texts("title")[0].starts_with("Own"));
    assert!(site.warnings()[0].contains("`quiz`"));
}

#[test]
fn faults_name_the_file_and_line_that_they_are_on() {
    let site = book(
        "{{#include ../parts/b.txt}}\n\n[x](lost.md)\n{{#include none.rs}}\n{{#include ../code/a.rs:none}}",
        &[
            ("parts/b.txt", "B\n\n[y](gone.md)\n{{#include c.txt}}"),
            ("parts/c.txt", "C\n{{#include b.txt}}"),
        ],
    );
    assert_eq!(site.shows("/a/", "p"), ["B", "y\nC", "x"]);
    assert_eq!(
        site.errors(),
        [
            "parts/b.txt:3:1: the link `gone.md` leads to no page or file",
            "parts/c.txt:2:1: this include makes a cycle: parts/b.txt → parts/c.txt → parts/b.txt",
            "src/a.md:3:1: the link `lost.md` leads to no page or file",
            "src/a.md:4:1: there is no file `src/none.rs` inside the project to include",
            "src/a.md:5:1: `code/a.rs` has no line with `ANCHOR: none`",
        ]
    );
}

#[cfg(unix)]
#[test]
fn nothing_outside_the_project_is_included() {
    let outside = crate::folder(&[("secret.txt", "Secret")]);
    let (path, name) = (
        outside.path(),
        outside.path().file_name().unwrap().display(),
    );
    let chapter = format!(
        "{{{{#include ../../{name}/secret.txt}}}}\n{{{{#include {}/secret.txt}}}}\n\
         {{{{#include ../file}}}}\n{{{{#include ../folder/secret.txt}}}}",
        path.display()
    );
    let site = book(&chapter, &[]);
    std::os::unix::fs::symlink(path.join("secret.txt"), site.folder.path().join("file")).unwrap();
    std::os::unix::fs::symlink(path, site.folder.path().join("folder")).unwrap();
    assert!(!site.page("/a/").body.contains("Secret"));
    assert_eq!(
        site.error_lines(),
        [1, 2, 3, 4].map(|line| format!("src/a.md:{line}"))
    );
}

#[test]
fn depth_and_size_have_limits() {
    let chain = |copies: usize, text: &str| {
        let file = |n: usize| {
            (
                format!("p/{n}"),
                text.to_owned() + &format!("{{{{#include {}}}}}", n + 1).repeat(copies),
            )
        };
        let files: Vec<_> = (1..20).map(file).collect();
        let files: Vec<_> = files
            .iter()
            .map(|(name, text)| (&**name, &**text))
            .collect();
        book("{{#include ../p/1}}", &files)
    };
    let deep = chain(1, "x");
    assert_eq!(deep.shows("/a/", "p"), ["x".repeat(16)]);
    assert_eq!(
        deep.errors(),
        ["p/16:1:2: includes and shortcodes nest more than 16 levels deep"]
    );
    for (text, limit) in [("", "steps"), (&*"x".repeat(2000), "20000 bytes")] {
        let errors = chain(9, text).errors();
        assert!(
            errors.iter().any(|error| error.contains(limit)),
            "{errors:?}"
        );
    }
}
