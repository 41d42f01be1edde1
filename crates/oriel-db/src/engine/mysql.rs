//! MySQL's catalogue, locks and SQL.

use chrono::DateTime;
use futures_util::{FutureExt, future::ok};
use tokio::time::sleep;
use uuid::Uuid;

use super::{Catalogue, Engine, PAUSE, Phrases, Task, empty, execute, list, names};
use crate::{
    AssertSqlSafe, BoxError, Changes, Db, Error, ErrorKind, Result, SqlType, Value,
    block::Kind,
    schema::{self, Column, Table},
    sql::quote,
};

pub(super) struct MySql;

const CATALOGUE: Catalogue = Catalogue {
    tables: "SELECT table_name FROM information_schema.tables
             WHERE table_schema = database() AND table_type IN ('BASE TABLE', 'SYSTEM VERSIONED')
             ORDER BY table_name",
    // The types get the names by which `Column::holds` knows them.
    columns: "SELECT column_name,
                     CASE WHEN column_type = 'tinyint(1)' THEN 'boolean'
                          WHEN column_type LIKE 'bigint%unsigned%' THEN 'decimal text'
                          WHEN data_type IN ('tinyint', 'mediumint', 'bit', 'year') THEN 'integer'
                          WHEN data_type = 'decimal' THEN 'decimal text'
                          WHEN data_type LIKE '%text' THEN 'text'
                          WHEN data_type LIKE '%blob' OR data_type LIKE '%binary' THEN 'blob'
                          ELSE data_type END,
                     column_key = 'PRI',
                     CASE WHEN extra LIKE '%auto_increment%' THEN 'auto_increment' END
              FROM information_schema.columns
              WHERE table_schema = database() AND table_name = $1
                AND coalesce(generation_expression, '') = ''
              ORDER BY ordinal_position",
    foreign_keys: "SELECT referenced_table_name, NULL FROM information_schema.key_column_usage
                   WHERE table_schema = database() AND table_name = $1
                     AND referenced_table_name IS NOT NULL",
    // The database itself stays, with its grants.
    drops: "SELECT concat('DROP ', kind, ' `', replace(name, '`', '``'), '`') FROM (
                SELECT CASE table_type WHEN 'VIEW' THEN 'VIEW' ELSE 'TABLE' END AS kind,
                       table_name AS name
                FROM information_schema.tables
                WHERE table_schema = database() AND table_type <> 'TEMPORARY'
                UNION ALL SELECT routine_type, routine_name FROM information_schema.routines
                WHERE routine_schema = database()
                UNION ALL SELECT 'EVENT', event_name FROM information_schema.events
                WHERE event_schema = database()) AS objects",
};

const PHRASES: Phrases = Phrases {
    now_millis: "(timestampdiff(MICROSECOND, '1970-01-01', utc_timestamp(6)) DIV 1000)",
    skip_locked: "FOR UPDATE SKIP LOCKED",
    unless_duplicate: "",
    returning_id: "",
    notify: None,
    history_table: "CREATE TABLE oriel_migrations (
        owner VARCHAR(255) NOT NULL,
        version BIGINT NOT NULL,
        name TEXT NOT NULL,
        checksum TEXT NOT NULL,
        step BIGINT NOT NULL,
        applied_at DATETIME(6) NOT NULL,
        PRIMARY KEY (owner, version)
    ) COLLATE utf8mb4_nopad_bin",
};

