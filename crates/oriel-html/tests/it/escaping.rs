use dom_query::Document;
use oriel_html::{Html, html};
use oriel_view::Markup;

use crate::assert_html;

const PIECES: &[&str] = &[
    "<",
    ">",
    "&",
    "\"",
    "'",
    "`",
    "=",
    "/",
    "\\",
    " ",
    "\n",
    "\t",
    ";",
    ":",
    "}",
    "(",
    "é",
    "\u{2028}",
    "&amp;",
    "&#x6a;",
    "<!--",
    "-->",
    "]]>",
    "<b>",
    "<script>",
    "</script>",
    "</style>",
    "</textarea>",
    "</title>",
    "</svg>",
    " onload=",
    "java",
    "script:",
    "javascript:",
    "data:text/html,",
    "url(",
    "*/",
];

fn awkward(rng: &mut fastrand::Rng) -> String {
    (0..rng.usize(0..6))
        .map(|_| PIECES[rng.usize(..PIECES.len())])
        .collect()
}

fn everywhere(text: &str, more: &str) -> Document {
    let page = html! {
        title { (text) }
        style { "p { color: " (text) " }" }
        script #data { "[" (text) "]" }
        p.(text) title=(text) lang=(html! { b title=(text) {} }) style={"color: " (text)} { (text) }
        a href={(text) (more)} onclick=(text) ..([("data-x", text)]) {}
        textarea { (text) }
        pre { (text) }
        iframe srcdoc={"<p>" (text)} {}
        svg { style { (text) } script { (text) } text { (text) } }
        footer {}
    };
    Document::from(page.render().unwrap())
}

/// Each element with its depth and its attributes' names.
fn shape(document: &Document) -> Vec<String> {
    (document.select("*").nodes().iter())
        .map(|node| {
            let names: Vec<_> = node
                .attrs()
                .iter()
                .map(|a| a.name.local.to_string())
                .collect();
            format!(
                "{} {:?} {names:?}",
                node.ancestors(None).len(),
                node.node_name()
            )
        })
        .collect()
}

#[test]
fn no_string_changes_the_tree_and_each_comes_back_whole() {
    let expected = shape(&everywhere("a", "b"));
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..500 {
        let (text, more) = (awkward(&mut rng), awkward(&mut rng));
        let page = everywhere(&text, &more);
        assert_eq!(shape(&page), expected, "{text:?}");

        let content = |selector| page.select(selector).text().to_string();
        let attribute = |selector, name| page.select(selector).attr(name).unwrap().to_string();
        for selector in ["title", "p", "textarea", "pre", "text"] {
            assert_eq!(content(selector), text, "in {selector}");
        }
        for (selector, name) in [("p", "class"), ("p", "title"), ("a", "data-x")] {
            assert_eq!(attribute(selector, name), text, "in {name}");
        }
        let json = format!("[{},{}]", content("#data"), attribute("a", "onclick"));
        let json: serde_json::Value = serde_json::from_str(&json).unwrap();
        assert_eq!(json, serde_json::json!([[text], text]));

        let inner = Document::from(attribute("iframe", "srcdoc"));
        assert_eq!(inner.select("body *").length(), 1, "{text:?}");
        assert_eq!(inner.select("p").text().to_string(), text);

        let css = attribute("p", "style");
        assert!(
            !css["color:".len()..].contains([';', ':', '}', '(', '"', '/']),
            "{css}"
        );
        let href = attribute("a", "href").replace(['\n', '\t'], "");
        let runs = |scheme| href.trim_start_matches(' ').starts_with(scheme);
        assert!(!runs("javascript:") && !runs("data:text/html"), "{href}");
    }
}

#[test]
fn literals_are_escaped_like_values() {
    let value = html! { p title=("&<>\"'") { ("&<>\"'") } }
        .render()
        .unwrap();
    assert_html(html! { p title="&<>\"'" { "&<>\"'" } }, &value);
}

#[test]
fn url_is_judged_whole() {
    let blocked = r#"<a href="about:invalid#blocked"></a>"#;
    assert_html(html! { a href={"java" ("script:x")} {} }, blocked);
    assert_html(html! { a href={(" JAVA") ("\tscript") ":x"} {} }, blocked);
    assert_html(html! { a href=[Some("data:text/html,x")] {} }, blocked);
    assert_html(html! { a href=(Markup::text("javascript:x")) {} }, blocked);
    assert_html(
        html! { a href={"/tags/" ("javascript:&")} {} },
        r#"<a href="/tags/javascript:&amp;"></a>"#,
    );
}

