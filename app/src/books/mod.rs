//! The shelf: anyone reads it, and signed-in users look after their own books.

mod author;
mod book;
mod form;
mod isbn;
mod nightly;
mod search;
pub(crate) mod shelf;
mod views;

use oriel::feed::Feed;
use oriel::prelude::*;

pub(crate) use self::book::Book;
use self::form::BookForm;
pub(crate) use self::nightly::ForgetAuthors;
pub(crate) use self::search::Search;
use crate::accounts;
use crate::subscribers::NewBook;

const PER_PAGE: i64 = 25;
/// The topic on which open lists hear of new books.
const NEW_BOOKS: &str = "books";

pub(crate) fn controller() -> Controller {
    Controller::new("books")
        .index(async |c: &mut Context| c.redirect_to("books/list"))
        .action(
            get("list", list)
                .formats([Format::HTML, Format::JSON, Format::CSV])
                .expose(["books", "pager"]),
        )
        .action(get("feed", feed).formats([Format::ATOM, Format::RSS]))
        .action(get("events", events).without_hooks())
        .action(get("new", render_only).guard(signed_in))
        .action(post("new", create).guard(signed_in))
        .chain(
            "{isbn}",
            load_book,
            [
                get("show", show).at(""),
                chain(
                    "",
                    signed_in,
                    [
                        get("edit", edit),
                        post("edit", update),
                        post("delete", remove),
                    ],
                )
                .guard(owner_only),
            ],
        )
}

async fn list(c: &mut Context) -> Result {
    let query = c.query("q").unwrap_or_default();
    let search = Search::new(&query);
    if c.format() == Format::CSV {
        return spreadsheet(c, &search).await;
    }
    if c.format() == Format::HTML {
        // Before the books are read, so that one which is added meanwhile is not missed.
        let last_event_id = c.last_event_id().await?;
        c.stash().set("last_event_id", last_event_id);
    }
    let pager = c.paginate(shelf::count(c.db(), &search).await?, PER_PAGE)?;
    let books = shelf::page(c.db(), &search, &pager).await?;
    let title = c.t("book-list");
    c.stash().set("title", title).set("query", query);
    c.stash().set("books", books).set("pager", pager);
    Ok(())
}

async fn spreadsheet(c: &mut Context, search: &Search) -> Result {
    let books = shelf::export(c.db(), search);
    c.csv_columns(["isbn", "title", "rating", "authors"].map(|name| (name, name)));
    c.stream_csv(books).await
}

async fn events(c: &mut Context) -> Result {
    c.send_updates(NEW_BOOKS).await
}

async fn feed(c: &mut Context) -> Result {
    let books = shelf::newest(c.db(), 20).await?;
    let mut feed = Feed::new("Bookshelf")
        .description(c.t("feed-description"))
        .language(c.locale().tag())
        .link(url("books/list"))
        .self_link(url("books/feed").extension(c.format().extension()))
        .entries(books.iter().map(|book| book.entry(c.locale())));
    if books.is_empty() {
        // Atom insists on a date, and this is when the shelf was seen to be empty.
        feed = feed.modified(chrono::Utc::now());
    }
    c.stash().set("feed", feed);
    Ok(())
}

async fn load_book(c: &mut Context) -> Result {
    let isbn = c.param("isbn")?;
    let book = shelf::find(c.db(), &isbn).await?.or_not_found()?;
    let is_mine = book.owner_id.is_some() && book.owner_id == c.user_id().await?;
    c.stash().set("book", book).set("is_mine", is_mine);
    Ok(())
}

async fn load_cover(c: &mut Context) -> Result {
    let book: &Book = c.stashed().get("book")?;
    let cover = shelf::cover(c.db(), &book.isbn).await?;
    c.stash().set("cover", cover);
    Ok(())
}

async fn owner_only(c: &mut Context) -> Result {
    let is_mine: &bool = c.stashed().get("is_mine")?;
    is_mine.then_some(()).ok_or_else(Error::forbidden)
}

async fn show(c: &mut Context) -> Result {
    c.set_etag();
    load_cover(c).await
}

async fn create(c: &mut Context, Form(form): Form<BookForm>) -> Result {
    let book = form.to_book(Some(accounts::current(c)?.id))?;
    c.transaction(async |tx| {
        shelf::add(tx, &book).await.map_err(form::explain)?;
        if let Some(cover) = c.attach("books.cover", form.cover).await? {
            shelf::set_cover(tx, &book.isbn, Some(cover)).await?;
        }
        let row = Update::template("books/row").with("book", book.clone());
        c.publish(NEW_BOOKS, row).await?;
        c.mail_all(NewBook::new(c.app(), &book)?).await
    })
    .await?;
    c.flash(t("book-added").with("title", &book.title))?;
    c.redirect_to(book.link())
}

async fn edit(c: &mut Context) -> Result {
    let form = BookForm::from(c.stashed().get::<Book>("book")?);
    c.fill_form(&form)?;
    load_cover(c).await
}

async fn update(c: &mut Context, Form(form): Form<BookForm>) -> Result {
    let old: &Book = c.stashed().get("book")?;
    let book = form.to_book(old.owner_id)?;
    c.transaction(async |tx| {
        let replaced = shelf::replace(tx, &old.isbn, &book).await;
        replaced.map_err(form::explain)?;
        let cover = c.attach("books.cover", form.cover).await?;
        if cover.is_some() || form.remove_cover {
            shelf::set_cover(tx, &book.isbn, cover).await?;
        }
        Ok(())
    })
    .await?;
    c.flash(t("book-saved"))?;
    c.redirect_to(book.link())
}

async fn remove(c: &mut Context) -> Result {
    let book: &Book = c.stashed().get("book")?;
    shelf::remove(c.db(), &book.isbn).await?;
    c.flash(t("book-deleted").with("title", &book.title))?;
    c.redirect_to("books/list")
}
