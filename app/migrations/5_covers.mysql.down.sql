ALTER TABLE books DROP FOREIGN KEY books_by_cover;
ALTER TABLE books DROP COLUMN cover;
