DROP INDEX books_by_cover;
ALTER TABLE books DROP COLUMN cover;
