//! Each generator's Markdown, as its config turns it on. The expected values are the generators' own.

use actix_web::rt;
use oriel_dispatch::App;
use oriel_site::Site;
use oriel_view::Home;

use crate::{Reply, folder, serve, serve_with};

fn mkdocs(extensions: &str, text: &str) -> Reply {
    let config = format!("site_name: S\nmarkdown_extensions: {extensions}\n");
    serve(&[("mkdocs.yml", &config), ("docs/a.md", text)]).page("/a/")
}

fn jekyll(config: &str, text: &str) -> Reply {
    let (config, text) = (
        format!("title: S\n{config}"),
        format!("---\ntitle: A\n---\n{text}"),
    );
    serve(&[("_config.yml", &config), ("a.md", &text)]).page("/a/")
}

fn hugo(config: &str, text: &str) -> Reply {
    serve(&[("hugo.toml", config), ("content/a.md", text)]).page("/a/")
}

fn mdbook(config: &str, text: &str) -> Reply {
    let summary = ("src/SUMMARY.md", "- [I](index.md)\n- [A](a.md)");
    serve(&[
        ("book.toml", config),
        summary,
        ("src/index.md", "# I"),
        ("src/a.md", text),
    ])
    .page("/a/")
}

fn zola(config: &str, text: &str) -> Reply {
    let config = format!("base_url = 'https://example.com'\n{config}");
    let text = format!("+++\ntitle = 'A'\n+++\n{text}");
    serve(&[("config.toml", &config), ("content/a.md", &text)]).page("/a/")
}

const TEX: &str = "math annotation";

#[test]
fn each_generator_makes_its_own_heading_ids() {
    let text = "## 1. Thé & `a_b` -- c\n## 概要\n## ?\n## ?";
    let ids = |page: Reply| page.attributes(".markdown h2", "id").join(" ");
    assert_eq!(ids(hugo("", text)), "1-thé--a_b--c 概要 heading heading-1");
    assert_eq!(ids(mkdocs("[]", text)), "1-the-a_b-c _1 _2 _3");
    assert_eq!(ids(zola("", text)), "1-the-a-b-c gai-yao section section-1");
    assert!(ids(mdbook("", text)).starts_with("1-thé--a_b--c 概要 "));
    assert!(ids(jekyll("", text)).starts_with("1-thé--a_b--c 概要 "));
    assert!(ids(jekyll("kramdown: {input: kramdown}", "## 1. Thé\n## ?")).eq("th section"));
    let ascii = "markup.goldmark.parser.autoHeadingIDType = 'github-ascii'";
    assert_eq!(ids(hugo(ascii, "## Thé vert")), "the-vert");
    let unicode =
        "\n- toc:\n    slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}";
    assert_eq!(ids(mkdocs(unicode, "## Thé & 概要")), "thé--概要");
    assert_eq!(mkdocs("[]", "## Thé").attributes("h2 span", "id"), ["thé"]);
}

#[test]
fn mkdocs_reads_only_the_extensions_that_are_on() {
    let text = "=== \"A\"\n\n==b== ++c++ $d$ :smile: *e*{.f} ~~g~~";
    assert_eq!(
        mkdocs("[]", text).texts(".markdown p"),
        ["=== \"A\"", "==b== ++c++ $d$ :smile: e{.f} ~~g~~"]
    );
}

#[test]
fn mkdocs_tabs_group_and_nest() {
    let text = "1.  Step\n\n    === \"*A*\"\n        === \"In\"\n            a\n\n    ===+ \"B\"\n\n        b\n\n    ===! \"C\"\n        c\n2.  Next";
    let page = mkdocs("[pymdownx.tabbed]", text);
    assert_eq!(page.texts("ol > li > .tabs > label"), ["A", "B", "C"]);
    assert_eq!(page.texts(".tabs :checked + label"), ["B", "In", "C"]);
    assert_eq!(page.texts(".tab > p"), ["a", "b", "c"]);
    assert_eq!(
        page.attributes(".tabs input", "id"),
        [
            "__tabbed_1_1",
            "__tabbed_1_2",
            "__tabbed_2_1",
            "__tabbed_3_1"
        ]
    );
    assert_eq!(page.texts(".markdown ol > li").len(), 2);
}

