use super::serve_small;
use crate::Served;

fn project(page: &str, templates: &[(&str, &str)]) -> Served {
    let files = [
        (
            "config.toml",
            "base_url = 'https://old.org'\n[extra]\nwho = 'Sam'",
        ),
        ("content/_index.md", "+++\nsort_by = 'title'\n+++"),
        ("content/a.md", &format!("+++\ntitle = 'A'\n+++\n{page}")),
        ("content/b.md", "+++\ntitle = 'B'\ndate = 2020-01-02\n+++"),
        ("content/c.md", "+++\ntitle = 'Secret'\ndraft = true\n+++"),
        ("data.csv", "h\n\"x, y\""),
    ];
    serve_small(&[&files, templates].concat())
}

#[test]
fn a_shortcode_is_tera_1_with_zolas_variables_and_functions() {
    let site = project(
        "{% box(t=`<i>`, n=[1, 2.5], on=true) %}\n*In* {{ nth() }}\n{% end %}\n\n{{ nth() }}\n\n{{ list() }}",
        &[
            (
                "templates/macros.html",
                "{% macro hi(to) %}Hi {{ to }}{% endmacro %}",
            ),
            ("templates/shortcodes/nth.html", "<b>{{ nth }}</b>"),
            (
                "templates/shortcodes/box.html",
                "{% import 'macros.html' as m %}<aside>\n\n    <h6>{{ t }} {{ n.1 }} {{ on }} {{ page.title }} \
                 {{ m::hi(to=config.extra.who) }}</h6>{{ body | markdown | safe }}</aside>",
            ),
            (
                "templates/shortcodes/list.md",
                "{% set s = get_section(path='_index.md') %}{% for p in s.pages %}- {{ p.title }}\n{% endfor -%}\n\
                 {% set b = get_page(path='b.md') %}{% set d = load_data(path='data.csv') -%}\n\
                 - {{ b.date | date(format='%-d %b') }} {{ d.records.0.0 }} {{ get_url(path='@/b.md') }} {{ '{{ nth() }}' }}",
            ),
        ],
    );
    assert_eq!(site.errors(), [""; 0]);
    assert_eq!(
        site.shows("/a/", "aside h6, aside em"),
        ["<i> 2.5 true A Hi Sam", "In"]
    );
    assert_eq!(site.shows("/a/", "b"), ["1", "2", "3"]);
    assert_eq!(
        site.shows("/a/", "li"),
        ["A", "B", "2 Jan x, y https://example.com/b/ 3"]
    );
}

#[test]
fn ignored_shortcodes_and_other_braces_are_text() {
    let code =
        "{{/* a(b=\"c\") */}} {%/* d() */%}e{%/* end */%} ${{ f.g }} {{h}} {% raw %} {{/* i */}}";
    let site = project(
        &format!("`{code}`\n\n{{% lost(a=1) %}}Kept{{% end %}}"),
        &[],
    );
    let shown = "{{ a(b=\"c\") }} {% d() %}e{% end %} ${{ f.g }} {{h}} {% raw %} {{/* i */}}";
    assert_eq!(site.shows("/a/", "p"), [shown, "Kept"]);
}

#[test]
fn a_template_that_fails_or_never_ends_is_an_error_at_its_call() {
    for (template, reason) in [
        ("{{ none }}", "none"),
        ("{{ get_page(path='c.md') }}", "no published page"),
        ("{{ load_data(path='../../x') }}", "outside the project"),
        ("{% include 'shortcodes/x.html' %}", "too deeply"),
        (
            "{% macro f() %}{{ self::f() }}{% endmacro %}{{ self::f() }}",
            "too deeply",
        ),
        ("{% for a in range(end=99999999999) %}{% endfor %}", "steps"),
    ] {
        let errors = project("{{ x() }}", &[("templates/shortcodes/x.html", template)]).errors();
        let is_told =
            |error: &String| error.starts_with("content/a.md:4:1") && error.contains(reason);
        assert!(errors.iter().any(is_told), "{template}: {errors:?}");
    }
}

#[test]
fn a_project_with_components_has_pages_that_are_tera_2() {
    let site = project(
        "{% set n = 2 %}{% <note kind=\"k\"> %}*In* {{ <tag n={n} /> }}{% </note> %}\n\n\
         {{ page.title }} {% raw %}{{ a }}{% endraw %}{# no #} {% <lost> %}Kept{% </lost> %}\n\n[x](gone.md)",
        &[
            (
                "templates/a.html",
                "{% component note(kind) %}<aside>\n\n{{ <tag n={kind} /> }} {{ body }}\n\n</aside>{% endcomponent %}",
            ),
            (
                "templates/b.html",
                "{% component tag(n) %}<b>{{ n }}</b>{% endcomponent %}",
            ),
        ],
    );
    assert_eq!(site.error_lines(), ["content/a.md:8"]);
    assert_eq!(site.shows("/a/", "p"), ["k In 2", "A {{ a }} Kept", "x"]);
}

#[test]
fn a_component_is_usable_beside_one_that_needs_zola_itself() {
    let components = "{% component sum() %}{{ get_hash(literal='a') }}{% endcomponent %}\
                      {% component is(page) %}{{ page.title is matching(pat='^A') }}{% endcomponent %}";
    let site = project(
        "```\n{% raw -%}\n{{ <is /> }}\n{%- endraw %} {{ \"{{ a }}\" }}\n```\n{{ <is page /> }}\n{{ <sum /> }}",
        &[("templates/parts.html", components)],
    );
    assert_eq!(
        site.shows("/a/", "pre, p"),
        ["{{ <is /> }} {{ a }}", "true"]
    );
    assert_eq!(site.error_lines(), ["content/a.md:10"]);
}

#[test]
fn a_shortcode_can_show_another_page() {
    let site = project(
        "{{ show() }}",
        &[
            ("content/d.md", "+++\ntitle = 'D'\n+++\n*D*{{ show() }}"),
            (
                "templates/shortcodes/show.html",
                "{% set p = get_page(path='d.md') %}{{ p.content | safe }}",
            ),
        ],
    );
    assert_eq!(site.shows("/a/", "em"), ["D"]);
}

#[test]
fn a_gallery_has_the_files_beside_its_page_but_not_the_ignored_ones() {
    let gallery = "{% for file in page.assets %}{% set image = resize_image(path=file, width=1) %}\
                   <a href=\"{{ image.url }}\">{{ get_url(path=file) }}</a>{% endfor %}";
    let site = project(
        "",
        &[
            ("config.toml", "base_url = '/'\nignored_content = ['*.psd']"),
            (
                "content/d/index.md",
                "+++\ntitle = 'D'\nslug = 'e'\n+++\nSee {{ gallery() }}",
            ),
            ("content/d/a.png", ""),
            ("content/d/secret.psd", ""),
            ("templates/shortcodes/gallery.html", gallery),
        ],
    );
    let url = ["https://example.com/e/a.png"];
    assert_eq!(site.leads_to("/e/"), url);
    assert_eq!(site.shows("/e/", "p a"), url);
}
