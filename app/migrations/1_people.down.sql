DROP TABLE authors;
DROP TABLE users;