#[test]
fn mkdocs_admonitions_nest_at_any_depth() {
    let levels = (0..12).map(|level| format!("{}!!! note\n", "    ".repeat(level)));
    let page = mkdocs("[admonition]", &levels.collect::<String>());
    assert_eq!(page.texts(&".callout ".repeat(12)), ["Note"]);

    let text = "- a\n    - b\n\n        ???+ tip wide \"Use `c`\"\n            - d\n\n                e\nafter\n\n??? \"F\"\n    g";
    let page = mkdocs("[admonition, pymdownx.details]", text);
    assert_eq!(
        page.texts("li li details.callout-tip.wide[open] > summary code"),
        ["c"]
    );
    assert_eq!(page.texts("details li p"), ["d", "e"]);
    assert_eq!(
        page.texts(".markdown > details:not([open]) > *"),
        ["F", "g"]
    );
}

#[test]
fn mkdocs_blocks_take_options_and_the_projects_own_types() {
    let extensions = "[pymdownx.blocks.tab, pymdownx.blocks.details, pymdownx.blocks.admonition: {types: [info]}]";
    let text = "//// tab | A\n/// info | B\n```\n///\n```\n///\n////\n\n/// details | C\n    open: true\n    type: bug\nd\n///\n\n/// other";
    let page = mkdocs(extensions, text);
    assert_eq!(page.texts(".tab .callout-info > *"), ["B", "///"]);
    assert_eq!(page.texts("details.callout-bug[open] > *"), ["C", "d"]);
    assert_eq!(page.texts(".markdown > p"), ["/// other"]);
}

#[test]
fn mkdocs_reads_attributes_and_markdown_in_html() {
    let text = "#T { .a }\n\n[TOC]\n\n<div class=b markdown>\n![c](https://d/e){ width=\"30\" }\n{: #f }\n</div>\n\
                <div>\n    *raw*\n\n    <i>g</i>\n</div>\n<br>\n*HTML* {h}\n\n*[HTML]: Markup\n\n\
                i | j\n-|-\n`k|l` | m {.n}";
    let page = mkdocs("[extra]", text);
    assert_eq!(page.texts("h1.a#t, .contents a[href='#t']"), ["T", "T"]);
    assert_eq!(
        page.attributes("div.b:not([markdown]) > p#f > img", "width"),
        ["30"]
    );
    assert_eq!(page.texts(".markdown > div > i"), ["g"]);
    assert!(page.body.contains("*raw*") && page.body.contains("</em> {h}"));
    assert_eq!(page.attributes("em abbr", "title"), ["Markup"]);
    assert_eq!(page.texts("td code, td.n"), ["k|l", "m"]);
}

#[test]
fn pymdownx_marks_keys_emoji_and_math_are_read() {
    let extensions = "[attr_list, pymdownx.mark, pymdownx.caret, pymdownx.tilde: {subscript: false}, pymdownx.keys, \
                      pymdownx.emoji, pymdownx.inlinehilite, pymdownx.arithmatex]";
    let text = "==**a.**== b^2^ ^^c^^ ~~d~~ ~e~ f == g ++ctrl+page-up++ `#!py def` :flag_de: \
                :material-check:{ .big } \\(x_1\\) \\[h\\]\n\n$$\ny\n+ z\n$$\n\n\\[w\\]";
    let page = mkdocs(extensions, text);
    assert_eq!(
        page.texts("mark strong, sup, ins, del, sub"),
        ["a.", "2", "c", "d"]
    );
    assert_eq!(
        page.texts("kbd, code .hl-keyword, .icon.big"),
        ["Ctrl", "Page Up", "def", "✓"]
    );
    assert!(page.body.contains("~e~ f == g") && page.body.contains("🇩🇪"));
    assert_eq!(page.texts(TEX), ["x_1", "y\n+ z", "w"]);
}

#[test]
fn fences_have_titles_numbers_and_marked_lines_in_each_spelling() {
    let code = |info: &str| format!("```{info}\na\nb\nc\nd\n```");
    for page in [
        mkdocs(
            "[]",
            &code("py title=\"<t>\" linenums=\"7\" hl_lines=\"1 3-4\""),
        ),
        mkdocs(
            "[]",
            &code("{ .py title='<t>' linenums=\"7\" hl_lines=\"1 3-4\" }"),
        ),
        hugo(
            "",
            &code("py {linenos=table,hl_lines=[1,\"3-4\"],linenostart=7,title=\"<t>\"}"),
        ),
        zola(
            "",
            &code("py,linenos,linenostart=7,hl_lines=1 3-4,name=<t>"),
        ),
    ] {
        assert_eq!(
            page.texts("figcaption, .language-py .hl-marked"),
            ["<t>", "a", "c", "d"]
        );
        assert_eq!(
            page.attributes(".hl-line", "data-line"),
            ["7", "8", "9", "10"]
        );
    }
    assert_eq!(zola("", &code("py,hide_lines=2-3")).texts("pre"), ["a\nd"]);
}

