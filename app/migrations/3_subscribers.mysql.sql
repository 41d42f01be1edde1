-- An address is stored only once its owner has confirmed it.
CREATE TABLE subscribers (
    email VARCHAR(320) PRIMARY KEY,
    confirmed_at DATETIME(6) NOT NULL DEFAULT CURRENT_TIMESTAMP(6)
);
