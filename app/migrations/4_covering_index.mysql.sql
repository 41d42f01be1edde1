-- Here the index covers the query as it is.
SELECT 1;