#[test]
fn kramdown_lists_reach_blocks_and_spans() {
    let text = "{:box: .a title=\"*t*\"}\n{: .before}\nP [l](https://b/c d){:.e.f} **g.**{:box} h {: .no}\n\n\
                > q\n{: box}\n\n- {: .first} i\n- j\n{: #list}\n\n1. k\n  - l\n\n| m | `n|o` |\n{: .wide}";
    let page = jekyll("", text);
    assert_eq!(page.texts("p.before"), ["P l g. h {: .no}"]);
    assert_eq!(page.links("a.e.f"), ["https://b/c%20d"]);
    assert_eq!(
        page.attributes("strong.a, blockquote.a", "title"),
        ["*t*", "*t*"]
    );
    assert_eq!(
        page.texts("#list > .first, ol ul li, table.wide td"),
        ["i", "l", "m", "n|o"]
    );
}

#[test]
fn kramdown_writes_contents_where_they_are_asked_for() {
    let text = "## Skip\n{: .no_toc}\n\n1. TOC\n{:toc}\n\n## B\n### C {#own}\n#### D\n## E";
    let page = jekyll("kramdown: {toc_levels: 2..3}", text);
    assert_eq!(page.links(".contents a"), ["#b", "#own", "#e"]);
    assert_eq!(page.texts(".contents li li"), ["C"]);
    assert!(!page.body.contains("TOC"));
}

#[test]
fn kramdown_reads_extensions_math_and_markdown_in_html() {
    let text = "{::comment}\nsecret\n\nsecret\n{:/comment}\n\na {::comment}secret{:/} {::nomarkdown}*b*{:/} $$c_1$$ ~d~\n\n\
                $$\ne\n$$\n\n<table>\n  <tr>\n\n    <td markdown=\"span\">*f*</td>\n  </tr>\n</table>\n\n\
                {::options parse_block_html=\"true\" /}\n<div>\n*g*\n</div>";
    let page = jekyll("", text);
    assert!(
        !page.body.contains("secret") && page.body.contains("*b*") && page.body.contains("~d~")
    );
    assert_eq!(page.texts(TEX), ["c_1", "e"]);
    assert_eq!(page.texts("math[display=block] annotation"), ["e"]);
    assert_eq!(page.texts("td > em, div > p > em"), ["f", "g"]);
}

#[test]
fn hugo_follows_its_markup_settings() {
    let text = "## A :smile: {.b onclick=\"c\"}\n\n> it's\n{.d}\n\n<b>e</b> ==f== \\(g_1\\) $h$";
    let page = hugo("", text);
    assert_eq!(page.texts("h2.b#a-smile:not([onclick])"), ["A :smile:"]);
    assert_eq!(
        page.texts(".markdown p"),
        ["it’s\n{.d}", "e ==f== (g_1) $h$"]
    );
    assert!(page.texts(".markdown b").is_empty());

    let config = "enableEmoji = true\n[markup.goldmark]\nrenderer.unsafe = true\nparser.attribute.block = true\n\
                  [markup.goldmark.extensions]\ntypographer.disable = true\nextras.mark.enable = true\n\
                  passthrough = {enable = true, delimiters.inline = [['\\(', '\\)']]}";
    let page = hugo(config, text);
    assert_eq!(
        page.texts("#a-smile, blockquote.d, .markdown b, mark"),
        ["A 😄", "it's", "e", "f"]
    );
    assert_eq!(page.texts(TEX), ["g_1"]);
}

#[test]
fn hugo_alerts_have_titles_and_fold() {
    let page = hugo(
        "",
        "> [!warning]+ Mind `it`\n> a\n\n> [!Info]\n>\n> b\n\n> [!c d]",
    );
    assert_eq!(
        page.texts("details.callout-warning[open] > *"),
        ["Mind it", "a"]
    );
    assert_eq!(
        page.texts("div.callout-info > p, blockquote"),
        ["Info", "b", "[!c d]"]
    );
}

