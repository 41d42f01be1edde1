-- The language in which each is sent mail.
ALTER TABLE users ADD COLUMN language VARCHAR(35) NOT NULL DEFAULT 'en';
ALTER TABLE subscribers ADD COLUMN language VARCHAR(35) NOT NULL DEFAULT 'en';
