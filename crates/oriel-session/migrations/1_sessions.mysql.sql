CREATE TABLE oriel_sessions (
    id_hash VARCHAR(128) PRIMARY KEY,   -- SHA-256 of the cookie, so that a copy of this table signs nobody in
    user_id TEXT,
    data LONGTEXT NOT NULL,             -- a JSON object
    expires_at BIGINT NOT NULL,         -- milliseconds since 1970
    INDEX oriel_sessions_user (user_id(255)),
    INDEX oriel_sessions_expiry (expires_at)
) COLLATE utf8mb4_nopad_bin;

CREATE TABLE oriel_rate_limits (
    key_hash VARCHAR(128) PRIMARY KEY,  -- keyed by the secret, so that it gives away no address
    hits BIGINT NOT NULL,
    expires_at BIGINT NOT NULL,         -- milliseconds since 1970
    INDEX oriel_rate_limits_expiry (expires_at)
) COLLATE utf8mb4_nopad_bin;
