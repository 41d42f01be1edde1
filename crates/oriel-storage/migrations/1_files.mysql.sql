CREATE TABLE oriel_files (
    handle VARCHAR(512) NOT NULL PRIMARY KEY,       -- while attached, ID:BYTES:TYPE:NAME; else the id
    id VARCHAR(32) NOT NULL UNIQUE,                 -- its folder in the store
    state VARCHAR(16) NOT NULL DEFAULT 'arriving',  -- arriving, attached or clearing
    holder TEXT,                                    -- the TABLE.COLUMN that it was attached for
    is_image BOOLEAN NOT NULL DEFAULT FALSE,
    is_private BOOLEAN NOT NULL DEFAULT FALSE,
    secret TEXT NOT NULL,                           -- signs its links
    clear_at BIGINT,                                -- milliseconds since 1970; NULL while a row holds it
    INDEX oriel_files_loose (clear_at)
) COLLATE utf8mb4_nopad_bin;
