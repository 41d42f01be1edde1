use oriel_html::{
    Html, HtmlView, content, fill_slot, html, markdown, no_layout, slot, template, wrap_in,
};
use oriel_view::{
    FormState, Output, Render, Result, Stash, Steering, View, asset, field, partial, url,
};

use crate::{blamed, builder, page};

#[template(private)]
fn outer() -> impl Html {
    html! { title { (slot("title").or("Shop")) } (slot("head")) body { (content()) } }
}

#[template]
fn inner() -> impl Html {
    html! { (wrap_in("./outer")) main title=(slot("title")) { (content()) } }
}

#[template]
fn nested() -> impl Html {
    html! {
        (wrap_in("layouts/inner"))
        @fill_slot("title") { "Q&A" }
        (partial("./row").with("name", "<a>"))
    }
}

#[template(private)]
fn row(name: &str) -> impl Html {
    html! { @fill_slot("head") { meta name=(name); } p { (name) } }
}

#[template]
fn bare() -> impl Html {
    html! { (no_layout()) "bare" }
}

#[template]
fn links() -> impl Html {
    let book = url("books/show").param("a/b").query("x", 1).query("y", 2);
    html! {
        a href=(book) style={"background: url(" (asset("a.png")) ")"} { (book) }
        script { "fetch(" (book) ")" }
    }
}

#[template]
fn ouroboros() -> impl Html {
    html! { (partial("/layouts/ouroboros")) }
}

#[template]
fn review() -> impl Html {
    html! { article { (markdown("a")) } }
}

#[template]
fn edit() -> impl Html {
    html! { form { (field("title").label("Title")) } }
}

#[template]
fn slot_in_style() -> impl Html {
    html! { style { @fill_slot("title") { ("<b>") } } }
}

#[test]
fn field_shows_the_value_from_the_stash() {
    let mut form = FormState::new();
    form.add_value("title", "Q&A");
    let page = page(
        "layouts/edit",
        Stash::new().set(FormState::KEY, form),
        &Steering::new(),
    );
    let page = dom_query::Document::from(page.unwrap());
    assert_eq!(
        &*page.select("form input[name=title]").attr("value").unwrap(),
        "Q&A"
    );
}

#[test]
fn slot_is_escaped_wherever_it_is_filled() {
    let page = page(
        "layouts/slot_in_style",
        &Stash::new(),
        Steering::new().layout("./outer"),
    );
    assert_eq!(
        page.unwrap(),
        "<title>&lt;b&gt;</title><body><style></style></body>"
    );
}

#[test]
fn layouts_nest_and_take_slots_from_partials() {
    assert_eq!(
        page("layouts/nested", &Stash::new(), &Steering::new()).unwrap(),
        "<title>Q&amp;A</title><meta name=\"&lt;a&gt;\">\
         <body><main title=\"Q&amp;A\"><p>&lt;a&gt;</p></main></body>",
    );
}

#[test]
fn unfilled_slot_takes_the_stash_or_else_its_fallback() {
    let render = |stash: &Stash| {
        page(
            "layouts/bare",
            stash,
            Steering::new().layout("layouts/outer"),
        )
    };
    assert_eq!(
        render(&Stash::new()).unwrap(),
        "<title>Shop</title><body>bare</body>"
    );
    assert_eq!(
        render(Stash::new().set("title", "<")).unwrap(),
        "<title>&lt;</title><body>bare</body>",
    );
}

#[test]
fn page_can_refuse_the_default_layout() {
    let page = page(
        "layouts/bare",
        &Stash::new(),
        Steering::new().default_layout("layouts/outer"),
    );
    assert_eq!(page.unwrap(), "bare");
}

#[test]
fn private_template_is_not_a_page() {
    let error = page(
        "layouts/row",
        Stash::new().set("name", ""),
        &Steering::new(),
    )
    .unwrap_err();
    assert_eq!(
        error.message(),
        "the template `layouts/row` is private, so it cannot be a page"
    );
}

#[test]
fn content_outside_a_layout_is_an_error() {
    let error = page("layouts/inner", &Stash::new(), &Steering::new()).unwrap_err();
    assert!(blamed(&error, include_str!("layouts.rs")).starts_with("(content())"));
}

#[test]
fn links_are_built_wherever_they_stand() {
    assert_eq!(
        page("layouts/links", &Stash::new(), &Steering::new()).unwrap(),
        concat!(
            r#"<a href="/books/a%2Fb?x=1&amp;y=2" style="background: url(\2f static\2f a.png)">"#,
            r#"/books/a%2Fb?x=1&amp;y=2</a><script>fetch("/books/a%2Fb?x=1\u0026y=2")</script>"#,
        ),
    );
}

#[test]
fn cycle_shows_its_chain_and_place() {
    let error = page("layouts/ouroboros", &Stash::new(), &Steering::new()).unwrap_err();
    assert!(
        error
            .message()
            .ends_with("layouts/ouroboros → layouts/ouroboros")
    );
    assert!(blamed(&error, include_str!("layouts.rs")).starts_with("(partial(\"/layouts/"));
}

#[test]
fn markdown_goes_to_the_view_that_has_it() {
    struct Emphasis;

    impl View for Emphasis {
        fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
            out.text()
                .extend(["<em>", job.stash().get_str("markdown")?, "</em>"]);
            Ok(())
        }

        fn has(&self, job: &Render<'_>) -> bool {
            job.template() == "oriel/markdown"
        }
    }

    let views = builder(HtmlView::new())
        .view("markdown", Emphasis)
        .build()
        .unwrap();
    let page = views
        .render("layouts/review", &Stash::new(), &Steering::new())
        .unwrap();
    assert_eq!(page.into_string().unwrap(), "<article><em>a</em></article>");
}
