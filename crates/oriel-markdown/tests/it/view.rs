use oriel_markdown::MarkdownView;
use oriel_view::{Config, ErrorKind, Format, Output, Render, Result, Stash, Steering, View};
use serde_json::Value;

use crate::{home, render, views};

/// The HTML layout `frame`, which shows what reaches it.
struct Frame;

impl View for Frame {
    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let (front, contents): (Value, Value) = (
            job.stash().parse("front_matter")?,
            job.stash().parse("contents")?,
        );
        let (title, page) = (job.slot("title").unwrap(), job.content().unwrap());
        *out.text() += &format!("{title}|{}|{}|{page}", front["by"], contents[0]["id"]);
        Ok(())
    }

    fn has(&self, job: &Render<'_>) -> bool {
        job.template() == "frame" && job.format() == Format::HTML
    }
}

#[test]
fn the_first_root_that_has_a_file_wins() {
    let home = home(&[
        ("a/x.md", "a"),
        ("b/x.md", "b"),
        ("b/y/z.MARKDOWN", "z"),
        ("c/x.md", "c"),
    ]);
    let views = views(&home, MarkdownView::new().roots(["a", "b"]))
        .build()
        .unwrap();
    let show = |name, steering: &Steering| {
        views
            .render(name, &Stash::new(), steering)
            .unwrap()
            .into_string()
            .unwrap()
    };
    assert_eq!(show("x", &Steering::new()), "<p>a</p>\n");
    assert_eq!(show("x.md", &Steering::new()), "<p>a</p>\n");
    assert_eq!(show("y/z", &Steering::new()), "<p>z</p>\n");
    assert_eq!(show("x", Steering::new().prepend_root("c")), "<p>c</p>\n");
    assert_eq!(show("x", Steering::new().append_root("c")), "<p>a</p>\n");
}

#[test]
fn no_name_reaches_outside_the_roots() {
    let home = home(&[("templates/a.md", "a"), ("private.md", "b")]);
    let views = views(&home, MarkdownView::new()).build().unwrap();
    for name in [
        "../private",
        "../private.md",
        home.path().join("private.md").to_str().unwrap(),
    ] {
        let error = views
            .render(name, &Stash::new(), Steering::new().view("markdown"))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotFound);
    }
}

#[test]
fn front_matter_title_and_contents_reach_the_layout_that_the_file_names() {
    let home = home(&[("templates/a.md", "---\nlayout: frame\nby: Sam\n---\n# Q&A")]);
    let views = views(&home, MarkdownView::new())
        .view("frame", Frame)
        .build()
        .unwrap();
    let show = |format| render(&views, "a", format, &Stash::new()).unwrap();
    assert_eq!(
        show(Format::HTML),
        "Q&amp;A|\"Sam\"|\"qa\"|<h1 id=\"qa\">Q&amp;A</h1>\n"
    );
    assert_eq!(show(Format::TEXT), "Q&A\n===\n");
}

#[test]
fn plain_text_keeps_the_shape_and_spells_links_out() {
    let text = "## Order\n\nSee [your *books*](/books), <https://a.org> or <b@c.org>.\n\n\
                3. One\n   - Sub\n4. Two\n\n> Quoted\n>\n> twice\n\n```\nlet a;\n\n  b\n```\n\n\
                |A|B|\n|-|-|\n|1|2|\n\n<p>Raw &amp; <a href=\"https://d.org\">link</a></p>\n";
    let views = views(&home(&[("templates/a.md", text)]), MarkdownView::new())
        .build()
        .unwrap();
    assert_eq!(
        render(&views, "a", Format::TEXT, &Stash::new()).unwrap(),
        "Order\n-----\n\nSee your books <https://shop.example/books>, https://a.org or b@c.org.\n\n\
         3. One\n   - Sub\n4. Two\n\n> Quoted\n>\n> twice\n\n    let a;\n\n      b\n\n\
         A | B\n1 | 2\n\nRaw & link <https://d.org>\n"
    );
}

#[test]
fn plain_text_spells_out_every_relative_link() {
    let views = views(&home(&[]), MarkdownView::new()).build().unwrap();
    for (link, spelt) in [
        ("/books/1", "https://shop.example/books/1"),
        ("books/1?a=b", "https://shop.example/books/1?a=b"),
        ("//other.example/a", "https://other.example/a"),
        ("ftp://other.example/b", "ftp://other.example/b"),
    ] {
        let mut stash = Stash::new();
        stash.set("markdown", format!("[See]({link})"));
        let plain = render(&views, "oriel/markdown", Format::TEXT, &stash).unwrap();
        assert!(plain.contains(spelt), "{plain}");
    }
}

#[test]
fn a_broken_file_fails_the_start_but_in_development_only_its_page() {
    let home = home(&[
        ("templates/bad.md", "+++\na =\n+++"),
        ("templates/good.md", "a"),
    ]);
    let error = views(&home, MarkdownView::new()).build().unwrap_err();
    assert!(
        error.to_string().starts_with("templates/bad.md:2:"),
        "{error}"
    );

    let views = views(&home, MarkdownView::new())
        .development(true)
        .build()
        .unwrap();
    let show = |name| render(&views, name, Format::HTML, &Stash::new());
    assert!(show("good").is_ok() && show("bad").is_err());
    std::fs::write(home.path().join("templates/bad.md"), "mended").unwrap();
    views.refresh();
    assert_eq!(show("bad").unwrap(), "<p>mended</p>\n");
}

#[test]
fn config_sets_the_options() {
    let mut config = Config::new();
    config.set("views.markdown.roots", "[\"pages\"]", "test");
    config.set("views.markdown.smart_punctuation", "true", "test");
    let views = views(&home(&[("pages/a.md", "\"a\"")]), MarkdownView::new())
        .config(config)
        .build()
        .unwrap();
    assert_eq!(
        render(&views, "a", Format::HTML, &Stash::new()).unwrap(),
        "<p>“a”</p>\n"
    );
}

#[test]
fn check_finds_dates_layouts_links_and_anchors() {
    let text =
        "---\ndate: soon\nlayout: gone\n---\n# A\n[a](#a) [b](#b)\n[c](../c.md) [d](d.md) [e](/e)";
    let home = home(&[("templates/x/a.md", text), ("templates/c.md", "")]);
    let faults = views(&home, MarkdownView::new()).build().unwrap().check();
    let places: Vec<_> = faults
        .iter()
        .map(|fault| fault.place().unwrap().to_string())
        .collect();
    assert_eq!(
        places,
        ["2", "3", "6:9", "7:14"].map(|at| format!("templates/x/a.md:{at}"))
    );
}
