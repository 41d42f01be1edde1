//! The pages written in `html!`. A single book's page is in Tera: `templates/books/show.html`.

use oriel::prelude::*;
use oriel::view::{Link, Text};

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
            a href=(url("books/new")) { (t("book-add")) }
        }
        form.search role="search" action=(url("books/list")) {
            input type="search" name="q" value=(query) aria-label=(t("search-hint"))
                placeholder=(t("search-hint"));
            button.quiet { (t("search")) }
        }
        @if books.is_empty() {
            p.muted { @if query.is_empty() { (t("shelf-empty")) } @else { (t("no-match").with("query", query)) } }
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
            thead { tr { @for name in [t("title"), t("rating"), t("authors")] { th scope="col" { (name) } } } }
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
        nav.pager aria-label=(t("pages")) {
            @if let Some(previous) = &pager.previous_url { a href=(previous) rel="prev" { (t("previous")) } }
            span {
                // `list.js` counts on from here, and puts its number in place of the `#`.
                data value=(pager.total) data-many=(t("book-count").with("count", "#")) {
                    (t("book-count").with("count", pager.total))
                }
                @if pager.pages > 1 { ", " (t("page-of").with("page", pager.page).with("pages", pager.pages)) }
            }
            @if let Some(next) = &pager.next_url { a href=(next) rel="next" { (t("next")) } }
        }
    }
}

#[template]
fn new() -> impl Html {
    form(t("book-add"), url("books/new"), url("books/list"), false)
}

#[template]
fn edit(book: &Book, cover: &Option<StoredFile>) -> impl Html {
    form(
        t("book-edit"),
        url("books/edit").param(book.isbn.digits()),
        book.link(),
        cover.is_some(),
    )
}

fn form(title: Text, action: Link, back: Link, has_cover: bool) -> impl Html {
    let rating = field("rating").label(t("rating"));
    let rating = (0..=5).rev().fold(rating, |field, stars| {
        field.option(stars, t("stars").with("stars", stars))
    });
    html! {
        @fill_slot("title") { (title) }
        form.panel.narrow method="post" action=(action) enctype="multipart/form-data" {
            h1 { (title) }
            (field("isbn").label("ISBN").hint(t("isbn-hint")).required())
            (field("title").label(t("title")).required())
            (field("authors").label(t("authors")).hint(t("authors-hint")).required())
            (rating)
            (field("cover").label(t("cover")).kind("file").attr("accept", "image/jpeg,image/png,image/gif,image/webp"))
            @if has_cover { (field("remove_cover").label(t("cover-remove")).kind("checkbox")) }
            .actions {
                button { (t("save")) }
                a href=(back) { (t("cancel")) }
            }
        }
    }
}
