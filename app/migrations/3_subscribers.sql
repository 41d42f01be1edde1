-- An address is stored only once its owner has confirmed it.
CREATE TABLE subscribers (
    email TEXT PRIMARY KEY,
    confirmed_at TIMESTAMPTZ NOT NULL DEFAULT CURRENT_TIMESTAMP
);
