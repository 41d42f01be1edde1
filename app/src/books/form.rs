use chrono::Utc;
use oriel::db::{self, ErrorKind};
use oriel::prelude::*;
use serde::{Deserialize, Deserializer, Serialize};
use validator::{Validate, ValidationError};

use super::Book;
use super::author::Author;
use super::isbn::Isbn;

#[derive(Serialize, Deserialize, Validate)]
pub(super) struct BookForm {
    #[validate(custom(function = "is_isbn"))]
    isbn: String,
    #[serde(deserialize_with = "one_line")]
    #[validate(custom(function = "is_written"), length(max = 200))]
    title: String,
    #[validate(custom(function = "names_somebody"), length(max = 500))]
    authors: String,
    #[validate(range(min = 0, max = 5))]
    rating: u8,
    pub(super) cover: Option<NewImage>,
    pub(super) remove_cover: bool,
}

impl BookForm {
    pub(super) fn to_book(&self, owner_id: Option<i64>) -> Result<Book> {
        Ok(Book {
            isbn: self
                .isbn
                .parse()
                .map_err(|why| Error::field("isbn", t(why)))?,
            title: self.title.clone(),
            rating: self.rating,
            authors: Author::list(&self.authors),
            added_at: Utc::now(),
            owner_id,
        })
    }
}

impl From<&Book> for BookForm {
    fn from(book: &Book) -> Self {
        Self {
            isbn: book.isbn.to_string(),
            title: book.title.clone(),
            authors: book.byline(),
            rating: book.rating,
            cover: None,
            remove_cover: false,
        }
    }
}

/// Only the database can tell for sure that an ISBN is taken.
pub(super) fn explain(error: db::Error) -> Error {
    match error.kind() {
        ErrorKind::UniqueViolation => Error::field("isbn", t("isbn-taken")),
        _ => error.into(),
    }
}

/// Pasted text brings line breaks and control characters along.
fn one_line<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    let text = String::deserialize(input)?.replace(char::is_control, " ");
    Ok(text.split_whitespace().collect::<Vec<_>>().join(" "))
}

fn is_isbn(text: &str) -> Result<(), ValidationError> {
    let mistake = |why: &'static str| ValidationError::new("isbn").with_message(why.into());
    text.parse::<Isbn>().map(drop).map_err(mistake)
}

fn is_written(text: &str) -> Result<(), ValidationError> {
    required(!text.is_empty())
}

fn names_somebody(text: &str) -> Result<(), ValidationError> {
    required(!Author::list(text).is_empty())
}

fn required(is_there: bool) -> Result<(), ValidationError> {
    is_there
        .then_some(())
        .ok_or(ValidationError::new("required"))
}
