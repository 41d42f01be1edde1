use crate::Site;

fn faults(name: &str, source: &str) -> Vec<String> {
    let site = Site::new(&[(name, source), ("books/row.html", "")]);
    let faults = site.in_development().check();
    faults.iter().map(ToString::to_string).collect()
}

#[test]
fn literal_names_that_lead_nowhere_are_found() {
    let source = "{{ partial(name='./rwo') }}{{ partial(name='./row') }}{{ partial(name=any) }}
{{ layout(name='frame') }}
{% set a = url(action='books/shwo') %}
{{ url(action='books/show') }}{{ url(action='books/show', isbn=[1, 2] | first) }}
{{ url(action='books/list', page=2) }}
{{ text | markdown }}{# {{ url(action='gone') }} #}";
    let expected = [
        "1:4: no view has the template `books/rwo` as html (did you mean `books/row`?)",
        "2:4: no view has the template `frame` as html",
        "3:12: no action with a URL is named `books/shwo` (did you mean `books/show`?)",
        "4:4: a link to `books/show` needs the argument `isbn`",
        "5:4: `url` takes no argument `page`",
        "6:11: no view has the template `oriel/markdown` as html",
    ];
    let expected = expected.map(|fault| format!("templates/books/list.html:{fault}"));
    assert_eq!(faults("books/list.html", source), expected);
}

#[test]
fn values_whose_place_cannot_be_told_are_found() {
    for (source, warning) in [
        (
            "{% if a %}<script>{% endif %}{{ v }}",
            "1:33: cannot tell where",
        ),
        (
            "<script>{% if a %}'{% endif %}{{ v }}</script>",
            "1:34: cannot tell where",
        ),
        ("<a {{ a }}x='{{ v }}'>", "1:17: cannot tell where"),
        (
            "<script>{{ slot(name='code') }}</script>",
            "1:12: this was rendered as HTML",
        ),
        ("<p>\n<a href='", "2:10: this template ends inside"),
    ] {
        let found = faults("page.html", source);
        assert!(
            found.len() == 1 && found[0].contains(warning),
            "{source}: {found:?}"
        );
    }
}

#[test]
fn values_need_no_filter_to_pass() {
    let source = r#"
        <a title={{ v }} {{ v }} href="{{ v }}" onclick="f({{ v }})" style="top: {{ v }}"><{{ v }}>
        <a href="{% if v %}/{% endif %}{{ v }}"><iframe srcdoc="{{ v }}"></iframe>
        <a href="/a{% for k, x in v %}{% if loop.first %}?{% else %}&{% endif %}{{ k }}={{ x }}{% endfor %}">
        <input{% if a %} checked{% endif %}{% for k, x in v %} {{ k }}="{{ x }}"{% endfor %}{{ v }}>
        {% for x in v %}{% if x %}<svg>{% endif %}<title>{{ x }}</title>{% if x %}</svg>{% endif %}{% endfor %}
        <script>
          f([{% for x in v %}{ a: '{{ x }}', b: {{ x }} }{% if not loop.last %},{% endif %}{% endfor %}])
          {% if a %}if (a) { {% endif %} g({{ v }}) {% if a %} } {% endif %}
        </script>
        <style>{% for x in v %}.a-{{ x }} { color: {{ x }} }{% endfor %}</style>
    "#;
    assert_eq!(faults("page.html", source), [""; 0]);
}

#[test]
fn values_with_the_matching_helper_pass() {
    let source = r#"
        <!DOCTYPE html><title>a <b {{ v }}</title> 1 < 2 {{ v }} <!-- <a href={{ v }} -->
        <a href="{{ v | safe_url }}" title="{{ v }}" class='a {{ v }}'>{{ v }}</a>
        <a href="/books/{{ v }}"><a href="?q={{ v }}"><a href="mailto:{{ v }}">
        <a href="{{ url(action='books/list') }}{{ v }}"><img src="{{ asset(path='a.png') }}">
        <a href="{{ '/books/' ~ v }}"><a href="{{ v | safe_url if v else '#' }}">
        <input {% if v %}checked{% endif %} {{ "disabled" if v else "" }} size={{ v | int }}>
        <a onclick="f({{ v | json }}, {{ loop.index }})" style="top: {{ v + 1 }}px">
        <script>f({{ v | script_json }}, {{ v | safe }})</SCRIPT>{{ v }}
        <style>a { color: {{ v | css }} }</style>{{ v }}
        {% raw %}<a href="{{ v }}">{% endraw %}
        <a href="{% if v %}/a{% else %}/b{% endif %}{{ v }}">
    "#;
    assert_eq!(faults("page.html", source), [""; 0]);
    assert_eq!(faults("page.txt", "Sam <{{ v }}>"), [""; 0]);
}
