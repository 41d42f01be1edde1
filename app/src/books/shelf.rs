//! The books' SQL, the same for every database but where MySQL lacks a word.

use chrono::{DateTime, Utc};
use oriel::db::{AssertSqlSafe, Dialect, Result, Rows};
use oriel::prelude::{Db, FromRow, Pager, StoredFile};
use serde::Serialize;

use super::Book;
use super::author::Author;
use super::isbn::Isbn;
use super::search::{self, Search};

/// A row of the view `books_with_authors`.
#[derive(FromRow)]
struct Credit {
    isbn: Isbn,
    title: String,
    rating: u8,
    added_at: DateTime<Utc>,
    owner_id: Option<i64>,
    first_name: Option<String>,
    last_name: Option<String>,
}

pub(crate) async fn find(db: &Db, isbn: &Isbn) -> Result<Option<Book>> {
    let query = db.query("SELECT * FROM books_with_authors WHERE isbn = $1 ORDER BY position");
    Ok(books(query.bind(isbn.digits()).all().await?).pop())
}

pub(crate) async fn newest(db: &Db, limit: i64) -> Result<Vec<Book>> {
    let query = db.query(
        "SELECT * FROM books_with_authors
         WHERE isbn IN (SELECT isbn FROM (SELECT isbn FROM books
                                          ORDER BY added_at DESC, isbn DESC LIMIT $1) AS newest)
         ORDER BY added_at DESC, isbn DESC, position",
    );
    Ok(books(query.bind(limit).all().await?))
}

pub(crate) async fn count(db: &Db, search: &Search) -> Result<i64> {
    let sql = format!("SELECT count(*) FROM books {}", search.clause());
    search.bind(db.query(AssertSqlSafe(sql))).one().await
}

/// One page of a search, by title.
pub(crate) async fn page(db: &Db, search: &Search, pager: &Pager) -> Result<Vec<Book>> {
    let sql = page_sql(db.dialect(), search, pager);
    Ok(books(
        search.bind(db.query(AssertSqlSafe(sql))).all().await?,
    ))
}

fn page_sql(dialect: Dialect, search: &Search, pager: &Pager) -> String {
    let (clause, limit, offset) = (search.clause(), pager.per_page, pager.offset);
    if dialect == Dialect::MySql {
        return format!(
            "SELECT books_with_authors.*
             FROM (SELECT isbn, lower_title FROM books {clause}
                   ORDER BY lower_title, isbn LIMIT {limit} OFFSET {offset}) AS found
             JOIN books_with_authors USING (isbn)
             ORDER BY lower_title, isbn, position"
        );
    }
    // Walking the index of titles is quickest if it need not visit many rows. Otherwise one pass
    // over the table is, and only `MATERIALIZED` makes both databases take it.
    let is_short_walk = search.is_all() || offset + limit <= pager.total / 20;
    let how = if is_short_walk {
        "NOT MATERIALIZED"
    } else {
        "MATERIALIZED"
    };
    format!(
        "WITH found AS {how} (SELECT isbn, title FROM books {clause})
         SELECT * FROM books_with_authors
         WHERE isbn IN (SELECT isbn FROM found ORDER BY lower(title), isbn
                        LIMIT {limit} OFFSET {offset})
         ORDER BY lower(title), isbn, position"
    )
}

/// A book as a row of a spreadsheet.
#[derive(FromRow, Serialize)]
pub(crate) struct Line {
    isbn: Isbn,
    title: String,
    rating: u8,
    authors: Option<String>,
}

/// All that a search finds, by title.
pub(crate) fn export(db: &Db, search: &Search) -> Rows<Line> {
    let name = "trim(first_name || ' ' || last_name)";
    let names = if db.dialect() == Dialect::MySql {
        format!("group_concat({name} ORDER BY position SEPARATOR ', ')")
    } else {
        format!("string_agg({name}, ', ' ORDER BY position)")
    };
    let sql = format!(
        "SELECT isbn, title, rating,
                (SELECT {names}
                 FROM book_author JOIN authors ON authors.id = author_id
                 WHERE book_author.isbn = books.isbn) AS authors
         FROM books {} ORDER BY lower(title), isbn",
        search.clause()
    );
    search.bind(db.query(AssertSqlSafe(sql))).stream()
}

