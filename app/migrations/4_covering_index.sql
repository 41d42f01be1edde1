-- PostgreSQL skips to a far page by the index alone only if the index holds the title itself.
DROP INDEX books_by_title;
CREATE INDEX books_by_title ON books (lower(title), isbn, title);