#[test]
fn a_theme_switch_turns_math_on_for_a_site_or_a_page() {
    assert_eq!(hugo("", "---\nmath: true\n---\n$a$").texts(TEX), ["a"]);
    assert_eq!(zola("extra.katex = true", "$a$").texts(TEX), ["a"]);
    assert!(zola("", "$a$").texts(TEX).is_empty());
}

#[test]
fn mdbook_hides_lines_and_reads_mathjax_delimiters() {
    let config = "[output.html]\nmathjax-support = true\ncode.hidelines.python = '~'";
    let text = "# T { #a .b }\n```rust,ignore\n# c\n#[d]\n## e\n```\n```python\n~f\ng\n```\n\
                ```sh,hidelines=!!!\n!!!h\ni\n```\n\\\\( j\\_1 \\\\) \\\\[ k \\\\\\\\ l \\\\] $m$\n\nTerm\n: n";
    let page = mdbook(config, text);
    assert_eq!(
        page.texts("h1#a.b, pre, dt#term"),
        ["T", "#[d]\n# e", "g", "i", "Term"]
    );
    assert_eq!(page.texts(TEX), ["j_1", "k \\\\ l"]);
}

#[test]
fn emoji_are_shown_where_the_project_asks() {
    let shown = |page: Reply| page.texts(".markdown p").concat();
    assert_eq!(shown(zola("markdown.render_emoji = true", ":tada:")), "🎉");
    assert_eq!(shown(jekyll("plugins: [jemoji]", ":tada:")), "🎉");
    assert_eq!(shown(jekyll("", ":tada:")), ":tada:");
}

#[test]
fn mkdocs_finds_fences_in_any_html_and_markdown_in_nested_html() {
    let text = "<details>\n*a*\n```\n<b>\n```\n</details>\n\n- c\n\n    <div>\n    *d*\n    </div>";
    let page = mkdocs("[]", text);
    assert_eq!(page.texts("details code, .markdown em"), ["<b>", "d"]);
}

#[test]
fn older_parsers_see_emphasis_between_punctuation_and_a_letter() {
    let text = "**注意：**文字**（a）** **b *c*** (**d**)";
    for page in [mkdocs("[]", text), jekyll("", text)] {
        assert_eq!(page.texts("strong"), ["注意：", "（a）", "b c", "d"]);
    }
}

#[test]
fn a_diagram_is_left_to_the_script_that_the_site_names() {
    let files = [("a.md", "```mermaid\ngraph TD; a-->b\n```"), ("b.md", "b")];
    let unnamed = serve(&files).page("/a/");
    assert_eq!(unnamed.texts("code.language-mermaid"), ["graph TD; a-->b"]);
    assert!(unnamed.attributes("script", "src").is_empty());

    let site = serve_with(&files, |site| site.at("docs").mermaid("js/mermaid.min.js"));
    assert_eq!(
        site.page("/docs/a/").texts("pre.mermaid"),
        ["graph TD; a-->b"]
    );
    assert_eq!(
        site.page("/docs/a/").attributes("script", "src"),
        ["/docs/js/mermaid.min.js"]
    );
    assert!(site.page("/docs/b/").attributes("script", "src").is_empty());

    let url = "https://cdn.example/mermaid.esm.min.mjs";
    let page = mkdocs(
        &format!("[]\nextra_javascript: [init.js, '{url}']"),
        files[0].1,
    );
    assert_eq!(page.attributes("script[type=module]", "src"), [url]);
}

#[test]
fn check_says_what_the_policy_must_allow_for_diagrams() {
    let home = folder(&[("docs/a.md", "a")]);
    let faults = |policy: Option<&str>| {
        let site = Site::new("docs").mermaid("https://cdn.example/mermaid.js");
        let mut app = App::new(Home::new(home.path())).plugin(site);
        if let Some(policy) = policy {
            app = app.set("security.content_security_policy", policy);
        }
        let app = app.variables([("ORIEL_ENV", "test")]);
        let faults = rt::System::new().block_on(app.check());
        faults.iter().map(ToString::to_string).collect::<String>()
    };
    assert!(faults(None).contains("'unsafe-inline'"));
    let styled = "default-src 'self'; style-src 'self' 'unsafe-inline'";
    assert!(faults(Some(styled)).contains("`cdn.example` in `script-src`"));
    assert_eq!(
        faults(Some(&format!("{styled}; script-src https://cdn.example"))),
        ""
    );
    assert_eq!(faults(Some("")), "");
}
