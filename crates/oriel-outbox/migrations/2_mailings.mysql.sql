CREATE TABLE oriel_mailings (
    id BIGINT AUTO_INCREMENT PRIMARY KEY,
    kind VARCHAR(255) NOT NULL,          -- the mailing's name
    arguments LONGTEXT NOT NULL,         -- JSON
    after_key LONGTEXT,                  -- JSON: what is left starts after this key, if any
    until_key LONGTEXT,                  -- JSON: and ends with this one, if any
    messages BIGINT NOT NULL DEFAULT 0,  -- how many it has put in the outbox
    priority BIGINT NOT NULL DEFAULT 0,
    state VARCHAR(16) NOT NULL DEFAULT 'queued',  -- queued, done or failed
    attempts INTEGER NOT NULL DEFAULT 0,
    last_error LONGTEXT,
    worker VARCHAR(255),                 -- who holds the lease
    queued_at BIGINT NOT NULL,           -- milliseconds since 1970
    due_at BIGINT NOT NULL,              -- the next batch, the lease's end, or when it was settled
    -- These stand in for partial indexes.
    is_waiting BOOLEAN AS (state = 'queued' AND worker IS NULL) STORED,
    is_held BOOLEAN AS (worker IS NOT NULL) STORED,
    INDEX oriel_mailings_waiting (is_waiting, kind, priority, due_at, id),
    INDEX oriel_mailings_held (is_held, due_at),
    INDEX oriel_mailings_done (state, due_at)
) COLLATE utf8mb4_nopad_bin;
