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
fn values_that_escaping_cannot_protect_are_found() {
    for (source, advice) in [
        ("<a title={{ v }}>", "add quotes"),
        ("<a title = x{{ v }}>", "add quotes"),
        ("<a href={{ url(action='books/list') }}>", "add quotes"),
        ("<a {{ v }}>", "inside a tag"),
        ("<{{ v }}>", "inside a tag"),
        ("<a HREF='{{ v }}'>", "safe_url"),
        ("<a title='>' href=' {{ v }}/x'>", "safe_url"),
        ("<a href='{{ v | safe_url | trim }}'>", "safe_url"),
        ("<a href='{{ v or w | safe_url }}'>", "safe_url"),
        ("<a href='{{ '/' if v else w }}'>", "safe_url"),
        ("<a href='{{ '' ~ v }}'>", "safe_url"),
        (
            "<a href='{% if v %}/{% else %}{{ w }}{% endif %}'>",
            "safe_url",
        ),
        ("<a href='{% if v %}/{% endif %}{{ w }}'>", "safe_url"),
        (
            "<a href='javascript:f({{ v | json }})'>",
            "`javascript:` URL",
        ),
        ("<a onclick='f({{ v }})'>", "`| json`"),
        ("<a onclick='f({{ v | script_json }})'>", "`| json`"),
        ("<a data-v=\"{{ v | script_json }}\">", "`| json`"),
        ("<script>if (a<b) f('{{ v }}')</script>", "script_json"),
        ("<script>f({{ v | json }})</script>", "script_json"),
        ("<script src='/a.js' />{{ v }}</script>", "script_json"),
        ("<style>a { color: {{ v }} }</style>", "`| css`"),
        ("<p style='color: {{ v }}'>", "`| css`"),
        ("<iframe srcdoc='{{ v }}'>", "escape_html"),
    ] {
        let found = faults("page.html", source);
        assert!(
            found.len() == 1 && found[0].contains(advice),
            "{source}: {found:?}"
        );
    }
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
