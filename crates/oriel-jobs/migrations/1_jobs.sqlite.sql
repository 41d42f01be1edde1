CREATE TABLE oriel_jobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,                  -- the job's name
    arguments TEXT NOT NULL,             -- JSON
    unique_key TEXT,
    priority BIGINT NOT NULL DEFAULT 0,
    state TEXT NOT NULL DEFAULT 'queued',  -- queued, done or failed
    attempts INTEGER NOT NULL DEFAULT 0,
    crashes INTEGER NOT NULL DEFAULT 0,  -- how often in a row its worker died
    last_error TEXT,
    worker TEXT,                         -- who holds the lease
    queued_at BIGINT NOT NULL,           -- milliseconds since 1970
    due_at BIGINT NOT NULL               -- the next attempt, the lease's end, or when it was settled
);

CREATE INDEX oriel_jobs_waiting ON oriel_jobs (kind, priority, due_at, id)
    WHERE state = 'queued' AND worker IS NULL;
CREATE INDEX oriel_jobs_held ON oriel_jobs (due_at) WHERE worker IS NOT NULL;
CREATE INDEX oriel_jobs_done ON oriel_jobs (due_at) WHERE state = 'done';
CREATE UNIQUE INDEX oriel_jobs_unique ON oriel_jobs (kind, unique_key)
    WHERE state = 'queued' AND unique_key IS NOT NULL;

CREATE TABLE oriel_schedules (
    name TEXT PRIMARY KEY,
    fired_until BIGINT NOT NULL          -- no tick up to this time fires again
);
