use crate::{Served, serve};

const SNIPPETS: &str = "markdown_extensions:\n  - pymdownx.superfences\n  - pymdownx.snippets:\n      base_path: [none, parts]\n      auto_append: [links.txt]";
const CODE: &str = "one\n# --8<-- [start:f]\ntwo\n# --8<-- [start:g]\nthree\n# --8<-- [end:g]\n# --8<-- [end:f]\nfour";

fn project(config: &str, page: &str) -> Served {
    serve(&[
        ("mkdocs.yml", &format!("site_name: S\n{config}")),
        ("docs/a.md", page),
        ("parts/a.py", CODE),
        ("parts/b.txt", "*B*\n\n[x](lost.md)\n"),
        ("parts/links.txt", "[home]: https://a.org"),
    ])
}

#[test]
fn a_snippet_is_a_file_some_lines_or_a_section() {
    for (snippet, shown) in [
        ("--8<-- \"a.py\"", "one\ntwo\nthree\nfour"),
        ("-8<- 'a.py:f'", "two\nthree"),
        ("--8<-- \"a.py::1,5:5\"", "one\nthree"),
        ("--8<-- \"a.py:-1\"", "four"),
        ("--8<--\na.py:g\n; a.py\n\na.py:8\n--8<--", "three\n\nfour"),
        (";--8<-- \"a.py\"", "--8<-- \"a.py\""),
        ("see --8<-- \"a.py\"", "see --8<-- \"a.py\""),
    ] {
        let site = project(SNIPPETS, &format!("```\n{snippet}\n```"));
        assert_eq!(site.shows("/a/", "pre"), [shown], "{snippet}");
    }
}

#[test]
fn a_snippet_takes_its_indentation_and_keeps_its_lines() {
    let site = project(
        SNIPPETS,
        "1.  [A][home]\n\n    --8<-- \"b.txt\"\n\n--8<-- \"none\"",
    );
    assert_eq!(site.shows("/a/", "li > p"), ["A", "B", "x"]);
    assert_eq!(site.error_lines(), ["docs/a.md:5", "parts/b.txt:3"]);
}

#[test]
fn markers_mean_nothing_without_their_plugins() {
    let page = "--8<-- \"parts/a.py\"\n\n::: a.b\n\n{{ a }} {% include 'b' %}";
    assert_eq!(
        project("", page).shows("/a/", "p"),
        Vec::from_iter(page.split("\n\n"))
    );
}

#[test]
fn a_marker_for_python_shows_only_its_name() {
    let site = project(
        "plugins: [mkdocstrings]",
        "::: a.b\n    options:\n      x: 1\nText\n\n```\n::: c\n```",
    );
    assert_eq!(site.shows("/a/", "p, pre"), ["a.b", "Text", "::: c"]);
    assert!(site.warnings()[0].starts_with("docs/a.md:1:1: the shortcode `mkdocstrings`"));
}

#[test]
fn macros_know_the_config_and_plugins_include_files() {
    let site = project(
        "plugins: [macros, include-markdown]\nextra: {v: 2}",
        "{{ v }} {{ config.site_name }} {{ unknown }}{{ button('x') }} {% raw %}{{ v }}{% endraw %}{# no #}\n\n\
         {% for n in [1, 2] %}{{ n * v }}{% endfor %}\n\n\
         {% include-markdown \"../parts/b.txt\" end=\"[x]\" %}",
    );
    assert_eq!(
        site.shows("/a/", "p"),
        ["2 S {{ unknown }} {{ v }}", "24", "B"]
    );
    assert!(site.warnings()[0].contains("`button`"));
}
