//! Random mixes of each generator's marks.

use super::serve_small;

const COMMON: &str = " ¦ ¦\n¦\n\n¦    ¦> ¦- ¦é¦概¦a¦b¦1¦-7¦99999999999999999999¦\"¦'¦`¦```¦\\¦=¦,¦:¦.¦/¦(¦)¦[¦]¦{¦}¦{{¦}}¦{%¦%}¦<p>¦\u{a0000}";

/// Every page is rendered, and ends as it was written unless a fault says why not.
fn survives(config: (&str, &str), folder: &str, head: &str, marks: &str) {
    let mut rng = fastrand::Rng::with_seed(13);
    let (common, marks) = (
        Vec::from_iter(COMMON.split('¦')),
        Vec::from_iter(marks.split('¦')),
    );
    let mut page = |number| {
        let word = |_| {
            let words = if rng.bool() { &common } else { &marks };
            words[rng.usize(..words.len())]
        };
        (
            format!("{folder}p{number}.md"),
            format!("{head}{}", String::from_iter((0..40).map(word))),
        )
    };
    let pages: Vec<_> = (0..300).map(&mut page).collect();
    let summary = String::from_iter((0..300).map(|number| format!("- [P](p{number}.md)\n")));
    let mut files = Vec::from_iter(pages.iter().map(|(name, text)| (&**name, &**text)));
    files.extend([
        config,
        ("src/SUMMARY.md", &summary),
        ("templates/shortcodes/a.html", "<div>{{ body }}</div>"),
    ]);
    let report = oriel_site::check(&serve_small(&files).app).unwrap();
    assert!(report.pages > 270, "{:?}", report.errors);
    let has_line =
        |error: &&oriel_view::Error| error.place().is_some_and(|place| place.line().is_some());
    assert_eq!(
        report
            .errors
            .iter()
            .find(|error| !has_line(error))
            .map(ToString::to_string),
        None
    );
}

#[test]
fn no_text_breaks_hugos_shortcodes() {
    let marks = "{{<¦>}}¦{{%¦%}}¦/*¦*/¦{{< a >}}¦{{< /a >}}¦{{% b %}}¦{{% /b %}}¦{{< details >}}¦{{< /details >}}¦\
                 {{< highlight ¦{{< /highlight >}}¦{{< ref ¦{{< figure src=¦{{< param ¦{{< youtube ¦<!--more-->";
    survives(("hugo.toml", ""), "content/", "Text\n", marks);
}

#[test]
fn no_text_breaks_mdbooks_includes() {
    let marks = "{{#include ¦{{#rustdoc_include ¦{{#playground ¦{{#title ¦\\{{#¦p1.md¦p2.md:¦../¦ANCHOR: a¦ANCHOR_END: a¦}}";
    survives(("book.toml", ""), "src/", "Text\n", marks);
}

#[test]
fn no_text_breaks_mkdocs_plugins() {
    let config = "plugins: [macros, include-markdown, mkdocstrings]\nmarkdown_extensions: [pymdownx.snippets, mdx_include]";
    let marks = "\n--8<--¦\n--8<-- \"docs/p1.md¦\"\n¦;¦ [start:a]¦ [end:a]¦\n::: a¦{% include \"p2.md\" ¦start=¦{!docs/p3.md!}¦\
                 {% raw %}¦{% endraw %}¦{% if a %}¦{% endif %}¦{#¦#}¦{{ a(";
    survives(("mkdocs.yml", config), "docs/", "Text\n", marks);
}

#[test]
fn no_text_breaks_zolas_shortcodes_or_components() {
    let marks = "{{ a(¦) }}¦{% a() %}¦{% b(¦) %}¦{% end %}¦/*¦*/¦a=¦{% <a> %}¦{% </a> %}¦{{ <a /> }}¦{% raw %}¦{% set a¦{#¦#}";
    survives(
        ("config.toml", "base_url = '/'"),
        "content/",
        "+++\n+++\n",
        marks,
    );
}

#[test]
fn no_text_breaks_liquid() {
    let marks = "{% if ¦{% else %}¦{% elsif ¦{% endif %}¦{% for a in ¦(1..3)¦{% endfor %}¦{% case ¦{% when ¦{% endcase %}¦\
                 {% assign a = ¦{% capture ¦{% endcapture %}¦{% cycle ¦{% increment ¦{% include_relative p1.md ¦{% link ¦\
                 {% raw %}¦{% endraw %}¦{% comment %}¦{% endcomment %}¦{% highlight ¦{% endhighlight %}¦{% b ¦{% endb %}¦\
                 {% tablerow ¦{% break %}¦{{ page¦{{ 9¦ | times: ¦ | modulo: ¦ | slice: ¦ | date: '%¦ | sort¦ | round¦ and ¦ == ¦-%}¦ %}¦ %}¦ }}¦ }}";
    survives(("_config.yml", ""), "", "---\n---\n", marks);
}
