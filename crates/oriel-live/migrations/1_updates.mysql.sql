CREATE TABLE oriel_live_updates (
    id BIGINT AUTO_INCREMENT PRIMARY KEY,
    place BIGINT UNIQUE,    -- counts up without gaps; given after the commit
    placed_at BIGINT,       -- milliseconds since 1970
    size BIGINT NOT NULL,   -- of the data, in bytes
    topic VARCHAR(255) NOT NULL,
    event TEXT,
    data LONGTEXT NOT NULL,
    INDEX oriel_live_updates_topic (topic, place)
) COLLATE utf8mb4_nopad_bin;

-- At most one row, which outlasts the updates.
CREATE TABLE oriel_live_head (
    id BIGINT PRIMARY KEY,
    place BIGINT NOT NULL   -- the last that was given
);
