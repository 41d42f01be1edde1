ALTER TABLE oriel_outbox ADD COLUMN kind TEXT NOT NULL DEFAULT 'mail';
ALTER TABLE oriel_outbox ADD COLUMN priority BIGINT NOT NULL DEFAULT 0;

CREATE INDEX oriel_outbox_waiting ON oriel_outbox (kind, priority, due_at, id)
    WHERE state = 'queued' AND worker IS NULL;
CREATE INDEX oriel_outbox_held ON oriel_outbox (due_at) WHERE worker IS NOT NULL;

CREATE TABLE oriel_mailings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,                  -- the mailing's name
    arguments TEXT NOT NULL,             -- JSON
    after_key TEXT,                      -- JSON: what is left starts after this key, if any
    until_key TEXT,                      -- JSON: and ends with this one, if any
    messages BIGINT NOT NULL DEFAULT 0,  -- how many it has put in the outbox
    priority BIGINT NOT NULL DEFAULT 0,
    state TEXT NOT NULL DEFAULT 'queued',  -- queued, done or failed
    attempts INTEGER NOT NULL DEFAULT 0,
    last_error TEXT,
    worker TEXT,                         -- who holds the lease
    queued_at BIGINT NOT NULL,           -- milliseconds since 1970
    due_at BIGINT NOT NULL               -- the next batch, the lease's end, or when it was settled
);

CREATE INDEX oriel_mailings_waiting ON oriel_mailings (kind, priority, due_at, id)
    WHERE state = 'queued' AND worker IS NULL;
CREATE INDEX oriel_mailings_held ON oriel_mailings (due_at) WHERE worker IS NOT NULL;
CREATE INDEX oriel_mailings_done ON oriel_mailings (due_at) WHERE state = 'done';
