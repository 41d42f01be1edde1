//! Templates that nobody would write.

use dom_query::Document;
use oriel::tera::TeraView;
use oriel::view::Error;

use super::{page, views};
use crate::harness::{Dice, Grammar, grows_linearly, holds};
use crate::places::MARKUP;
use crate::{assert_located, folder, views_in};

const TAGS: Grammar = Grammar(&[
    "{{ ¦ }}¦{% ¦ %}¦{#¦#}¦-¦(¦)¦[¦]¦{¦}¦|¦~¦.¦=¦,¦v¦ if ¦ else ¦ or ¦\
    {{ v }}¦{{- v -}}¦{{ v | ¦safe¦url(¦{{ t(¦{% raw %}¦{% endraw %}¦{% if v %}¦{% else %}¦{% endif %}¦\
    {% for a in v %}¦{% break %}¦{% endfor %}¦{% set a %}¦{% endset %}¦{% set a = ¦{% include ¦\
    {% block a %}¦{% endblock %}¦{% component A(¦{% endcomponent %}¦{{ <A ¦/>¦<a href=¦<script>",
]);

fn faults(source: &str) -> Vec<Error> {
    let home = folder(&[("templates/page.html", source)]);
    let views = views_in(&home)
        .development(true)
        .view("tera", TeraView::new());
    views.build().unwrap().check()
}

#[test]
fn any_source_loads_or_has_faults_with_their_lines() {
    holds(
        200,
        |dice| TAGS.text(dice, 6),
        |source| {
            for fault in faults(source) {
                assert_located(&fault, source);
            }
        },
    );
}

/// Sound tags around any markup, so that branches end in different places.
fn nested(dice: &mut Dice, depth: usize) -> String {
    #[rustfmt::skip]
    const BLOCKS: [(&str, &str); 7] = [
        ("{% if v %}", "{% endif %}"),
        ("{% if not v %}", "{% else %}{{ v }}{% endif %}"),
        ("{% for n in [1, 2] -%}", "{%- endfor %}"),
        ("{% for n in [1, 2] %}{% if n == 2 %}{% continue %}{% endif %}", "{% endfor %}"),
        ("{% set a %}", "{% endset %}{{ a }}"),
        ("{% filter trim %}", "{% endfilter %}"),
        ("{% <Twice> %}", "{% </Twice> %}"),
    ];
    let part = |dice: &mut Dice| match dice.below(3) {
        0 => "{{ v }}".to_owned(),
        1 if depth > 0 => {
            let (opening, closing) = dice.pick(&BLOCKS);
            [opening, &nested(dice, depth - 1), closing].concat()
        }
        _ => Grammar(&[MARKUP]).text(dice, 3).replace('{', "{ "),
    };
    dice.list(3, part).concat()
}

#[test]
fn no_way_through_a_template_lets_a_value_add_a_handler() {
    const TWICE: &str = "{% component Twice() %}{{ body }}{{ body }}{% endcomponent %}";
    holds(
        150,
        |dice| nested(dice, 3),
        |source| {
            let views = views(&[("page.html", &**source), ("twice.html", TWICE)]);
            for start in ["", "\"", "'", "-->", "</script>", "</textarea>", "]]>"] {
                let html = page(&views, &format!("{start} onerror=go() <img onerror=go()>"));
                assert!(
                    !Document::from(&*html).select("[onerror]").exists(),
                    "{html:?}"
                );
            }
        },
    );
}

#[test]
fn a_body_that_ends_an_attribute_leaves_no_value_in_its_component_unguarded() {
    for inside in ["{{ body }}{{ body }}", "{{ body }}{{ v }}"] {
        let source = format!(
            "{{% component A(@v) %}}{inside}{{% endcomponent %}}\
             <a title=\"{{% <A> %}}{{{{ v }}}}\" {{% </A> %}}>"
        );
        let html = page(&views(&[("page.html", source)]), "onerror=go");
        assert!(
            !Document::from(&*html).select("[onerror]").exists(),
            "{html}"
        );
    }
}

#[test]
fn a_thousand_branches_are_read_and_more_are_refused() {
    let chain = |count| {
        let branches = "{% elif not v %}\n".repeat(count);
        format!("{{% if not v %}}{branches}{{% else %}}<a href={{{{ v }}}}>{{% endif %}}")
    };
    assert_eq!(
        page(&views(&[("page.html", chain(1000).repeat(2))]), "b"),
        "<a href=b>".repeat(2)
    );
    let refusal = faults(&chain(20_000))[0].to_string();
    assert!(
        refusal.contains(":1001:4: this `if` has more than 1000 `elif`s"),
        "{refusal}"
    );
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear() {
    let shapes = [
        "⟦<a href='{{ v }}'>⟧",
        "<a href='⟦{{ v }}⟧'>",
        "<a href='⟦{% if v %}{{ v }}{% endif %}⟧'>",
        "<a href='⟦{% for a in v %}{{ a }}{% endfor %}⟧'>",
        "⟦{% if v %}⟧⟦{% endif %}⟧",
        "{% if v %}⟦{% elif v %}<a title='⟧{% endif %}{{ v }}",
        "⟦{% set a№ %}{{ v }}{% endset %}⟧",
        "⟦{% set a %}{{ a }}{% endset %}⟧<script>{{ a }}",
        "⟦{% component A№() %}<a href={{ body }}>{% endcomponent %}{% <A№> %}{% </A№> %}⟧",
        "⟦{% block a№ %}<a href={{ v }}>{% endblock %}⟧",
        "<script>{{ v⟦ | trim⟧ }}",
        "<script>{{ v⟦ ~ v⟧ }}",
        "<script>{{ v⟦ if v else v⟧ }}",
        "<script>{{ [⟦v, ⟧] }}",
        "{{ ⟦(⟧v⟦)⟧ }}",
        "⟦{% raw %}⟧",
        "{{ ⟦url(⟧ }}",
        "⟦{{ url(action='nothing') }}\n⟧",
    ];
    grows_linearly(TAGS, &shapes, |source| drop(faults(source)));
}
