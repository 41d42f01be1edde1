//! SQL-first database access for Oriel: SQLite and PostgreSQL, transactions, migrations, fixtures.
