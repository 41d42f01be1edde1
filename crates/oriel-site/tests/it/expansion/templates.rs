//! Shortcodes that are templates of a view.

use oriel_dispatch::App;
use oriel_site::Site;
use oriel_tera::TeraView;
use oriel_view::Home;

use crate::{Served, build, folder, save, serve, serve_with};

const NOTE: (&str, &str) = (
    "templates/shortcodes/note.html",
    "<aside title=\"{{ kind }}\">\n\n    <b>{{ page.title | default(value=0) }} {{ nth }} {{ args | join }}</b>{{ inner }}</aside>",
);
const PAGE: &str =
    "---\ntitle: T\n---\n{{< note kind=\"\\\"><i>\" 7 >}}\n*A*[^n]\n{{< /note >}}\n\n[^n]: B";

#[test]
fn a_template_in_the_project_wraps_markdown_and_an_edit_to_it_shows() {
    let site = serve(&[("hugo.toml", ""), ("content/a.md", PAGE), NOTE]);
    assert_eq!(site.shows("/a/", "aside > b"), ["T 1 7"]);
    assert_eq!(site.shows("/a/", "aside > p > em"), ["A"]);
    assert_eq!(site.shows("/a/", "aside sup"), ["1"]);
    assert_eq!(
        site.page("/a/").attributes(".markdown aside", "title"),
        ["\"><i>"]
    );
    assert_eq!(site.warnings(), [""; 0]);

    save(&site.folder, NOTE.0, "<kbd>{{ body | trim }}</kbd>");
    let start = std::time::Instant::now();
    while site.shows("/a/", "kbd") != ["*A*[^n]"] {
        assert!(start.elapsed().as_secs() < 60);
    }
}

#[test]
fn markdown_is_a_template_too_and_a_broken_one_fails_only_its_calls() {
    let site = serve(&[
        ("hugo.toml", ""),
        (
            "content/a.md",
            "{{< hi name=\"*Sam*\" >}}\n\n{{< bad >}}kept{{< /bad >}}",
        ),
        ("templates/shortcodes/hi.md", "Hello, **{{ name }}**"),
        ("templates/shortcodes/bad.html", "\n{{ unclosed"),
    ]);
    assert_eq!(site.shows("/a/", "p"), ["Hello, *Sam*", "kept"]);
    assert_eq!(site.error_lines(), ["templates/shortcodes/bad.html:2"]);
}

#[test]
fn a_plain_folder_has_shortcodes_only_when_asked() {
    let files = [
        (
            "a.md",
            "{{< note kind=x >}}A{{< /note >}} {{#include a.md}}",
        ),
        NOTE,
    ];
    assert_eq!(serve(&files).shows("/a/", "p"), [files[0].1]);
    let site = serve_with(&files, |site| site.shortcodes(true));
    assert_eq!(site.shows("/a/", "aside > p"), ["A"]);
    assert_eq!(site.get(&format!("/{}", NOTE.0)).status, 404);
}

#[test]
fn a_mounted_site_finds_the_applications_templates() {
    let folder = folder(&[("manual/a.md", PAGE), NOTE]);
    let app = App::new(Home::new(folder.path()))
        .view("tera", TeraView::new())
        .plugin(Site::new("manual").at("/docs").shortcodes(true));
    let app = build(app, "test", "https://example.com");
    assert_eq!(Served { folder, app }.shows("/docs/a/", "aside em"), ["A"]);
}

#[test]
fn a_missing_template_leaves_the_inner_text_and_is_listed_once() {
    let tabs = "- Item\n\n  {{< tabs >}}\n      {{% tab \"x\" %}}\n      *One*\n\n      Two\n      {{% /tab %}}\n  {{< /tabs >}}";
    let site = serve(&[
        ("hugo.toml", ""),
        ("content/a.md", tabs),
        ("content/b.md", "A {{< tab />}}{{< tab >}}b{{< /tab >}}c"),
    ]);
    assert_eq!(site.shows("/a/", "li > p"), ["Item", "One", "Two"]);
    assert_eq!(site.shows("/b/", "p"), ["A bc"]);
    assert_eq!(
        site.warnings(),
        [
            "content/a.md:4:7: the shortcode `tab` has no template, so 3 uses show only their \
             inner text: write `templates/shortcodes/tab.html`",
            "content/a.md:3:3: the shortcode `tabs` has no template, so 1 use shows only its \
             inner text: write `templates/shortcodes/tabs.html`",
        ]
    );
}

#[test]
fn shortcodes_nest_sixteen_deep() {
    let nested = |depth| {
        format!(
            "{}in{}",
            "{{< a >}}\n".repeat(depth),
            "{{< /a >}}".repeat(depth)
        )
    };
    let site = serve(&[
        ("hugo.toml", ""),
        ("content/a.md", &nested(16)),
        ("content/b.md", &nested(5000)),
    ]);
    assert_eq!(site.shows("/a/", "p"), ["in"]);
    assert_eq!(
        site.errors(),
        ["content/b.md:17:1: includes and shortcodes nest more than 16 levels deep"]
    );
}