#[test]
fn script_values_are_json_and_its_literals_are_code() {
    let ids = [1, 2];
    assert_html(
        html! { script { "if (a < b) f(" (ids) ", " (Markup::raw("</script>")) ")" } },
        r#"<script>if (a < b) f([1,2], "\u003c/script\u003e")</script>"#,
    );
    assert_html(
        html! { button onclick={"pick('a', " (7) ", " ("b") ")"} {} },
        r#"<button onclick="pick(&#39;a&#39;, 7, &quot;b&quot;)"></button>"#,
    );
}

#[test]
fn style_literals_are_escaped_only_inside_svg() {
    assert_html(
        html! { style { "a > b {}" } svg { style { "a > b {}" } } },
        "<style>a > b {}</style><svg><style>a &gt; b {}</style></svg>",
    );
}

#[test]
fn markup_in_an_attribute_is_escaped_once_and_in_srcdoc_stays_markup() {
    let markup = Markup::raw(r#"<b id="a">&amp;</b>"#);
    assert_html(
        html! { iframe title=(markup) srcdoc=(markup) {} },
        "<iframe title=\"&lt;b id=&quot;a&quot;&gt;&amp;&lt;/b&gt;\" \
         srcdoc=\"&lt;b id=&quot;a&quot;&gt;&amp;amp;&lt;/b&gt;\"></iframe>",
    );
}

#[test]
fn script_urls_are_blocked_in_htmx_and_svg_attributes_too() {
    let (url, blocked) = ("javascript:go()", "about:invalid#blocked");
    for (page, name) in [
        (html! { a data-hx-get=(url) {} }.render(), "data-hx-get"),
        (html! { a hx-post={"js" (":go()")} {} }.render(), "hx-post"),
        (html! { a hx-vals=(url) {} }.render(), "hx-vals"),
        (
            html! { a hx-confirm={("js") ":go()"} {} }.render(),
            "hx-confirm",
        ),
        (html! { a values={"/a;" (url)} {} }.render(), "values"),
        (html! { a srcset={"/a 1x, " (url)} {} }.render(), "srcset"),
        (
            html! { a content={"0; url='" (url)} {} }.render(),
            "content",
        ),
        (
            html! { a ..([("values", "/a; javascript:go()")]) {} }.render(),
            "values",
        ),
    ] {
        assert_eq!(page.unwrap(), format!(r#"<a {name}="{blocked}"></a>"#));
    }
}

#[test]
fn a_value_stays_in_its_part_of_a_url() {
    assert_html(
        html! { a href={"/" ("/a") "?q=" ("a&b#c%20") "#" ("&")} {} },
        r#"<a href="/%2Fa?q=a%26b%23c%20#&amp;"></a>"#,
    );
}

#[test]
fn a_value_in_the_code_of_htmx_alpine_or_srcdoc_stays_text() {
    let text = "\"+go()+\"";
    assert_html(
        html! { a hx-vals={"js:{a: \"" (text) "\", b: " (7) ", c: " ("go()") "}"} {} },
        r#"<a hx-vals="js:{a: &quot;\u0022+go()+\u0022&quot;, b: 7, c: &quot;go()&quot;}"></a>"#,
    );
    assert_html(
        html! { a x-data=("{\"a\": 1}") x-init=("go()") x-show=(Markup::raw("a > 1")) {} },
        r#"<a x-data="{&quot;a&quot;: 1}" x-init="&quot;go()&quot;" x-show="a &gt; 1"></a>"#,
    );
    assert_html(
        html! { iframe srcdoc={"<a href='" ("javascript:go()") "'>"} {} },
        r#"<iframe srcdoc="&lt;a href=&#39;about:invalid#blocked&#39;&gt;"></iframe>"#,
    );
}

#[test]
fn a_script_is_followed_through_patterns_templates_and_branches() {
    let is_on = true;
    assert_html(
        html! { script {
            "f(/\"/, " ("a") ", /" ("a/") "/, `${" ("b") "}`, "
            @if is_on { "'a" } @else { "'b" } "', " ("c") ")"
        } },
        r#"<script>f(/"/, "a", /a\u002f/, `${"b"}`, 'a', "c")</script>"#,
    );
}
