ALTER TABLE subscribers DROP COLUMN language;
ALTER TABLE users DROP COLUMN language;
