//! A small project for each generator, and the marks that its pages may have.

use std::fmt;

use crate::harness::Grammar;

/// How many lines `lines.txt` has, which stands beside the pages.
pub(super) const LINES: usize = 9;

pub(super) struct Generator {
    name: &'static str,
    config: (&'static str, &'static str),
    folder: &'static str,
    front_page: &'static str,
    /// What each page starts with.
    head: &'static str,
    pub(super) marks: Grammar,
}

const COMMON: &str = "\n¦\n\n¦    ¦> ¦- ¦b¦`¦```¦=¦,¦:¦.¦/¦(¦)¦[¦]¦{¦}¦{{¦}}¦{%¦%}¦<p>";
const JINJA: &str = "{{ ¦ }}¦{% ¦ %}¦-%}¦{% raw %}¦{% endraw %}¦{% if b %}¦{% endif %}¦{% set b = ¦\
    {% set b %}¦{% endset %}¦{% for b in range(end=9) %}¦{% endfor %}¦{#¦#}¦ | upper¦ * ¦{{ b }}";

pub(super) static HUGO: Generator = Generator {
    name: "Hugo",
    config: ("hugo.toml", ""),
    folder: "content/",
    front_page: "_index.md",
    head: "Text\n\n",
    marks: Grammar(&[
        COMMON,
        "{{<¦>}}¦ >}}¦{{%¦%}}¦/*¦*/¦{{< a v=1 >}}¦{{< /a >}}¦{{% b %}}¦{{% /b %}}¦\
        {{< details >}}¦{{< /details >}}¦{{< highlight ¦{{< /highlight >}}¦{{< ref ¦{{< figure src=¦\
        {{< param ¦{{< youtube ¦{{< gist ¦<!--more-->",
    ]),
};

pub(super) static MDBOOK: Generator = Generator {
    name: "mdBook",
    config: ("book.toml", "[preprocessor.a]"),
    folder: "src/",
    front_page: "index.md",
    head: "Text\n\n",
    marks: Grammar(&[
        COMMON,
        "{{#include ¦{{#include lines.txt:¦{{#rustdoc_include p1.md:¦\
        {{#playground ¦{{#title ¦{{#a v=¦\\{{#¦p1.md¦p2.md:¦../¦ANCHOR: a¦ANCHOR_END: a¦}}¦}}",
    ]),
};

pub(super) static MKDOCS: Generator = Generator {
    name: "MkDocs",
    config: (
        "mkdocs.yml",
        "plugins: [macros, include-markdown, mkdocstrings]\n\
         markdown_extensions: [pymdownx.snippets, mdx_include]",
    ),
    folder: "docs/",
    front_page: "index.md",
    head: "Text\n\n",
    marks: Grammar(&[
        COMMON,
        JINJA,
        "\n--8<--¦\n--8<-- \"docs/p1.md¦\n--8<-- \"docs/lines.txt:¦\"\n¦;¦\
        ;--8<--¦ [start:a]¦ [end:a]¦\n::: a¦{% include \"p2.md\" ¦start=¦dedent=true¦{!docs/p3.md!}¦{{ a(v=",
    ]),
};

pub(super) static ZOLA: Generator = Generator {
    name: "Zola",
    config: ("config.toml", "base_url = '/'"),
    folder: "content/",
    front_page: "_index.md",
    head: "+++\n+++\n",
    marks: Grammar(&[
        COMMON,
        "{{ a(v=¦) }}¦{% a(v=1) %}¦{% b(¦) %}¦{% end %}¦/*¦*/¦v=¦true",
    ]),
};

/// The setting shows that the project is for a release whose pages are templates.
pub(super) static ZOLA_WITH_COMPONENTS: Generator = Generator {
    name: "Zola with components",
    config: (
        "config.toml",
        "base_url = '/'\nskip_content_templating = []",
    ),
    folder: "content/",
    front_page: "_index.md",
    head: "+++\n+++\n",
    marks: Grammar(&[
        COMMON,
        JINJA,
        "{% <a v=1> %}¦{% </a> %}¦{{ <a v=¦ /> }}¦{{ <C /> }}¦{% <C> %}¦\
        {% </C> %}¦{% component C() %}¦{% endcomponent %}",
    ]),
};

pub(super) static JEKYLL: Generator = Generator {
    name: "Jekyll",
    config: ("_config.yml", ""),
    folder: "",
    front_page: "index.md",
    head: "---\n---\n",
    marks: Grammar(&[
        COMMON,
        "{% if ¦{% else %}¦{% elsif ¦{% endif %}¦{% for a in ¦(1..3)¦{% endfor %}¦\
        {% case ¦{% when ¦{% endcase %}¦{% assign a = ¦{% capture ¦{% endcapture %}¦{% cycle ¦\
        {% increment ¦{% include_relative p1.md ¦{% link ¦{% raw %}¦{% endraw %}¦{% comment %}¦\
        {% endcomment %}¦{% highlight ¦{% endhighlight %}¦{% b ¦{% endb %}¦{% tablerow ¦{% break %}¦\
        {% liquid ¦{{ page¦{{ 9¦{{ 1.5¦{{ 'a'¦ | times: ¦ | modulo: ¦ | divided_by: ¦ | slice: ¦ | truncate: ¦\
         | date: '%¦ | sort¦ | split: ¦ | round¦ and ¦ == ¦-%}¦ %}¦ %}¦ }}¦ }}",
    ]),
};

impl Generator {
    /// The shortcode `a` shows its argument `v`.
    pub(super) fn files(&self, pages: &[String]) -> Vec<(String, String)> {
        let name = |number| match number {
            0 => self.front_page.to_owned(),
            _ => format!("p{number}.md"),
        };
        let summary = (0..pages.len()).map(|number| format!("- [P]({})\n", name(number)));
        let lines = (1..=LINES).map(|n| format!("<!--s{n}--> é{n} <!--e{n}-->\n"));
        let mut files = vec![
            (self.config.0.to_owned(), self.config.1.to_owned()),
            (
                "templates/shortcodes/a.html".into(),
                "<samp>{{ v }}</samp>".into(),
            ),
            (format!("{}lines.txt", self.folder), lines.collect()),
        ];
        files.extend(
            (self.name == MDBOOK.name).then(|| ("src/SUMMARY.md".into(), summary.collect())),
        );
        let file = |(number, page)| {
            (
                format!("{}{}", self.folder, name(number)),
                format!("{}{page}", self.head),
            )
        };
        files.extend(pages.iter().enumerate().map(file));
        files
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
