CREATE TABLE books (isbn VARCHAR(13) PRIMARY KEY, title TEXT NOT NULL, rating INTEGER NOT NULL, authors TEXT NOT NULL);

INSERT INTO books
WITH RECURSIVE numbers (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM numbers WHERE i < 99)
SELECT CAST(9780201630000 + i AS CHAR), 'TCP/IP Illustrated & Annotated, Volume ' || i, i % 6, 'Stevens, Wright, Fall'
FROM numbers;