pub(crate) async fn add(db: &Db, book: &Book) -> Result<()> {
    db.transaction(async |tx| {
        tx.query(
            "INSERT INTO books (isbn, title, rating, words, added_at, owner_id)
             VALUES ($1, $2, $3, $4, $5, $6)",
        )
        .bind(book.isbn.digits())
        .bind(&book.title)
        .bind(book.rating)
        .bind(search::words(book))
        .bind(book.added_at)
        .bind(book.owner_id)
        .execute()
        .await?;
        credit_authors(tx, book).await
    })
    .await
}

/// Changes all but a book's owner and age.
pub(crate) async fn replace(db: &Db, old: &Isbn, book: &Book) -> Result<()> {
    db.transaction(async |tx| {
        // This fails if the book has gone meanwhile.
        tx.query("SELECT isbn FROM books WHERE isbn = $1")
            .bind(old.digits())
            .one::<String>()
            .await?;
        tx.query("DELETE FROM book_author WHERE isbn = $1")
            .bind(old.digits())
            .execute()
            .await?;
        tx.query("UPDATE books SET isbn = $1, title = $2, rating = $3, words = $4 WHERE isbn = $5")
            .bind(book.isbn.digits())
            .bind(&book.title)
            .bind(book.rating)
            .bind(search::words(book))
            .bind(old.digits())
            .execute()
            .await?;
        credit_authors(tx, book).await
    })
    .await
}

pub(crate) async fn cover(db: &Db, isbn: &Isbn) -> Result<Option<StoredFile>> {
    let query = db.query("SELECT cover FROM books WHERE isbn = $1");
    query.bind(isbn.digits()).one().await
}

pub(crate) async fn set_cover(db: &Db, isbn: &Isbn, cover: Option<StoredFile>) -> Result<()> {
    let update = db.query("UPDATE books SET cover = $1 WHERE isbn = $2");
    update.bind(cover).bind(isbn.digits()).execute().await?;
    Ok(())
}

pub(crate) async fn remove(db: &Db, isbn: &Isbn) -> Result<()> {
    db.query("DELETE FROM books WHERE isbn = $1")
        .bind(isbn.digits())
        .execute()
        .await?;
    Ok(())
}

pub(super) async fn forget_authors(db: &Db) -> Result<()> {
    let sql = "DELETE FROM authors
               WHERE id IN (SELECT id FROM authors EXCEPT SELECT author_id FROM book_author)";
    db.query(sql).execute().await.map(drop)
}

async fn credit_authors(tx: &Db, book: &Book) -> Result<()> {
    for (position, author) in (1_i64..).zip(&book.authors) {
        let id = author_id(tx, author).await?;
        tx.query("INSERT INTO book_author (isbn, position, author_id) VALUES ($1, $2, $3)")
            .bind(book.isbn.digits())
            .bind(position)
            .bind(id)
            .execute()
            .await?;
    }
    Ok(())
}

/// Adds an author who is new.
async fn author_id(tx: &Db, author: &Author) -> Result<i64> {
    let (first, last) = (&author.first_name, &author.last_name);
    // The idle update keeps one who is already there from being forgotten meanwhile.
    let keep = "UPDATE authors SET last_name = $2 WHERE first_name = $1 AND last_name = $2";
    if tx.query(keep).bind(first).bind(last).execute().await? == 0 {
        let insert = tx.query("INSERT INTO authors (first_name, last_name) VALUES ($1, $2)");
        insert
            .bind(first)
            .bind(last)
            .unless_duplicate()
            .execute()
            .await?;
    }
    let find = tx.query("SELECT id FROM authors WHERE first_name = $1 AND last_name = $2");
    find.bind(first).bind(last).one().await
}

/// Gathers each book's rows, which come together and in the authors' order.
fn books(credits: Vec<Credit>) -> Vec<Book> {
    let author = |credit: &Credit| {
        Some(Author {
            first_name: credit.first_name.clone()?,
            last_name: credit.last_name.clone()?,
        })
    };
    let book = |rows: &[Credit]| Book {
        isbn: rows[0].isbn.clone(),
        title: rows[0].title.clone(),
        rating: rows[0].rating,
        added_at: rows[0].added_at,
        owner_id: rows[0].owner_id,
        authors: rows.iter().filter_map(author).collect(),
    };
    credits
        .chunk_by(|a, b| a.isbn == b.isbn)
        .map(book)
        .collect()
}
