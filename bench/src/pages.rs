//! The page in Oriel's declarative and plain-HTML views. Tera's is in `templates`.

use oriel::dom::DomView;
use oriel::prelude::*;

use crate::book::Book;

#[template(path = "layout")]
fn layout() -> impl Html {
    html! { (Doctype::Html5) html { head { title { (slot("title")) } } body { (content()) } } }
}

#[template(path = "html")]
fn table(books: &[Book]) -> impl Html {
    html! {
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

#[template(path = "account")]
fn account(user: &str, books: &[Book]) -> impl Html {
    html! { p { "Signed in as " (user) } (table(books)) }
}

#[template(path = "tiny")]
fn tiny(id: u32) -> impl Html {
    html! { p { (id) } }
}

/// The plain-HTML view, with the template `dom`.
pub fn dom() -> DomView {
    DomView::new().page("dom", |page| {
        page.repeat(
            "tr",
            |stash| stash.get_slice::<Book>("books"),
            |row| {
                row.select("a", |a, book| {
                    a.attr("href", format_args!("/books/{}", book.isbn))?;
                    a.text(&book.title)
                })
                .select("td:nth-child(2)", |td, book| td.text(book.rating))
                .select("td:nth-child(3)", |td, book| td.text(&book.authors))
            },
        )
    })
}
