//! Places are followed through every way that templates are put together.

use oriel_view::{Format, Steering};

use crate::{Site, page, render, stash, steered};

#[test]
fn one_part_is_escaped_for_each_place_that_it_is_used_in() {
    let source = "{% include 'v.html' %}{{ <A v /> }}<script>{% include 'v.html' %};'{{ <A v /> }}'</script>\
                  {%- component A(v) -%} {{ v }} {%- endcomponent -%} .";
    let views = Site::new(&[("page.html", source), ("v.html", "{{ v }}")]).views();
    assert_eq!(
        render(&views, "page", stash!(v: "'")).unwrap(),
        r#"&#39;&#39;<script>"\u0027";'\u0027'</script>."#
    );
    let text = steered(
        &views,
        "page.html",
        stash!(v: "'"),
        Steering::new().format(Format::TEXT),
    );
    assert_eq!(text.unwrap(), "''<script>';'''</script>.");
}

#[test]
fn a_parent_is_escaped_for_what_each_child_opens() {
    let views = Site::new(&[
        ("base.html", "{% block a %}{% endblock %}{{ v }}{% block b %}{% endblock %}"),
        ("middle.html", "{% extends 'base.html' %}"),
        ("code.html", "{% extends 'middle.html' %}{% block a %}<script>{% endblock %}{% block b %}</script>{% endblock %}"),
    ])
    .views();
    assert_eq!(render(&views, "middle", stash!(v: "a")).unwrap(), "a");
    assert_eq!(
        render(&views, "code", stash!(v: "a")).unwrap(),
        "<script>\"a\"</script>"
    );
    assert!(views.check().is_empty());
}

#[test]
fn a_component_may_call_itself_in_any_place() {
    let source = "{% component List(n, v) %}[{{ v }}{% if n %}, {{ <List n={n - 1} v /> }}{% endif %}]{% endcomponent %}\
                  {{ <List n={1} v /> }}<script>{{ <List n={1} v /> }}</script>";
    let found = page(source, stash!(v: "a")).unwrap();
    assert_eq!(found, r#"[a, [a]]<script>["a", ["a"]]</script>"#);
}

#[test]
fn captured_text_is_shown_as_text_and_guarded_elsewhere() {
    let source =
        "{% set t %}{{ v }}!{% endset %}<script>f('{{ t }}')</script>{{ t }}<a href='{{ t }}'>";
    assert_eq!(
        page(source, stash!(v: "js:\\")).unwrap(),
        r"<script>f('js:\u005c!')</script>js:\!<a href='about:invalid#blocked'>"
    );
}

#[test]
fn a_filter_section_is_escaped_by_what_its_filters_give() {
    for (source, expected) in [
        (
            "<script>{% filter trim %} f({{ v }}) {% endfilter %}",
            "<script>f(\"a b\")",
        ),
        (
            "<script>{% filter truncate(length=9) %}f({{ v }}){% endfilter %}",
            "<script>\"f(a b)\"",
        ),
        (
            "<script>{% filter script_json %}<b>{{ v }}{% endfilter %}",
            r#"<script>"\u003cb\u003ea b""#,
        ),
        (
            "<a href='?q={% filter urlencode %}{{ v }}{% endfilter %}'>",
            "<a href='?q=a%20b'>",
        ),
        (
            "{% filter into_slot(name='a') %}<script>{% endfilter %}{{ v }}",
            "a b",
        ),
    ] {
        assert_eq!(page(source, stash!(v: "a b")).unwrap(), expected);
    }
}

#[test]
fn a_variable_is_a_literal_only_if_it_is_on_every_way() {
    for setting in [
        "{% if false %}{% set v = 'f()' %}{% endif %}",
        "{% for n in [] %}{% set_global v = 'f()' %}{% endfor %}",
        "{% set w = v %}{% set v = 'f()' %}{% for n in [1] %}{% set_global v = w %}{% endfor %}",
        "{% set w = v %}{% set v = 'f()' %}{% set a %}{% set v = w %}{% endset %}",
        "{% set v = v or 'f()' %}",
        "{% set v = v | default(value='f()') %}",
        "{% set v = 'a' | replace(from='a', to=v) %}",
    ] {
        let found = page(&format!("{setting}<script>{{{{ v }}}}"), stash!(v: "go()"));
        assert_eq!(found.unwrap(), "<script>\"go()\"", "{setting}");
    }
}

#[test]
fn a_value_whose_place_cannot_be_told_keeps_only_letters_and_digits() {
    let found = page(
        "{% if a %}<script>{% endif %}{{ v }} {{ n }}",
        stash!(v: "go('é')", n: 1.5),
    );
    assert_eq!(found.unwrap(), r"go\u0028\u0027é\u0027\u0029 1.5");
}

#[test]
fn errors_keep_their_line_and_column() {
    let faulty = "<a href='{{ v }}' onclick='f({{ v }}, {{ book.titel }})'>";
    let views = Site::new(&[
        ("direct.html", faulty),
        (
            "outer.html",
            "<script>{{ v }}; {% include 'inner.html' %}</script>",
        ),
        ("inner.html", "{{ v }}\n{{ v }} {{ v | date }}"),
        (
            "call.html",
            "{% component A(v) %}\n<a href='{{ v }}{{ nope }}'>{% endcomponent %}{{ <A v /> }}",
        ),
        (
            "after.html",
            "{% component B() %}\n{% endcomponent %}<a href='{{ v }}'>{{ nope }}",
        ),
    ])
    .views();
    let book = serde_json::json!({ "title": "a" });
    for (name, expected) in [
        (
            "direct",
            "direct.html:1:42: `book.titel` is not in the stash (did you mean `title`?)",
        ),
        ("outer", "inner.html:2:16: "),
        ("call", "call.html:2:20: `nope` is not in the stash"),
        ("after", "after.html:2:40: `nope` is not in the stash"),
    ] {
        let error = render(&views, name, stash!(v: "a", book: book.clone()))
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with(&format!("templates/{expected}")),
            "{error}"
        );
    }
}

