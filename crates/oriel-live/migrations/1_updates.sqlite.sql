CREATE TABLE oriel_live_updates (
    id INTEGER PRIMARY KEY,
    place BIGINT UNIQUE,    -- counts up without gaps; given after the commit
    placed_at BIGINT,       -- milliseconds since 1970
    size BIGINT NOT NULL,   -- of the data, in bytes
    topic TEXT NOT NULL,
    event TEXT,
    data TEXT NOT NULL
);

CREATE INDEX oriel_live_updates_topic ON oriel_live_updates (topic, place);

-- At most one row, which outlasts the updates.
CREATE TABLE oriel_live_head (
    id BIGINT PRIMARY KEY,
    place BIGINT NOT NULL   -- the last that was given
);
