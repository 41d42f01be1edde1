CREATE TABLE books (
    -- Thirteen digits, however it was typed.
    isbn VARCHAR(13) PRIMARY KEY,
    title TEXT NOT NULL,
    rating INTEGER NOT NULL,
    added_at DATETIME(6) NOT NULL DEFAULT CURRENT_TIMESTAMP(6),
    owner_id BIGINT,
    -- Title, authors and ISBN in lower case, for searching.
    words TEXT NOT NULL DEFAULT (''),
    -- MariaDB has no indexes on expressions.
    lower_title VARCHAR(200) AS (left(lower(title), 200)) STORED,
    CONSTRAINT rating_range CHECK (rating BETWEEN 0 AND 5),
    FOREIGN KEY (owner_id) REFERENCES users (id) ON DELETE SET NULL,
    INDEX books_by_title (lower_title, isbn),
    INDEX books_by_age (added_at, isbn)
);

CREATE TABLE book_author (
    isbn VARCHAR(13) NOT NULL,
    position INTEGER NOT NULL,
    author_id BIGINT NOT NULL,
    PRIMARY KEY (isbn, position),
    FOREIGN KEY (isbn) REFERENCES books (isbn) ON DELETE CASCADE ON UPDATE CASCADE,
    FOREIGN KEY (author_id) REFERENCES authors (id)
);

-- One row for each author of each book.
CREATE VIEW books_with_authors AS
SELECT books.isbn, title, rating, added_at, owner_id, position, first_name, last_name
FROM books
LEFT JOIN book_author ON book_author.isbn = books.isbn
LEFT JOIN authors ON authors.id = book_author.author_id;
