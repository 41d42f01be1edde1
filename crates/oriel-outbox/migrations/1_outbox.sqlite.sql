CREATE TABLE oriel_outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    message_id TEXT NOT NULL,
    sender TEXT NOT NULL,
    recipients TEXT NOT NULL,            -- JSON: the addresses that still wait
    refused TEXT NOT NULL DEFAULT '[]',  -- JSON: a {recipient, reply} for each one given up on
    state TEXT NOT NULL DEFAULT 'queued' CHECK (state IN ('queued', 'sent', 'failed')),
    attempts INTEGER NOT NULL DEFAULT 0,
    last_reply TEXT,
    worker TEXT,                         -- who holds the lease
    queued_at INTEGER NOT NULL,          -- milliseconds since 1970
    due_at INTEGER NOT NULL,             -- the next attempt, the lease's end, or when it was settled
    message BLOB NOT NULL                -- emptied once it is sent
);

CREATE INDEX oriel_outbox_due ON oriel_outbox (state, due_at, id);
