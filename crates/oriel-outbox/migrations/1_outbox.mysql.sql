CREATE TABLE oriel_outbox (
    id BIGINT AUTO_INCREMENT PRIMARY KEY,
    kind VARCHAR(255) NOT NULL DEFAULT 'mail',
    priority BIGINT NOT NULL DEFAULT 0,
    message_id TEXT NOT NULL,
    sender TEXT NOT NULL,
    recipients LONGTEXT NOT NULL,        -- JSON: the addresses that still wait
    refused LONGTEXT NOT NULL DEFAULT ('[]'),  -- JSON: a {recipient, reply} for each one given up on
    state VARCHAR(16) NOT NULL DEFAULT 'queued' CHECK (state IN ('queued', 'sent', 'failed')),
    attempts INTEGER NOT NULL DEFAULT 0,
    last_reply LONGTEXT,
    worker VARCHAR(255),                 -- who holds the lease
    queued_at BIGINT NOT NULL,           -- milliseconds since 1970
    due_at BIGINT NOT NULL,              -- the next attempt, the lease's end, or when it was settled
    message LONGBLOB NOT NULL,           -- emptied once it is sent
    -- These stand in for partial indexes.
    is_waiting BOOLEAN AS (state = 'queued' AND worker IS NULL) STORED,
    is_held BOOLEAN AS (worker IS NOT NULL) STORED,
    INDEX oriel_outbox_waiting (is_waiting, kind, priority, due_at, id),
    INDEX oriel_outbox_held (is_held, due_at),
    INDEX oriel_outbox_done (state, due_at)
) COLLATE utf8mb4_nopad_bin;
