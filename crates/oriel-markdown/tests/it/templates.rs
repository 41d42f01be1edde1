//! Shortcodes in an application's own files.

use oriel_markdown::MarkdownView;
use oriel_view::{
    Format, Home, Markup, Output, Render, Result, Stash, Steering, View, Views, escape,
};

/// Has `shortcodes/note`, `shortcodes/badge` and `shortcodes/secret`.
struct Parts;

impl View for Parts {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let stash = job.stash();
        match job.template() {
            "shortcodes/note" => {
                let inner = stash.get::<Markup>("inner")?.as_str();
                out.text().push_str(&format!("<aside>{inner}</aside>"));
            }
            "shortcodes/badge" => {
                out.text().push_str("<b>");
                escape::html(stash.get_str("label")?, out.text());
                out.text().push_str("</b>");
            }
            _ => {}
        }
        Ok(())
    }

    fn has(&self, job: &Render<'_>) -> bool {
        let name = job.template().strip_prefix("shortcodes/");
        matches!(name, Some("note" | "badge" | "secret"))
    }
}

const FILES: &[(&str, &[u8])] = &[
    (
        "templates/page.md",
        b"# Hi {{< badge label=new >}}\n\n{{< note >}}\n*A* {{ name }}\n{{< /note >}}\n\n\
          {{< badge label=\"{{ name }}\" >}} {{< secret >}}B{{< /secret >}}{{</* badge */>}}\n",
    ),
    (
        "templates/gaps.md",
        b"One\n{{< lost >}}*two*{{< /lost >}} {{% lost x %}}\n\n{{< badge >}}",
    ),
];

fn views(on: bool) -> Views {
    (Views::builder().home(Home::default().embedding(FILES)))
        .view("markdown", MarkdownView::new().shortcodes(on))
        .view("parts", Parts)
        .build()
        .unwrap()
}

fn page(views: &Views, format: Format) -> Output {
    let mut stash = Stash::new();
    stash.set("name", "<i>*x* {{< note >}}\u{a0000}");
    (views.render("page", &stash, Steering::new().format(format))).unwrap()
}

#[test]
fn a_template_from_another_view_wraps_markdown_and_a_visitors_text_stays_text() {
    let page = page(&views(true), Format::HTML);
    assert_eq!(page.slot("title"), Some("Hi"));
    let html = page.into_string().unwrap();
    let name = "&lt;i&gt;*x* {{&lt; note &gt;}}";
    assert_eq!(
        html.split_once('>').unwrap().1,
        format!(
            "Hi <b>new</b></h1>\n<aside>\n<p><em>A</em> {name}</p>\n</aside>\n\
             <p><b>{name}</b> {{{{&lt; badge &gt;}}}}</p>\n"
        )
    );
}

#[test]
fn plain_text_has_no_trace_of_a_shortcode() {
    let text = page(&views(true), Format::TEXT).into_string().unwrap();
    assert!(text.is_ascii() && !text.contains("label"), "{text}");
}

#[test]
fn shortcodes_are_text_until_they_are_turned_on_and_always_in_a_strangers_markdown() {
    let html = page(&views(false), Format::HTML).into_string().unwrap();
    assert!(html.contains("{{&lt; badge label=new &gt;}}"), "{html}");

    let mut stash = Stash::new();
    stash.set("markdown", "{{< badge label=a >}}");
    let html = views(true).render("oriel/markdown", &stash, &Steering::new());
    let html = html.unwrap().into_string().unwrap();
    assert_eq!(html, "<p>{{&lt; badge label=a &gt;}}</p>\n");
}

#[test]
fn a_missing_template_is_listed_once_and_a_failing_one_names_the_call() {
    let views = views(true);
    let faults: Vec<_> = views.check().iter().map(ToString::to_string).collect();
    assert_eq!(
        faults,
        [
            "templates/gaps.md:2:1: the shortcode `lost` has no template, so 2 uses show only \
             their inner text: write `templates/shortcodes/lost.html`"
        ]
    );
    let error = views.render("gaps", &Stash::new(), &Steering::new());
    let place = error.err().unwrap().place().unwrap().to_string();
    assert_eq!(place, "templates/gaps.md:4:1");
}
