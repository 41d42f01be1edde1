CREATE TABLE oriel_api_tokens (
    id VARCHAR(128) PRIMARY KEY,      -- random, and no secret
    secret_hash VARCHAR(128) NOT NULL UNIQUE,
    user_id TEXT NOT NULL,
    name LONGTEXT NOT NULL,
    created_at BIGINT NOT NULL,       -- milliseconds since 1970
    expires_at BIGINT,                -- null for never
    INDEX oriel_api_tokens_user (user_id(255))
) COLLATE utf8mb4_nopad_bin;
