//! Random mixes of each generator's marks.

use super::Served;
use super::generators::{Generator, HUGO, JEKYLL, MDBOOK, MKDOCS, ZOLA, ZOLA_WITH_COMPONENTS};
use crate::harness::{Dice, grows_linearly, holds};

/// Every page is published unless an error says why not, and every error has its line.
fn survives(generator: &Generator) {
    let make = |dice: &mut Dice| {
        let mut pages = vec![String::new()];
        pages.extend(dice.list(30, |dice| generator.marks.text(dice, 25)));
        pages
    };
    holds(8, make, |pages| {
        // Pages that include each other reach this limit quickly.
        let report = Served::new(generator, pages, 20_000).report();
        assert_eq!(report.pages + report.failed, pages.len());
        assert!(report.failed <= report.errors.len());
        for error in &report.errors {
            assert!(
                error.place().is_some_and(|it| it.line().is_some()),
                "{error}"
            );
        }
    });
}

fn grows(generator: &Generator, shapes: &[&str]) {
    grows_linearly(generator.marks, shapes, |page| {
        Served::new(generator, &[page.to_owned()], 10 << 20).report();
    });
}

#[test]
fn no_text_breaks_hugos_shortcodes() {
    survives(&HUGO);
}

#[test]
fn no_text_breaks_mdbooks_includes() {
    survives(&MDBOOK);
}

#[test]
fn no_text_breaks_mkdocs_plugins() {
    survives(&MKDOCS);
}

#[test]
fn no_text_breaks_zolas_shortcodes() {
    survives(&ZOLA);
}

#[test]
fn no_text_breaks_zolas_components() {
    survives(&ZOLA_WITH_COMPONENTS);
}

#[test]
fn no_text_breaks_liquid() {
    survives(&JEKYLL);
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear_for_hugo() {
    let shapes = [
        "⟦{{< a v=1 >}}⟧",
        "⟦{{< b№ >}}\n⟧",
        "⟦{{< details >}}a{{< /details >}}⟧",
        "⟦{{% b %}}⟧⟦{{% /b %}}⟧",
        "⟦{{< ref a№ >}}⟧",
        "⟦[a](missing№)\n⟧",
    ];
    grows(&HUGO, &shapes);
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear_for_mdbook() {
    let shapes = [
        "⟦{{#include lines.txt:1}}⟧",
        "⟦\\{{#⟧",
        "⟦{{#⟧}",
        "⟦{{ ⟧",
        "⟦{{#include b№}}⟧",
    ];
    grows(&MDBOOK, &shapes);
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear_for_mkdocs() {
    let shapes = [
        "⟦--8<-- \"docs/lines.txt:1:1\"\n⟧",
        "--8<-- \"docs/lines.txt:⟦1:1,⟧1\"",
        "⟦{!⟧",
        "⟦{% include ⟧",
        "⟦::: a\n⟧",
        "⟦{% set a№ = 1 %}⟧",
        "⟦{% if a(1) %}⟧⟦{% endif %}⟧",
        "⟦{{ \" }}⟧",
    ];
    grows(&MKDOCS, &shapes);
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear_for_zola() {
    grows(
        &ZOLA,
        &[
            "⟦{{ a(v=1) }}⟧",
            "⟦{{ a(v=\"⟧",
            "{{ a(v=⟦[⟧",
            "⟦{% b() %}⟧⟦{% end %}⟧",
        ],
    );
    let shapes = [
        "⟦{% set a = 1 %}{{ a }}⟧",
        "⟦{{ <a v=1 /> }}⟧",
        "{% raw %}⟦endraw ⟧",
        "{{ 1⟦ + 1⟧ }}",
    ];
    grows(&ZOLA_WITH_COMPONENTS, &shapes);
}

#[test]
#[ignore = "timed: `make fuzz` runs it"]
fn time_is_linear_for_jekyll() {
    let shapes = [
        "⟦{{ 1 }}\n⟧",
        "⟦{% if a %}⟧⟦{% endif %}⟧",
        "⟦{% if a %} {% endif %}⟧",
        "{% if a⟦ or a⟧ %}{% endif %}",
        "{{ a⟦ | plus: 1⟧ }}",
        "{{ page⟦.size⟧ }}",
        "{{ a⟦[a⟧ }}",
        "{% case a %}⟦{% when 1 %}⟧{% endcase %}",
        "⟦{% endif %}⟧",
        "⟦{% b %}⟧",
        "⟦{{ ⟧",
    ];
    grows(&JEKYLL, &shapes);
}