/// Each of these has more ways through it than could ever be walked one by one.
#[test]
fn ways_that_multiply_are_not_walked_one_by_one() {
    let chain = |link: &dyn Fn(usize) -> String| (0..40).map(link).collect::<String>();
    let components = chain(&|n| {
        let next = format!("{{{{ <C{} v /> }}}}", n + 1);
        format!(
            "{{% component C{n}(v) %}}{{{{ v }}}}{{% if not v %}},{next},{next}{{% endif %}}{{% endcomponent %}}"
        )
    });
    let captures = chain(&|n| {
        format!(
            "{{% set c{} %}}{{% if not v %}}{{{{ c{n} }}}},{{% endif %}}{{{{ c{n} }}}}{{% endset %}}",
            n + 1
        )
    });
    let loops = "{% for n in [1] %}[".repeat(30) + "{{ v }}" + &"]{% endfor %}".repeat(30);
    for source in [
        components + "{% component C40(v) %}{% endcomponent %}<script>{{ <C0 v /> }}",
        format!("{{% set c0 %}}{{{{ v }}}}{{% endset %}}{captures}<script>{{{{ c40 }}}}"),
        format!("<script>{loops}"),
        format!(
            "<script>{}{{{{ v }}}}",
            "{% if not v %}f({{ v }});{% endif %}".repeat(2000)
        ),
    ] {
        let found = page(&source, stash!(v: "go()")).unwrap();
        assert_eq!(found.replace(['[', ']'], ""), "<script>\"go()\"");
    }
}

#[test]
fn chains_too_long_to_follow_still_load_and_are_safe() {
    let link = |n| {
        format!(
            "{{% component C{n}(v) %}}{{{{ v }}}}{{% if not v %}}{{{{ <C{} v /> }}}}{{% endif %}}{{% endcomponent %}}",
            n + 1
        )
    };
    let source = (0..1000).map(link).collect::<String>()
        + "{% component C1000(v) %}{% endcomponent %}<script>{{ <C0 v /> }};{{ v }}";
    let found = page(&source, stash!(v: "go()")).unwrap();
    assert_eq!(found, r#"<script>"go()";go\u0028\u0029"#);
}

#[test]
fn a_component_spreads_literal_attributes_as_code_and_others_as_data() {
    let source = "{% component A(...rest) %}<a{% for k, x in rest %} {{ k }}='{{ x }}'{% endfor %}>{% endcomponent %}\
                  {{ <A onclick='f()' /> }}{{ <A href={v} /> }}{{ <A onclick={v} /> }}\
                  {% set list = ['a'] %}<script>{{ list }}</script>";
    assert_eq!(
        page(source, stash!(v: "js:go()")).unwrap(),
        "<a onclick='f()'><a href='about:invalid#blocked'><a data-blocked='about:invalid#blocked'>\
         <script>[\"a\"]</script>"
    );
}
