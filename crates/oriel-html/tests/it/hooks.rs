use oriel_html::{Html, HtmlView, html, template};
use oriel_view::{Markup, Stash, Steering, partial};

use crate::{builder, page_from};

#[template]
fn page() -> impl Html {
    html! { p #a title=("t") { "a&" ("b") (Markup::raw("c")) (partial("./part")) } script { "f()" } }
}

#[template]
fn part() -> impl Html {
    html! { i #a { "d" } }
}

#[template]
fn talk_of_ids() -> impl Html {
    html! { p #a data-id="a" title=" id=\"a\"" { (Markup::raw(" id=\"a\"")) } }
}

fn render(view: HtmlView) -> oriel_view::Result<String> {
    page_from(view, "hooks/page", &Steering::new())
}

#[test]
fn text_hook_sees_only_text_and_its_result_is_escaped() {
    let view = HtmlView::new().map_text(|text| text.to_uppercase() + "<");
    assert_eq!(
        render(view).unwrap(),
        r#"<p id="a" title="t">A&amp;&lt;B&lt;c<i id="a">D&lt;</i></p><script>f()</script>"#,
    );
}

#[test]
fn around_hook_surrounds_each_template_and_may_skip_it() {
    let view = HtmlView::new().around(|job, out, write| {
        out.text().extend(["[", job.template(), "]"]);
        if job.is_partial() { Ok(()) } else { write(out) }
    });
    assert_eq!(
        render(view).unwrap(),
        r#"[hooks/page]<p id="a" title="t">a&amp;bc[hooks/part]</p><script>f()</script>"#,
    );
}

#[test]
fn strict_view_refuses_a_repeated_id() {
    let strict = || HtmlView::new().strict(true);
    assert!(render(HtmlView::new()).is_ok());
    assert_eq!(
        render(strict()).unwrap_err().message(),
        "two elements have the id `a`"
    );
    assert!(page_from(strict(), "hooks/talk_of_ids", &Steering::new()).is_ok());
}

#[test]
fn development_times_each_template() {
    let views = builder(HtmlView::new()).development(true).build().unwrap();
    let page = views
        .render("hooks/page", &Stash::new(), &Steering::new())
        .unwrap();
    let timed: Vec<_> = page.timings().iter().map(|it| &it.template).collect();
    assert_eq!(timed, ["hooks/part", "hooks/page"]);
}
