use oriel::prelude::*;
use oriel::tera::TeraView;
use oriel::view::{Home, Stash, Steering, Urls, Views};
use oriel_test::Templates;

use crate::support::{echo, fails};

fn home() -> Home {
    Home::default().embedding(&[
        (
            "templates/link.html",
            b"<a href=\"{{ url(action='books/show', isbn=isbn) }}\">\
              <img src=\"{{ asset(path='a.png') }}\"></a>",
        ),
        ("templates/link.xml", b"<isbn>{{ isbn }}</isbn>"),
        ("templates/link.txt", b"{{ isbn }}"),
        ("static/a.png", b"a"),
    ])
}

fn without_app() -> Templates {
    let urls = Urls::default().route("books/show", "/b/{isbn}", []);
    Templates::new(
        Views::builder()
            .home(home())
            .urls(urls)
            .view("tera", TeraView::new()),
    )
}

#[test]
fn a_template_renders_with_no_application() {
    let page = without_app().render("link", Stash::new().set("isbn", "1/2"));
    page.css("a").attr("href").is("/b/1%2F2");
    page.css("img").attr("src").is("/static/a.png");
}

#[test]
fn an_application_lends_its_routes_without_being_started() {
    let books = Controller::new("books").action(get("show", echo).at("{isbn}"));
    let templates = Templates::of(
        oriel::app_at(home())
            .plugin(Database::new())
            .controller(books),
    );
    let page = templates.render("link", Stash::new().set("isbn", 7));
    page.css("a").attr("href").is("/books/7");
    page.css("img")
        .attr("src")
        .matches(r"^/static/a\W\w+\.png$");
}

#[test]
fn the_format_decides_how_the_result_is_read() {
    let render = |format| {
        without_app().render_with(
            "link",
            Stash::new().set("isbn", "<"),
            Steering::new().format(format),
        )
    };
    render(Format::XML).xpath("/isbn").is("<");
    assert_eq!(render(Format::TEXT).source(), "<");
    fails(
        || render(Format::TEXT).css("a"),
        &["`text/plain`", "the template `link`"],
    );
}

#[test]
fn a_template_error_fails_the_test_with_its_place() {
    fails(
        || without_app().render("link", &Stash::new()),
        &["templates/link.html:1:", "isbn"],
    );
}
