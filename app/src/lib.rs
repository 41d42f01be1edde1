//! Bookshelf, Oriel's reference application: a list of books with accounts, feeds, mail and docs.
//!
//! ```
//! let app = bookshelf::app().build()?;
//! assert_eq!(app.url("books/list")?, "/books/list");
//! # Ok::<(), oriel::Error>(())
//! ```

mod accounts;
mod books;
mod pages;
mod subscribers;

use oriel::prelude::*;

/// The whole application, for `main` and for tests.
pub fn app() -> App {
    let mailer = Mailer::new()
        .mailing::<subscribers::NewBook>()
        .previews(accounts::mail::samples())
        .previews(subscribers::mail::samples());
    oriel::app!["../content", "../docs", "../templates"]
        .layout("layout")
        .view("dom", pages::about_view())
        .plugin(Database::new())
        .plugin(mailer)
        .plugin(Storage::new())
        .plugin(Jobs::new().schedule("0 3 * * *", "UTC", books::ForgetAuthors))
        .plugin(Live::new())
        .plugin(Site::new("../docs").at("/docs").title("The Oriel manual"))
        .plugin(
            Site::new("../content")
                .at("/blog")
                .title("The Bookshelf blog"),
        )
        .controller(pages::controller())
        .controller(books::controller())
        .controller(accounts::controller())
        .controller(subscribers::controller())
}
