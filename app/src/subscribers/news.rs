use oriel::Application;
use oriel::prelude::*;
use serde::{Deserialize, Serialize};

use super::{LEAVING, mail};
use crate::books::Book;

/// The news of a book, for every subscriber.
#[derive(Serialize, Deserialize)]
pub(crate) struct NewBook {
    title: String,
    byline: String,
    page: String,
}

impl NewBook {
    pub(crate) fn new(app: &Application, book: &Book) -> Result<Self> {
        Ok(Self {
            title: book.title.clone(),
            byline: book.byline(),
            page: app.url(book.link().absolute())?,
        })
    }
}

impl Mailing for NewBook {
    const NAME: &str = "new_book";
    const KEY: &str = "email";
    type Row = (String, String);

    fn recipients(&self) -> Recipients {
        Recipients::new("SELECT email, language FROM subscribers")
    }

    fn email(&self, app: &Application, (address, language): Self::Row) -> Result<Email> {
        let leave = LEAVING.link(app, "subscribers/unsubscribe", &address)?;
        let email = mail::new_book(&address, &self.title, &self.byline, &self.page, &leave);
        Ok(email.language(language))
    }
}
