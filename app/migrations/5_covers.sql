ALTER TABLE books ADD COLUMN cover TEXT REFERENCES oriel_files;
CREATE INDEX books_by_cover ON books (cover) WHERE cover IS NOT NULL;
