//! Another generator's shortcodes, as a site shows them.

use oriel_markdown::{Document, Markdown};
use oriel_view::Source;

fn page(text: &str) -> Document {
    let markdown = Markdown::new().literal_shortcodes(true);
    markdown.render(&Source::new("a.md", text)).unwrap()
}

fn texts(text: &str, selector: &str) -> Vec<String> {
    let html = dom_query::Document::from(page(text).html().as_str());
    let found = html.select(selector);
    found.iter().map(|node| node.text().to_string()).collect()
}

#[test]
fn a_highlight_block_is_code_wherever_it_stands() {
    for text in [
        "{% highlight html %}<script src=x>{% endhighlight %}",
        "Text\n{%- highlight html linenos -%}\n<script src=x>\n{%- endhighlight -%} more",
        "{{< highlight html \"linenos=table\" >}}\n<script src=x>\n{{< / highlight >}}",
        "- a\n\n  {% highlight html %}\n<script src=x>\n  {% endhighlight %}",
        "> {% highlight html %}\n> <script src=x>\n> {% endhighlight %}",
        "<div>\n{% highlight html %}\n<script src=x>\n{% endhighlight %}\n</div>",
        "See {% highlight html %}\n<script src=x>\n{% endhighlight %}",
        "!!! note\n\n    {% highlight html %}\n    <script src=x>\n    {% endhighlight %}",
    ] {
        let twice = format!("{text}\n\nAnd\n\n{text}\n\n[a](b)");
        assert_eq!(
            texts(&twice, "pre > .language-html"),
            ["<script src=x>\n"; 2],
            "{text}"
        );
        assert_eq!(texts(&twice, "script, a"), ["a"], "{text}");
        let line = page(&twice).references()[0].place().line();
        assert_eq!(line, Some(twice.lines().count()), "{text}");
    }
    let inline = "Use {% highlight html %}<b>`{% endhighlight %} here";
    for text in [inline, &format!("<p>{inline}</p>")] {
        assert_eq!(texts(text, "p > code"), ["<b>`"]);
    }
    let fenced = "{% highlight md %}\n```\n\n!!! note\n{% endhighlight %}";
    assert_eq!(texts(fenced, "pre"), ["```\n\n!!! note\n"]);
}

#[test]
fn nothing_inside_a_shortcode_is_markup() {
    for code in [
        "{{ yt(t=\"*x*\", u=\"https://a.org\") }}",
        "{% include a.html b=\"<script>\" c=\"[d](e) &amp; `f` \\*\" %}",
        "{{<figure src=\"_a_\"\n>}}",
        "{{% note a | b %}}",
    ] {
        let quoted = format!("> {}", code.replace('\n', "\n> "));
        for text in [code, &quoted, &format!("<p>{code}</p>")] {
            assert_eq!(texts(text, "p"), [code], "{text}");
            assert_eq!(texts(text, "p *"), [""; 0], "{text}");
        }
    }
}

#[test]
fn code_links_and_tags_keep_their_shortcodes() {
    for text in [
        "`{{ *a* }}` and `{{` *b* `}}`, {{ *c* `}}`",
        "```\n{% highlight c %}\n{{ a.b }}\n{% endhighlight %}\n```",
        "[a]({{site.base_url}}/b) ![c][d] <https://e.org/{{f.g}}>\n\n[d]: {{h.i}}/j.png",
        "A <a href=\"{{ site.url }}/b\">c</a>",
        "<script>if (a) {{ b < c }}</script>",
    ] {
        assert_eq!(page(text).html().as_str(), crate::html(text));
    }
}
