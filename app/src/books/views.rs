//! The pages written in `html!`. A single book's page is in Tera: `templates/books/show.html`.

use oriel::prelude::*;
use oriel::view::Link;

use super::Book;

#[template]
fn list(title: &str, query: &str, books: &[Book], pager: &Pager, last_event_id: &str) -> impl Html {
    html! {
        @if query.trim().is_empty() && pager.page == 1 {
            script src=(asset("list.js")) defer
                data-events=(url("books/events")) data-last-event-id=(last_event_id) {}
        }
        .heading {
            h1 { (title) }
            a href=(url("books/new")) { "Add a book" }
        }
        form.search role="search" action=(url("books/list")) {
            input type="search" name="q" value=(query) aria-label="Title, author or ISBN"
                placeholder="Title, author or ISBN";
            button.quiet { "Search" }
        }
        @if books.is_empty() {
            p.muted { @if query.is_empty() { "The shelf is empty." } @else { "No book matches “" (query) "”." } }
            template { (table(books)) }
        } @else {
            (table(books))
            (pages(pager))
        }
    }
}

fn table(books: &[Book]) -> impl Html {
    html! {
        table.books {
            thead { tr { @for name in ["Title", "Rating", "Authors"] { th scope="col" { (name) } } } }
            tbody aria-live="polite" { @for book in books { (row(book)) } }
        }
    }
}

#[template]
fn row(book: &Book) -> impl Html {
    html! {
        tr {
            td { a href=(book.link()) { (book.title) } }
            td class={"rating rating-" (book.rating)} { (book.rating) }
            td { (book.surnames()) }
        }
    }
}

fn pages(pager: &Pager) -> impl Html {
    html! {
        nav.pager aria-label="Pages" {
            @if let Some(previous) = &pager.previous_url { a href=(previous) rel="prev" { "Previous" } }
            span {
                (pager.total) @if pager.total == 1 { " book" } @else { " books" }
                @if pager.pages > 1 { ", page " (pager.page) " of " (pager.pages) }
            }
            @if let Some(next) = &pager.next_url { a href=(next) rel="next" { "Next" } }
        }
    }
}

#[template]
fn new() -> impl Html {
    form("Add a book", url("books/new"), url("books/list"), false)
}

#[template]
fn edit(book: &Book, cover: &Option<StoredFile>) -> impl Html {
    form(
        "Edit the book",
        url("books/edit").param(book.isbn.digits()),
        book.link(),
        cover.is_some(),
    )
}

fn form(title: &str, action: Link, back: Link, has_cover: bool) -> impl Html {
    html! {
        @fill_slot("title") { (title) }
        form.panel.narrow method="post" action=(action) enctype="multipart/form-data" {
            h1 { (title) }
            (field("isbn").label("ISBN").hint("10 or 13 digits, as printed.").required())
            (field("title").required())
            (field("authors").hint("In order, with commas between them.").required())
            (field("rating").options((0..=5).rev().map(|stars| (stars, format!("{stars} of 5")))))
            (field("cover").kind("file").attr("accept", "image/jpeg,image/png,image/gif,image/webp"))
            @if has_cover { (field("remove_cover").label("Remove the cover").kind("checkbox")) }
            .actions {
                button { "Save" }
                a href=(back) { "Cancel" }
            }
        }
    }
}
