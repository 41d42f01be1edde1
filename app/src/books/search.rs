use oriel::db::Query;

use super::Book;
use super::isbn::Isbn;

/// Which books a visitor asks for.
pub(crate) enum Search {
    All,
    Isbn(Isbn),
    /// `LIKE` patterns that must all match, in any order.
    Words(Vec<String>),
}

impl Search {
    pub(super) fn new(typed: &str) -> Self {
        if let Ok(isbn) = typed.parse() {
            return Self::Isbn(isbn);
        }
        // Databases refuse very long patterns and conditions, and no title is this long.
        let text: String = typed.to_lowercase().chars().take(200).collect();
        let literal = text
            .replace('!', "!!")
            .replace('%', "!%")
            .replace('_', "!_");
        let patterns: Vec<_> = literal
            .split(|c: char| c.is_whitespace() || c == ',' || c == ';')
            .filter(|word| !word.is_empty())
            .map(
                |word| match word.starts_with("978-") || word.starts_with("979-") {
                    true => format!("%{}%", word.replace('-', "")),
                    false => format!("%{word}%"),
                },
            )
            .collect();
        if patterns.is_empty() {
            Self::All
        } else {
            Self::Words(patterns)
        }
    }

    pub(super) fn is_all(&self) -> bool {
        matches!(self, Self::All)
    }

    /// A `WHERE` clause on `books`. It holds nothing that was typed: [`Self::bind`] adds that.
    pub(super) fn clause(&self) -> String {
        match self {
            Self::All => String::new(),
            Self::Isbn(_) => "WHERE isbn = $1".to_owned(),
            Self::Words(patterns) => {
                let like = |number| format!("words LIKE ${number} ESCAPE '!'");
                let conditions: Vec<_> = (1..=patterns.len()).map(like).collect();
                format!("WHERE {}", conditions.join(" AND "))
            }
        }
    }

    pub(super) fn bind<'a>(&self, query: Query<'a>) -> Query<'a> {
        match self {
            Self::All => query,
            Self::Isbn(isbn) => query.bind(isbn.digits()),
            Self::Words(patterns) => patterns.iter().fold(query, Query::bind),
        }
    }
}

/// The text in which a book is searched for.
pub(super) fn words(book: &Book) -> String {
    format!("{} {} {}", book.title, book.byline(), book.isbn.digits()).to_lowercase()
}
