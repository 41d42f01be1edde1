DROP INDEX books_by_title;
CREATE INDEX books_by_title ON books (lower(title), isbn);
