CREATE TABLE oriel_jobs (
    id BIGINT AUTO_INCREMENT PRIMARY KEY,
    kind VARCHAR(255) NOT NULL,          -- the job's name
    arguments LONGTEXT NOT NULL,         -- JSON
    unique_key TEXT,
    priority BIGINT NOT NULL DEFAULT 0,
    state VARCHAR(16) NOT NULL DEFAULT 'queued',  -- queued, done or failed
    attempts INTEGER NOT NULL DEFAULT 0,
    crashes INTEGER NOT NULL DEFAULT 0,  -- how often in a row its worker died
    last_error TEXT,
    worker VARCHAR(255),                 -- who holds the lease
    queued_at BIGINT NOT NULL,           -- milliseconds since 1970
    due_at BIGINT NOT NULL,              -- the next attempt, the lease's end, or when it was settled
    -- These stand in for partial indexes.
    is_waiting BOOLEAN AS (state = 'queued' AND worker IS NULL) STORED,
    is_held BOOLEAN AS (worker IS NOT NULL) STORED,
    queued_key VARBINARY(1000) AS (CASE WHEN state = 'queued' THEN unique_key END) STORED,
    UNIQUE INDEX oriel_jobs_unique (queued_key, kind),
    INDEX oriel_jobs_waiting (is_waiting, kind, priority, due_at, id),
    INDEX oriel_jobs_held (is_held, due_at),
    INDEX oriel_jobs_done (state, due_at)
) COLLATE utf8mb4_nopad_bin;

CREATE TABLE oriel_schedules (
    name VARCHAR(768) PRIMARY KEY,
    fired_until BIGINT NOT NULL          -- no tick up to this time fires again
) COLLATE utf8mb4_nopad_bin;
