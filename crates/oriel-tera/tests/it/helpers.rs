use std::time::{Duration, SystemTime};

use oriel_tera::{Kwargs, State, TeraView, with_job};
use oriel_view::{FormState, Markup, Output, Render, Result, View};

use crate::{Site, page, render, stash};

fn expression(source: &str) -> Result<String> {
    page(&format!("{{{{ {source} }}}}"), stash!())
}

#[test]
fn urls_are_built_from_named_arguments() {
    for (source, expected) in [
        ("url(action='books/show', isbn='a/b')", "/books/a%2Fb"),
        (
            "url(action='books/show', isbn=1, fragment='x y')",
            "/books/1#x%20y",
        ),
        ("url(action='search', params={'query': 'a'})", "/search/a"),
        (
            "url(action='books/list', query={'t': ['a', 'b'], 'n': none, 'p': 2})",
            "/books?t=a&amp;t=b&amp;p=2",
        ),
        (
            "url(action='books/list', extension='atom', absolute=true)",
            "https://example.com/books.atom",
        ),
        ("asset(path='a b.css')", "/static/a%20b.css"),
    ] {
        assert_eq!(expression(source).unwrap(), expected);
    }
}

#[test]
fn wrong_arguments_are_explained() {
    for (source, expected) in [
        (
            "url(action='books/shwo')",
            "no action with a URL is named `books/shwo` (did you mean `books/show`?)",
        ),
        (
            "url(action='books/show')",
            "a link to `books/show` needs the argument `isbn`",
        ),
        (
            "url(action='books/show', isnb=1)",
            "`url` takes no argument `isnb` (did you mean `isbn`?)",
        ),
        (
            "url(action='books/show', isbn=gone)",
            "the value given to `url` as `isbn` is not in the stash",
        ),
        (
            "url(action='books/show', isbn=none)",
            "`isbn` in a URL must be text or a number, but it is `none`",
        ),
        (
            "content()",
            "`content()` is for layouts, and this template wraps no page",
        ),
        (
            "0 | date(format='%Q')",
            "`%Q` is not a date format such as `%-d %B %Y`",
        ),
        (
            "'03/04/2021' | date",
            "the date `03/04/2021` is ambiguous: write 2021-03-04 or 2021-04-03",
        ),
    ] {
        assert_eq!(expression(source).unwrap_err().message(), expected);
    }
}

#[test]
fn dates_keep_their_own_offset() {
    let found = expression("'2009-03-27T00:30:00+02:00' | date(format='%-d %B %Y %H:%M')");
    assert_eq!(found.unwrap(), "27 March 2009 00:30");
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(86_400);
    let found = page(
        "{{ t | date }} {{ 0 | date }}{{ none | date }}",
        stash!(t: time),
    );
    assert_eq!(found.unwrap(), "1970-01-02 1970-01-01");
}

#[test]
fn helpers_and_the_apps_own_work_inside_components() {
    let site = Site::new(&[
        ("part.html", "[{{ user }}]"),
        (
            "ui.html",
            "{% component card(n) %}{{ url(action='books/list') }} {{ partial(name='part') }} \
             {{ who() }} {{ n | stars }} {{ n is few }}{% endcomponent card %}",
        ),
        ("page.html", "{{ <card n={2} /> }}"),
    ]);
    let view = TeraView::new()
        .function("who", |_: Kwargs, _: &State| {
            with_job(|job| job.stash().get_str("user").map(str::to_owned))
        })
        .filter("stars", |n: usize, _: Kwargs, _: &State| "*".repeat(n))
        .test("few", |n: usize, _: Kwargs, _: &State| n < 3);
    let views = site.builder(view).build().unwrap();
    let found = render(&views, "page", stash!(user: "<"));
    assert_eq!(found.unwrap(), "/books [&lt;] &lt; ** true");
}

/// A view that asks for Rust types, as the declarative one does.
struct Typed;

impl View for Typed {
    fn has(&self, job: &Render<'_>) -> bool {
        job.template() == "typed"
    }

    fn render(&self, job: &Render<'_>, out: &mut Output) -> Result<()> {
        let stash = job.stash();
        let (name, body) = (stash.get_str("name")?, stash.get::<Markup>("body")?);
        let (count, list) = (stash.get::<i64>("count")?, stash.parse::<Vec<u8>>("list")?);
        out.text()
            .push_str(&format!("{name} {body} {count} {list:?}"));
        Ok(())
    }
}

#[test]
fn arguments_reach_another_view_as_rust_types() {
    let source = "{% set body %}<b>{{ '&' }}</b>{% endset %}\
                  {{ partial(name='typed', args={'name': 'n'}, body=body, count=2, list=[1]) }}";
    let site = Site::new(&[("page.html", source)]);
    let views = site.builder(TeraView::new()).view("typed", Typed);
    let found = render(&views.build().unwrap(), "page", stash!());
    assert_eq!(found.unwrap(), "n <b>&amp;</b> 2 [1]");
}

#[test]
fn markdown_goes_through_the_built_in_partial() {
    let views = Site::new(&[
        ("oriel/markdown.html", "<p>{{ markdown }}</p>"),
        ("page.html", "{{ text | markdown }}"),
    ])
    .views();
    let found = render(&views, "page", stash!(text: "a & b"));
    assert_eq!(found.unwrap(), "<p>a &amp; b</p>");
}

#[test]
fn a_field_shows_its_value_and_messages() {
    let mut form = FormState::new();
    form.add_value("title", "<a>");
    form.add_error("title", "Too short");
    let source = "{{ field(name='title', label='Name', type='search', required=true) }}";
    let found = page(source, stash!(form: form)).unwrap();
    for part in [
        ">Name</label>",
        "type=\"search\"",
        "value=\"&lt;a&gt;\"",
        ">Too short<",
    ] {
        assert!(found.contains(part), "{part} in {found}");
    }
    let error = expression("field(name='a', lable='A')").unwrap_err();
    assert!(error.message().contains("unknown field `lable`"), "{error}");
    assert!(expression("field(label='A')").is_err());
}
