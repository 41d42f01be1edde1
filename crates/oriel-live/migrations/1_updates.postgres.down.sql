DROP TABLE oriel_live_head;
DROP TABLE oriel_live_updates;
DROP FUNCTION oriel_live_notify();