impl Engine for MySql {
    fn catalogue(&self) -> &'static Catalogue {
        &CATALOGUE
    }

    fn phrases(&self) -> &'static Phrases {
        &PHRASES
    }

    /// Spelled out, since an `UPDATE` that tests against a subquery reads the whole table.
    fn among(&self, ids: &[i64]) -> String {
        match ids {
            [] => "IN (NULL)".into(),
            ids => format!("IN ({})", list(ids.iter().map(i64::to_string))),
        }
    }

    fn rolls_back_schema(&self) -> bool {
        false
    }

    /// The lock belongs to the connection, so it lasts as long as any statement that it started.
    fn before_migrating<'a>(&self, db: &'a Db) -> Task<'a> {
        Box::pin(async move {
            // Its name holds for the whole server, and has at most 64 characters.
            let take = "SELECT get_lock(concat('oriel:', sha2(coalesce(database(), ''), 224)), 0)";
            while !db.query(take).one::<bool>().await? {
                sleep(PAUSE).await;
            }
            // By default, text may be Latin-1, and keys that differ in case or trailing spaces are
            // equal. A database that is already in use keeps its own default.
            if schema::table_names(db).await?.is_empty() {
                let exact = "ALTER DATABASE CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin";
                execute(db, exact).await?;
            }
            Ok(())
        })
    }

    /// Taken [before](Self::before_migrating).
    fn try_lock<'a>(&self, _: &'a Db) -> Task<'a, bool> {
        ok(true).boxed()
    }

    fn locked<'a>(&self, _: &'a Db, work: Task<'a, Changes>) -> Task<'a, Changes> {
        work
    }

    fn drop_everything<'a>(&self, db: &'a Db) -> Task<'a> {
        unchecked(db, schema::drop_everything(db).boxed()).boxed()
    }

    /// It puts none off.
    fn check_foreign_keys<'a>(&self, _: &'a Db) -> Task<'a> {
        ok(()).boxed()
    }

    fn in_snapshot<'a>(&self, db: &'a Db, work: Task<'a, String>) -> Task<'a, String> {
        Box::pin(db.block(Kind::Run, async move |db| {
            // This holds for the next transaction.
            execute(db, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ").await?;
            db.transaction(async move |_| work.await).await
        }))
    }

    fn dumped(&self, column: &Column, name: String) -> String {
        match column.holds() {
            Some(_) => name,
            None => format!("CAST({name} AS CHAR)"),
        }
    }

    fn refill<'a>(&self, tx: &'a Db, tables: &'a [&'a Table], fill: Task<'a>) -> Task<'a> {
        refill(tx, tables, fill).boxed()
    }

    /// A counter cannot be set back inside a transaction, so a missing key is worked out here.
    fn insert(&self, table: &Table, columns: &[&Column]) -> String {
        let (name, mut columns) = (quote(&table.name), columns.to_vec());
        let mut values = Vec::from_iter((1..=columns.len()).map(|number| format!("${number}")));
        if let Some(key) = table
            .columns
            .iter()
            .find(|column| column.sequence.is_some())
            && columns.iter().all(|column| column.name != key.name)
        {
            let highest = format!("SELECT max({}) AS n FROM {name}", quote(&key.name));
            values.push(format!(
                "(SELECT coalesce(n, 0) + 1 FROM ({highest}) AS highest)"
            ));
            columns.push(key);
        }
        format!(
            "INSERT INTO {name} ({}) VALUES ({})",
            names(&columns),
            list(values)
        )
    }

    fn inserted<'v>(&self, column: &Column, value: Value<'v>) -> Result<Value<'v>, BoxError> {
        Ok(match (value, column.holds()) {
            (Value::Integer(seconds), Some(SqlType::Timestamp)) => {
                Value::Timestamp(DateTime::from_timestamp(seconds, 0).ok_or("time out of range")?)
            }
            (Value::Bytes(bytes), Some(SqlType::Uuid)) => Value::Uuid(Uuid::from_slice(&bytes)?),
            (Value::Integer(number), Some(SqlType::Json)) => Value::Json(number.to_string().into()),
            (Value::Float(number), Some(SqlType::Json)) => Value::Json(number.to_string().into()),
            (value, _) => value,
        })
    }

    /// A key that is given moves the counter past it.
    fn restart_keys<'a>(&self, _: &'a Db, _: &'a Table) -> Task<'a> {
        ok(()).boxed()
    }

    fn create_database<'a>(&self, admin: &'a Db, name: &'a str) -> Task<'a> {
        execute(
            admin,
            format!("CREATE DATABASE {name} COLLATE utf8mb4_nopad_bin"),
        )
        .boxed()
    }

    fn drop_database<'a>(&self, admin: &'a Db, name: &'a str) -> Task<'a> {
        Box::pin(async move {
            let users = admin.query("SELECT id FROM information_schema.processlist WHERE db = $1");
            for id in users.bind(name).all::<u64>().await? {
                // This fails if the connection has ended meanwhile.
                let _ = execute(admin, format!("KILL {id}")).await;
            }
            execute(admin, format!("DROP DATABASE {name}")).await
        })
    }
}

/// Foreign keys cannot be put off, only switched off, and then nothing cascades or is checked.
async fn refill(tx: &Db, tables: &[&Table], fill: Task<'_>) -> Result<()> {
    let mut referred_to = Vec::new();
    for &table in tables.iter().rev() {
        match tx.savepoint(async move |tx| empty(tx, table).await).await {
            Err(error) if error.kind() == ErrorKind::ForeignKeyViolation => referred_to.push(table),
            emptied => emptied?,
        }
    }
    let work = tx.savepoint(async move |tx| {
        for table in referred_to {
            empty(tx, table).await?;
        }
        fill.await
    });
    unchecked(tx, work.boxed()).await?;
    refuse_orphans(tx, tables).await
}

/// Does `work` with foreign keys switched off. `db` must be a block's handle.
async fn unchecked(db: &Db, work: Task<'_>) -> Result<()> {
    execute(db, "SET foreign_key_checks = 0").await?;
    let result = work.await;
    let restored = execute(db, "SET foreign_key_checks = 1").await;
    if restored.is_err() {
        db.pool.retire();
    }
    result.and(restored)
}

/// Checks the foreign keys from and to these tables.
async fn refuse_orphans(tx: &Db, tables: &[&Table]) -> Result<()> {
    let keys = "SELECT table_name, constraint_name, column_name,
                       referenced_table_schema, referenced_table_name, referenced_column_name
                FROM information_schema.key_column_usage
                WHERE table_schema = database() AND referenced_table_name IS NOT NULL
                ORDER BY table_name, constraint_name";
    let keys: Vec<(String, String, String, String, String, String)> = tx.query(keys).all().await?;
    for key in keys.chunk_by(|a, b| (&a.0, &a.1) == (&b.0, &b.1)) {
        let (child, constraint, _, database, parent, _) = &key[0];
        if !tables
            .iter()
            .any(|table| [child, parent].contains(&&table.name))
        {
            continue;
        }
        let (mut is_given, mut matches) = (String::new(), String::new());
        for (_, _, from, _, _, to) in key {
            is_given += &format!("child.{} IS NOT NULL AND ", quote(from));
            matches += &format!(" AND parent.{} = child.{}", quote(to), quote(from));
        }
        let (child, database, parent) = (quote(child), quote(database), quote(parent));
        let orphan = format!(
            "SELECT 1 FROM {child} AS child WHERE {is_given} \
             NOT EXISTS (SELECT 1 FROM {database}.{parent} AS parent WHERE TRUE{matches}) LIMIT 1"
        );
        if tx
            .query(AssertSqlSafe(orphan))
            .optional::<i64>()
            .await?
            .is_some()
        {
            let message = format!(
                "a row of {child} violates the foreign key `{constraint}`: its row in {parent} is \
                 missing"
            );
            return Err(Error::new(ErrorKind::ForeignKeyViolation, message));
        }
    }
    Ok(())
}
