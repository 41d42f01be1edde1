//! What exactly is written in each place.

use oriel_tera::{Kwargs, State, TeraView, Value};
use oriel_view::{Format, Markup, Steering};

use crate::{Site, page, render, stash, steered};

/// In each source, `V` is `{{ v }}`, and what stands for the first `{{ … }}` is expected.
#[track_caller]
fn assert_written(rows: &[(&str, &str, &str)]) {
    let mut wrong = Vec::new();
    for (source, value, written) in rows {
        let source = source.replace('V', "{{ v }}");
        let (before, rest) = source.split_once("{{").unwrap();
        let expected = format!("{before}{written}{}", rest.split_once("}}").unwrap().1);
        let found = page(&source, stash!(v: value.to_string())).unwrap();
        if found != expected {
            wrong.push(format!("{source} with {value:?}: {found}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

const BLOCKED: &str = "about:invalid#blocked";

#[test]
fn urls_that_run_scripts_are_blocked_wherever_they_are_followed() {
    let script = "javascript:go()";
    assert_written(&[
        ("<a href='V'>", script, BLOCKED),
        ("<a href=' V'>", "data:text/html,a", BLOCKED),
        ("<a href='V://a'>", "javascript", BLOCKED),
        ("<a href='V://a'>", "https", "https"),
        ("<a href='Vscript:a'>", "vb", "%76%62"),
        ("<a href='{{ v | safe_url }}:a'>", "javascript", BLOCKED),
        ("<a href='javaV'>", "script:go()", BLOCKED),
        (
            "<a href='&V'>",
            "#106;avascript:go()",
            "&#35;106;avascript:go()",
        ),
        ("<a href='data:V;base64,AA'>", "text/html", BLOCKED),
        ("<a href='data:V;base64,AA'>", "image/png", "image/png"),
        ("<a data-hx-get='V'>", script, BLOCKED),
        ("<a hx-post='V'>", "js:go()", BLOCKED),
        ("<a hx-vals='V'>", "js:go()", BLOCKED),
        ("<a data-hx-headers:inherited='V'>", script, BLOCKED),
        ("<a hx-confirm='V'>", "js:go()", BLOCKED),
        (
            "<a hx-confirm='V?'>",
            "JavaScript: A Guide",
            "JavaScript: A Guide",
        ),
        ("<svg><animate values='V'>", "/a; javascript:go()", BLOCKED),
        ("<svg><animate values='/a;V'>", script, BLOCKED),
        ("<svg><set from='V'>", script, BLOCKED),
        ("<svg><a xlink:href='V'>", script, BLOCKED),
        ("<img srcset='/a 1x, V 2x'>", script, BLOCKED),
        (
            "<meta http-equiv=refresh content='0; url=V'>",
            script,
            BLOCKED,
        ),
        (
            "<meta content='V' http-equiv=refresh>",
            "0;URL='javascript:go()",
            BLOCKED,
        ),
        (
            "<meta content='V' name=description>",
            "JavaScript: A Guide",
            "JavaScript: A Guide",
        ),
        ("<p style='background: url(V)'>", script, BLOCKED),
        ("<iframe srcdoc='<a href=V>'>", script, BLOCKED),
        (
            "<script type=text/html><a href='V'></script>",
            script,
            BLOCKED,
        ),
    ]);
    let two = page(
        "<a href='{{ a }}{{ b }}'>",
        stash!(a: "java", b: "script:go()"),
    );
    assert_eq!(two.unwrap(), format!("<a href='java{BLOCKED}'>"));
}

#[test]
fn a_value_stays_in_its_part_of_a_url() {
    assert_written(&[
        (
            "<a href='V'>",
            "https://a.example/b?c=d&e#f",
            "https://a.example/b?c=d&amp;e#f",
        ),
        ("<a href='/books/V'>", "a/b:é", "a/b:é"),
        ("<a href='/V'>", "/a.example", "%2Fa.example"),
        ("<a href='?V'>", "a=1&b=2#", "a=1&amp;b=2%23"),
        (
            "<a href='?q=V'>",
            "C++ & 5% #1 /é",
            "C%2B%2B%20%26%205%25%20%231%20/é",
        ),
        ("<a href='#V'>", "/a?b=c d", "/a?b=c d"),
        ("<img srcset='V'>", "a 1x, b 2x", "a 1x, b 2x"),
        ("<img srcset='V 2x'>", "a 1x, b", "a%201x,%20b"),
    ]);
}

#[test]
fn a_value_adds_no_attribute_or_element_that_could_run() {
    assert_written(&[
        ("<p title=V>", "a onclick=b", "a&#32;onclick=b"),
        ("<p title=V id=a>", "", "\"\""),
        ("<p title=Vpx>", "", ""),
        ("<input V>", "checked disabled", "checked disabled"),
        ("<optionV>", " selected", " selected"),
        ("<p V>", "onclick=go()", "data-blocked"),
        ("<p V='go()'>", "onclick", "data-blocked"),
        ("<p V='a'>", "", "data-blocked"),
        ("<p data-V='a'>", "user-id", "user-id"),
        ("<p data-V='a'>", "hx-on:click", "x-blocked"),
        ("<hV>", "2", "2"),
        ("<V class=a>", "section", "section"),
        ("<V>", "SCRIPT", "x-blocked"),
        ("<!-- V> -->", "--", "&#45;&#45;"),
    ]);
    let spread = page(
        "<a {{ a }}='{{ b }}'>",
        stash!(a: "href", b: "javascript:go()"),
    );
    assert_eq!(spread.unwrap(), format!("<a href='{BLOCKED}'>"));
}

#[test]
fn a_value_in_code_is_data() {
    assert_written(&[
        ("<script>f(V)</script>", "a\"</b", r#""a\"\u003c/b""#),
        ("<script>f({{ [1, v] }})</script>", "a,b", r#"[1, "a,b"]"#),
        ("<script>f({{ none }})</script>", "", "null"),
        ("<script>a = b / V</script>", "c", "\"c\""),
        ("<script>a = b++ / V</script>", "c", "\"c\""),
        ("<script>return /V/</script>", "a.b", r"a\u002eb"),
        ("<script>f(`${ V }`)</script>", "a", "\"a\""),
        ("<script>var row_V = 1</script>", "a;b", r"a\u003bb"),
        (
            "<script><!-- <script></script>\nf(V)</script>",
            "a",
            "\"a\"",
        ),
        ("<script type=text/plain>V</script>", "<'", "&lt;&#39;"),
        ("<b x-data='V'>", "{\"a\": [1]}", "{&quot;a&quot;: [1]}"),
        ("<b x-data='V'>", "{a: go()}", "&quot;{a: go()}&quot;"),
        (
            "<b :class='V'>",
            "[\"\"[\"a\"]]",
            r"&quot;[\&quot;\&quot;[\&quot;a\&quot;]]&quot;",
        ),
        ("<p style='color: V'>", "red;top:0", r"red\3b top\3a 0"),
        ("<p style='color: V'>", "url(a)", r"url\28 a\29 "),
        ("<style>a { b: url('V') }</style>", "/a b'", r"/a b\27 "),
    ]);
}

#[test]
fn json_inside_a_string_stays_text() {
    assert_written(&[
        (
            r#"<script>s = "{{ v | script_json }}"</script>"#,
            "+go()+",
            "+go()+",
        ),
        (
            r#"<script>s = "{{ v | json | safe }}"</script>"#,
            "\"",
            r#"\""#,
        ),
        (
            r#"<script>s = "{{ [v] | script_json }}"</script>"#,
            "a",
            r"[\u0022a\u0022]",
        ),
        (
            r#"<script>JSON.parse("{{ v | script_json }}")</script>"#,
            "a",
            r"\u0022a\u0022",
        ),
        (
            r#"<p title="{{ v | script_json }}">"#,
            " a=b ",
            "&quot; a=b &quot;",
        ),
    ]);
    let source = r#"{% set j = v | script_json %}<script>f("{{ j }}", {{ j }})</script>"#;
    let found = page(source, stash!(v: "+go()+")).unwrap();
    assert_eq!(found, r#"<script>f("+go()+", "+go()+")</script>"#);
}

#[test]
fn what_is_already_right_is_not_escaped_again() {
    assert_written(&[
        (
            "<a href='{{ v | safe }}'>",
            "javascript:a&b",
            "javascript:a&b",
        ),
        ("<a href='{{ v | safe_url }}'>", "/a?b&c", "/a?b&amp;c"),
        ("<a href='?q={{ v | urlencode }}'>", "a b/", "a%20b%2F"),
        (
            "<a href={{ url(action='books/list', query={'a': v} ) }}>",
            "b c",
            "/books?a=b+c",
        ),
        (
            "<script>f('{{ url(action='books/list') }}')</script>",
            "",
            "/books",
        ),
        (
            "<script>f({{ v | script_json }})</script>",
            "<",
            r#""\u003c""#,
        ),
        ("<script>f({{ v | json | safe }})</script>", "a", "\"a\""),
        (
            "<script>JSON.parse('{{ [v] | script_json }}')</script>",
            "a",
            "[\"a\"]",
        ),
        ("<script>f({{ v | int }}.5)</script>", "2", "2"),
        ("<a onclick=\"f({{ v | json }})\">", "a", "&quot;a&quot;"),
        ("<a onclick='f({{ v | script_json }})'>", "a", "\"a\""),
        ("<a onclick=\"f('V')\">", "a & b", "a &amp; b"),
        (
            "<a onclick=\"{{ 'f(' ~ v | json ~ ')' }}\">",
            "a",
            "f(&quot;a&quot;)",
        ),
        ("<a onclick=\"{{ 'a()' if v else 'b()' }}\">", "", "b()"),
        ("<a hx-vals='V'>", "{\"a\": 1}", "{&quot;a&quot;: 1}"),
        ("<p style='color: {{ v | css }}'>", "a;", r"a\3b "),
        (
            "<style>a { color: {{ v | css }} }</style>",
            "rgb(1)",
            r"rgb\28 1\29 ",
        ),
        (
            "<p style='color: V'>",
            "rgb(0 0 0 / 50%)",
            "rgb(0 0 0 / 50%)",
        ),
        ("<iframe srcdoc='{{ v | escape_html }}'>", "<", "&amp;lt;"),
    ]);
    let source = "{% set j = v | json %}{% set e = v | urlencode %}{{ <A j e on='go()' /> }}\
        {% component A(j, e, on) %}<a href='?q={{ e }}' onclick='{{ on }};f({{ j }})'>{% endcomponent %}";
    let found = page(source, stash!(v: "a b")).unwrap();
    assert_eq!(
        found,
        "<a href='?q=a%20b' onclick='go();f(&quot;a b&quot;)'>"
    );
}

#[test]
fn markup_and_safe_results_of_own_filters_are_believed() {
    let source =
        "<a {{ m }} onclick='{{ m }}' style='{{ m }}'><script>{{ m }}; '{{ m | js }}'</script>";
    let js = |_: &str, _: Kwargs, _: &State| Value::safe_string(r"\'");
    let site = Site::new(&[("page.html", source)]);
    let views = site
        .builder(TeraView::new().filter("js", js))
        .build()
        .unwrap();
    assert_eq!(
        render(&views, "page", stash!(m: Markup::raw("a=\"b\""))).unwrap(),
        r#"<a a="b" onclick='a="b"' style='a="b"'><script>a="b"; '\''</script>"#
    );
}

#[test]
fn text_that_was_only_escaped_as_html_is_not_believed() {
    let source = "<a href='{{ v | escape }}' title={{ m }}><script>f('{{ m }}')</script>\
                  <a href='{{ partial(name='part') }}'><script>{{ partial(name='code') }}</script>";
    let views = Site::new(&[
        ("page.html", source),
        ("part.html", "{{ v }}"),
        ("code.html", "f()"),
    ])
    .views();
    assert_eq!(
        render(
            &views,
            "page",
            stash!(v: "javascript:go()", m: Markup::text("a b\\"))
        )
        .unwrap(),
        format!(
            r"<a href='{BLOCKED}' title=a&#32;b\><script>f('a b\u005c')</script><a href='{BLOCKED}'><script>f()</script>"
        )
    );
}

#[test]
fn each_format_is_read_in_its_own_syntax() {
    let source = "<script/><a online='{{ v }}' href='{{ v }}'/>";
    let views = Site::new(&[("page.tera", source)]).views();
    for (format, online, href) in [
        (Format::SVG, "&quot;js:&quot;", BLOCKED),
        (Format::ATOM, "js:", BLOCKED),
        (Format::HTML, "js:", "js:"),
        (Format::TEXT, "js:", "js:"),
    ] {
        let found = steered(
            &views,
            "page",
            stash!(v: "js:"),
            Steering::new().format(format),
        );
        assert_eq!(
            found.unwrap(),
            format!("<script/><a online='{online}' href='{href}'/>"),
            "{format}"
        );
    }
}

#[test]
fn rendered_markup_cannot_end_a_quoted_attribute() {
    let source = r#"<p title="{{ partial(name='part') }}" lang='{{ partial(name="part") }}'>"#;
    let views = Site::new(&[("page.html", source), ("part.html", r#"<b id="{{ v }}">"#)]).views();
    assert_eq!(
        render(&views, "page", stash!(v: " a=b&")).unwrap(),
        r#"<p title="&lt;b id=&quot; a=b&amp;&quot;&gt;" lang='<b id=" a=b&amp;">'>"#
    );
}

#[test]
fn a_value_may_name_any_element_of_a_feed_but_a_script() {
    let views = Site::new(&[("page.rss", "<{{ v }}>a</{{ v }}>")]).views();
    for (name, expected) in [
        ("link", "<link>a</link>"),
        ("h:script", "<x-blocked>a</x-blocked>"),
    ] {
        let found = steered(
            &views,
            "page",
            stash!(v: name),
            Steering::new().format(Format::RSS),
        );
        assert_eq!(found.unwrap(), expected);
    }
}
