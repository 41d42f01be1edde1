DROP TABLE oriel_api_tokens;
