use oriel_markdown::{Markdown, MarkdownView, Trusted};
use oriel_view::{ErrorKind, Format, Stash};

use crate::{home, render, views};

fn clean(text: &str) -> String {
    Markdown::new().render_untrusted(text).unwrap().to_string()
}

#[test]
fn stash_text_is_sanitised_unless_trusted() {
    let views = views(&home(&[]), MarkdownView::new()).build().unwrap();
    let show = |stash: &Stash| render(&views, "oriel/markdown", Format::HTML, stash);
    let text = "<b onclick=\"x()\">a</b>";
    assert_eq!(
        show(Stash::new().set("markdown", text)).unwrap(),
        "<p><b>a</b></p>\n"
    );
    assert_eq!(
        show(Stash::new().set("markdown", Trusted::new(text))).unwrap(),
        format!("<p>{text}</p>\n")
    );
    assert_eq!(
        show(Stash::new().set("markdown", None::<String>)).unwrap(),
        ""
    );
    assert_eq!(show(&Stash::new()).unwrap_err().kind(), ErrorKind::Data);
}

#[test]
fn sanitising_keeps_highlighting_tasks_and_footnotes_working() {
    let page = dom_query::Document::from(clean("- [x] a[^n]\n\n```rust\nfn\n```\n\n[^n]: b"));
    assert!(
        page.select("input[type=checkbox][checked][disabled]")
            .exists()
    );
    assert!(page.select("code.language-rust .hl-keyword").exists());
    let target = page.select("sup a").attr("href").unwrap();
    assert_eq!(&*target, "#user-content-fn:1");
    assert_eq!(
        &*page.select(".footnotes li").attr("id").unwrap(),
        &target[1..]
    );
}

#[test]
fn a_visitor_cannot_borrow_the_pages_classes_ids_or_front_matter() {
    assert_eq!(
        clean("<p class=\"flash\" id=\"csrf\">a</p>"),
        "<p id=\"user-content-csrf\">a</p>"
    );
    assert!(clean("---\nlayout: admin\n---").contains("layout: admin"));
}

#[test]
fn deeply_nested_tags_are_refused_and_long_lists_are_not() {
    for level in ["<div></x>", "<li><dd>", "<div><table></div></table>"] {
        let error = Markdown::new()
            .render_untrusted(&level.repeat(5000))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{level}");
    }
    assert_eq!(
        clean(&"<ul><li>a<li>b</ul>".repeat(500))
            .matches("</li>")
            .count(),
        1000
    );
    assert_eq!(
        clean(&("- ".repeat(100) + "a")).matches("<ul>").count(),
        100
    );
}
