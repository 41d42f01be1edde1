CREATE TABLE users (
    id BIGINT AUTO_INCREMENT PRIMARY KEY,
    email VARCHAR(320) NOT NULL UNIQUE,
    password_hash TEXT NOT NULL,
    confirmed BOOLEAN NOT NULL DEFAULT FALSE
);

CREATE TABLE authors (
    id BIGINT AUTO_INCREMENT PRIMARY KEY,
    first_name TEXT NOT NULL,
    last_name TEXT NOT NULL,
    -- The two names may be longer than a key can be.
    name_hash CHAR(64) AS (sha2(concat(hex(last_name), ' ', hex(first_name)), 256)) STORED UNIQUE,
    INDEX authors_by_name (last_name(100), first_name(100))
);
