//! Well-formed includes and shortcodes, against a model of what they mean.

use super::generators::{
    Generator, HUGO, JEKYLL, LINES, MDBOOK, MKDOCS, ZOLA, ZOLA_WITH_COMPONENTS,
};
use super::{Served, shown};
use crate::harness::{Dice, Grammar, holds, printable};
use crate::markdown::MARKS;

/// Text on one line, which no dialect needs to escape between double quotes.
fn argument(dice: &mut Dice) -> String {
    let text = Grammar(&["'¦,¦=¦(¦)¦<b>¦&amp;¦*¦`¦ ¦/¦[a](b)"]).text(dice, 4);
    printable(&text).replace(['"', '\\', '\n'], "")
}

#[test]
fn an_argument_reaches_its_template_whole_in_every_dialect() {
    let calls: [(&Generator, &str); 6] = [
        (&HUGO, "{{< a v=\"V\" >}}"),
        (&JEKYLL, "{% a v=\"V\" %}"),
        (&MDBOOK, "{{#a v=\"V\"}}"),
        (&MKDOCS, "{{ a(w=1, v=\"V\") }}"),
        (&ZOLA, "{{ a(w=1, v=\"V\") }}"),
        (&ZOLA_WITH_COMPONENTS, "{{ <a v=\"V\" /> }}"),
    ];
    let make = |dice: &mut Dice| (dice.pick(&calls), dice.list(12, argument));
    holds(30, make, |((generator, call), values)| {
        let calls = values.iter().map(|it| call.replace('V', it) + "\n\n");
        assert_eq!(shown(generator, &String::from_iter(calls), "samp"), *values);
    });
}

#[test]
fn a_macros_arguments_may_hold_the_other_quote_and_commas() {
    let page = r#"{{ a(v="it's") }} {{ a(v=',"b",', w=2) }} {{ a(v=1, w=2) }} {{ a(v='it\'s') }}"#;
    assert_eq!(
        shown(&MKDOCS, page, "samp"),
        ["it's", ",\"b\",", "1", "it's"]
    );
    let page = "a {% include 'lines.txt' start=\"<!--s2-->\" end='<!--e2-->' %}";
    assert_eq!(shown(&MKDOCS, page, "p"), ["Text", "a  é2"]);
}

#[test]
fn an_include_takes_the_lines_that_it_names() {
    let includes: [(&Generator, &str); 3] = [
        (&MDBOOK, "{{#include lines.txt:A:B}}"),
        (&MKDOCS, "--8<-- \"docs/lines.txt:A:B\""),
        (
            &MKDOCS,
            "{% include 'lines.txt' start='<!--sA-->' end='<!--eB-->' %}",
        ),
    ];
    let range = |dice: &mut Dice| {
        let first = 1 + dice.below(LINES);
        (first, first + dice.below(LINES))
    };
    let make = |dice: &mut Dice| (dice.pick(&includes), dice.list(8, range));
    holds(15, make, |((generator, include), ranges)| {
        let (mut page, mut expected) = (String::new(), Vec::new());
        for &(first, last) in ranges {
            page += &include
                .replace('A', &first.to_string())
                .replace('B', &last.to_string());
            page += "\n\n";
            expected.extend((first..=last.min(LINES)).map(|n| format!("é{n}")));
        }
        let text = shown(generator, &page, "").concat();
        let words = text.split_whitespace().filter(|word| word.starts_with('é'));
        assert_eq!(Vec::from_iter(words), expected);
    });
}

#[test]
fn raw_text_stays_as_it_is_written() {
    let text = |dice: &mut Dice| {
        let text =
            Grammar(&[MARKS, "{{¦}}¦{%¦%}¦{#¦#}¦{{ a }}¦{% if ¦{% raw %}¦{%- end"]).text(dice, 8);
        format!("a{}z\n", printable(&text))
    };
    let make = |dice: &mut Dice| {
        (
            dice.pick(&[&JEKYLL, &ZOLA_WITH_COMPONENTS]),
            dice.list(8, text),
        )
    };
    holds(15, make, |(generator, texts)| {
        let fenced = |text| format!("~~~\n{{% raw %}}{text}{{% endraw %}}~~~\n\n");
        let page = String::from_iter(texts.iter().map(fenced));
        assert_eq!(shown(generator, &page, "pre"), *texts);
    });
}

#[test]
fn a_page_may_set_a_variable_thousands_of_times() {
    let steps = "{% set n = n + 1 %}".repeat(2000);
    let page =
        format!("{{% set n = 0 %}}{steps}{{% set m %}}{{{{ n }}}}!{{% endset %}}{{{{ m }}}}");
    assert_eq!(shown(&ZOLA_WITH_COMPONENTS, &page, "p"), ["2000!"]);
}

#[test]
fn a_page_with_too_many_branches_is_told_so() {
    let chain = |count| {
        format!(
            "{{% if false %}}{}{{% else %}}a{{% endif %}}",
            "{% elif false %}".repeat(count)
        )
    };
    assert_eq!(shown(&ZOLA_WITH_COMPONENTS, &chain(64), "p"), ["a"]);
    let report = Served::new(&ZOLA_WITH_COMPONENTS, &[chain(2000)], 1 << 20).report();
    assert!(report.errors[0].message().contains("more than 64 `elif`s"));
}

#[test]
fn a_page_with_too_long_an_expression_is_told_so() {
    let sum = |count| format!("{{{{ 0{} }}}}", " + 1".repeat(count));
    assert_eq!(shown(&ZOLA_WITH_COMPONENTS, &sum(64), "p"), ["64"]);
    let report = Served::new(&ZOLA_WITH_COMPONENTS, &[sum(250)], 1 << 20).report();
    assert!(
        report.errors[0]
            .message()
            .contains("more than 64 operators")
    );
}
