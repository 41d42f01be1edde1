CREATE TABLE oriel_files (
    handle TEXT NOT NULL PRIMARY KEY,        -- while attached, ID:BYTES:TYPE:NAME; else the id
    id TEXT NOT NULL UNIQUE,                 -- its folder in the store
    state TEXT NOT NULL DEFAULT 'arriving',  -- arriving, attached or clearing
    holder TEXT,                             -- the TABLE.COLUMN that it was attached for
    is_image BOOLEAN NOT NULL DEFAULT FALSE,
    is_private BOOLEAN NOT NULL DEFAULT FALSE,
    secret TEXT NOT NULL,                    -- signs its links
    clear_at BIGINT                          -- milliseconds since 1970; NULL while a row holds it
);

CREATE INDEX oriel_files_loose ON oriel_files (id) WHERE clear_at IS NOT NULL;
