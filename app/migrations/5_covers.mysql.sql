ALTER TABLE books
    ADD COLUMN cover VARCHAR(512) COLLATE utf8mb4_nopad_bin,
    ADD CONSTRAINT books_by_cover FOREIGN KEY (cover) REFERENCES oriel_files (handle);
