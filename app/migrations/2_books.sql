CREATE TABLE books (
    -- Thirteen digits, however it was typed.
    isbn TEXT PRIMARY KEY,
    title TEXT NOT NULL,
    rating INTEGER NOT NULL CONSTRAINT rating_range CHECK (rating BETWEEN 0 AND 5),
    added_at TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP,
    owner_id BIGINT REFERENCES users (id) ON DELETE SET NULL,
    -- Title, authors and ISBN in lower case, for searching. SQLite's own lower() knows only ASCII.
    words TEXT NOT NULL DEFAULT ''
);
CREATE INDEX books_by_title ON books (lower(title), isbn);
CREATE INDEX books_by_age ON books (added_at, isbn);

CREATE TABLE book_author (
    isbn TEXT NOT NULL REFERENCES books (isbn) ON DELETE CASCADE ON UPDATE CASCADE,
    position INTEGER NOT NULL,
    author_id BIGINT NOT NULL REFERENCES authors (id),
    PRIMARY KEY (isbn, position)
);

-- One row for each author of each book.
CREATE VIEW books_with_authors AS
SELECT books.isbn, title, rating, added_at, owner_id, position, first_name, last_name
FROM books
LEFT JOIN book_author ON book_author.isbn = books.isbn
LEFT JOIN authors ON authors.id = book_author.author_id;
