//! The page in other template engines, used directly.

use askama::Template as _;
use sailfish::TemplateSimple;

use crate::book::Book;

/// The page from sailfish.
pub fn sailfish(books: &[Book]) -> String {
    #[derive(TemplateSimple)]
    #[template(path = "../peers/books.stpl")]
    struct Page<'a> {
        books: &'a [Book],
    }
    Page { books }
        .render_once()
        .expect("the template has no way to fail")
}

/// The page for a signed-in user, from sailfish.
pub fn sailfish_account(user: &str, books: &[Book]) -> String {
    #[derive(TemplateSimple)]
    #[template(path = "../peers/account.stpl")]
    struct Page<'a> {
        user: &'a str,
        books: &'a [Book],
    }
    Page { user, books }
        .render_once()
        .expect("the template has no way to fail")
}

/// The page from askama.
pub fn askama(books: &[Book]) -> String {
    #[derive(askama::Template)]
    #[template(path = "../peers/books.html")]
    struct Page<'a> {
        books: &'a [Book],
    }
    Page { books }
        .render()
        .expect("the template has no way to fail")
}

/// The page from maud.
pub fn maud(books: &[Book]) -> String {
    let page = maud::html! {
        (maud::DOCTYPE)
        html {
            head { title { "Books" } }
            body {
                h1 { "Books" }
                table {
                    @for book in books {
                        tr {
                            td { a href={"/books/" (book.isbn)} { (book.title) } }
                            td { (book.rating) }
                            td { (book.authors) }
                        }
                    }
                }
            }
        }
    };
    page.into_string()
}

/// A function that gives the page from Tera.
pub fn tera() -> impl Fn(&[Book]) -> String + Send + Sync {
    let mut tera = tera::Tera::default();
    let source = include_str!("../peers/books.html");
    tera.add_raw_template("books.html", source)
        .expect("the template parses");
    move |books| {
        let mut context = tera::Context::new();
        context.insert("books", books);
        tera.render("books.html", &context)
            .expect("the context has all that the template reads")
    }
}
