CREATE TABLE oriel_api_tokens (
    id TEXT PRIMARY KEY,              -- random, and no secret
    secret_hash TEXT NOT NULL UNIQUE,
    user_id TEXT NOT NULL,
    name TEXT NOT NULL,
    created_at BIGINT NOT NULL,       -- milliseconds since 1970
    expires_at BIGINT                 -- null for never
);

CREATE INDEX oriel_api_tokens_user ON oriel_api_tokens (user_id);
