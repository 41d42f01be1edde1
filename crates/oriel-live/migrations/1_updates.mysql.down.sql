DROP TABLE oriel_live_head;
DROP TABLE oriel_live_updates;
