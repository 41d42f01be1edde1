//! The declarative view, used as an application uses it.

mod amending;
mod arguments;
mod escaping;
mod hooks;
mod layouts;
mod mistakes;
mod sets;
mod syntax;
mod xml;

use oriel_html::{Html, HtmlView};
use oriel_view::{Result, Stash, Steering, Urls, Views, ViewsBuilder};

#[track_caller]
fn assert_html(html: impl Html, expected: &str) {
    assert_eq!(html.render().unwrap(), expected);
}

fn builder(view: HtmlView) -> ViewsBuilder {
    let urls = Urls::default().route("books/show", "/books/{isbn}", []);
    Views::builder().view("html", view).urls(urls)
}

/// A page from the default set.
fn page(template: &str, stash: &Stash, steering: &Steering) -> Result<String> {
    let views = builder(HtmlView::new()).build()?;
    views.render(template, stash, steering)?.into_string()
}

/// A page that needs no stash.
fn page_from(view: HtmlView, template: &str, steering: &Steering) -> Result<String> {
    let views = builder(view).build()?;
    views
        .render(template, &Stash::new(), steering)?
        .into_string()
}

/// The source text from the place of an error in `source` to the end of that line.
fn blamed<'a>(error: &oriel_view::Error, source: &'a str) -> &'a str {
    let place = error.place().expect("the error has a place");
    let line = source.lines().nth(place.line().unwrap() - 1).unwrap();
    &line[place.column().unwrap() - 1..]
}
