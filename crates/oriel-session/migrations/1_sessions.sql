CREATE TABLE oriel_sessions (
    id_hash TEXT PRIMARY KEY,    -- SHA-256 of the cookie, so that a copy of this table signs nobody in
    user_id TEXT,
    data TEXT NOT NULL,          -- a JSON object
    expires_at BIGINT NOT NULL   -- milliseconds since 1970
);

CREATE INDEX oriel_sessions_user ON oriel_sessions (user_id);
CREATE INDEX oriel_sessions_expiry ON oriel_sessions (expires_at);

CREATE TABLE oriel_rate_limits (
    key_hash TEXT PRIMARY KEY,   -- keyed by the secret, so that it gives away no address
    hits BIGINT NOT NULL,
    expires_at BIGINT NOT NULL   -- milliseconds since 1970
);

CREATE INDEX oriel_rate_limits_expiry ON oriel_rate_limits (expires_at);
