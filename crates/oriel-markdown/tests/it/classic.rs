use oriel_markdown::{EmptyElements, Markdown, MarkdownView};
use oriel_view::{Config, Format, Source, Stash};

use crate::{home, render, views};

#[test]
fn empty_elements_end_in_one_way_in_trusted_and_untrusted_text() {
    let text = "a  \nb<br/><img src=a/> `<br>`\n\n---";
    for (style, end) in [(EmptyElements::Html, ">"), (EmptyElements::Xhtml, " />")] {
        let markdown = Markdown::new().empty_elements(style);
        let expected = |source| {
            format!(
                "<p>a<br{end}\nb<br{end}<img src={source}{end} <code>&lt;br&gt;</code></p>\n<hr{end}\n"
            )
        };
        let page = markdown.render(&Source::new("a.md", text)).unwrap();
        assert_eq!(page.html().as_str(), expected("a/"));
        assert_eq!(
            markdown.render_untrusted(text).unwrap().as_str(),
            expected("\"a/\"")
        );
    }
}

#[test]
fn config_sets_extensions_tabs_lists_and_empty_elements() {
    let text = "3. a\n\n---\n\n\tab\tc\n\t\td\n";
    let home = home(&[("templates/a.TEXT", text), ("templates/b.md", text)]);
    let settings = "[views.markdown]\nextensions = ['.text']\ntab_width = 3\n\
                    list_start = false\nempty_elements = 'html'";
    let mut config = Config::new();
    config.add_file(&Source::new("app.toml", settings)).unwrap();
    let view = || MarkdownView::new().markdown(Markdown::commonmark());
    let page = |config, name| {
        let views = views(&home, view()).config(config).build().unwrap();
        render(&views, name, Format::HTML, &Stash::new())
    };
    assert_eq!(
        page(config.clone(), "a").unwrap(),
        "<ol>\n<li>a</li>\n</ol>\n<hr>\n<pre><code>ab c\n   d\n</code></pre>\n"
    );
    assert!(page(config, "b").is_err());
    assert_eq!(
        page(Config::new(), "b").unwrap(),
        "<ol start=\"3\">\n<li>a</li>\n</ol>\n<hr />\n<pre><code>ab\tc\n\td\n</code></pre>\n"
    );
}

#[test]
fn another_engine_keeps_front_matter_placeholders_and_sanitising() {
    let markdown = Markdown::new().engine(|text| format!("<p onclick=x>{}</p>", text.trim()));
    assert_eq!(
        markdown.render_untrusted("*a*").unwrap().as_str(),
        "<p>*a*</p>"
    );

    let home = home(&[("templates/a.md", "---\ntitle: A\n---\n*Dear* {{ name }}")]);
    let views = views(&home, MarkdownView::new().markdown(markdown));
    let views = views.build().unwrap();
    let page = |format| render(&views, "a", format, Stash::new().set("name", "<b>")).unwrap();
    assert_eq!(page(Format::HTML), "<p onclick=x>*Dear* &lt;b&gt;</p>");
    assert!(page(Format::TEXT).trim_end().ends_with(" <b>"));
}
