DROP TABLE oriel_rate_limits;
DROP TABLE oriel_sessions;
