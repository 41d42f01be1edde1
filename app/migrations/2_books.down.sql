DROP VIEW books_with_authors;
DROP TABLE book_author;
DROP TABLE books;
