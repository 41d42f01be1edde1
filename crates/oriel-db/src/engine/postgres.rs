//! PostgreSQL's catalogue, locks and SQL.

use chrono::DateTime;
use futures_util::{FutureExt, future::ok};
use tokio::time::sleep;
use uuid::Uuid;

use super::{Catalogue, Engine, HISTORY_TABLE, PAUSE, Phrases, Task, empty, execute, list, names};
use crate::{
    AssertSqlSafe, BoxError, Changes, Db, Result, SqlType, Value,
    schema::{self, Column, Table},
    sql::quote,
    value::time::format_timestamp,
};

pub(super) struct Postgres;

const CATALOGUE: Catalogue = Catalogue {
    tables: "SELECT relname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
             WHERE nspname = current_schema() AND relkind IN ('r', 'p') AND NOT relispartition
               AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = c.oid AND deptype = 'e')
             ORDER BY relname",
    // With a length, a cast would cut long text short instead of refusing it.
    columns: "SELECT attname, format_type(atttypid, -1),
                     EXISTS (SELECT FROM pg_index
                             WHERE indrelid = attrelid AND indisprimary AND attnum = ANY (indkey)),
                     pg_get_serial_sequence(quote_ident($1), attname)
              FROM pg_attribute
              WHERE attrelid = quote_ident($1)::regclass
                AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
              ORDER BY attnum",
    foreign_keys: "SELECT relname, CASE WHEN NOT condeferrable THEN conname END
                   FROM pg_constraint JOIN pg_class parent ON parent.oid = confrelid
                   WHERE conrelid = quote_ident($1)::regclass AND conparentid = 0",
    // The schema itself stays, with its grants and extensions.
    drops: "SELECT format('DROP %s IF EXISTS %s CASCADE', replace(o.type, 'composite ', ''), o.identity)
            FROM pg_depend d JOIN pg_namespace n ON n.oid = d.refobjid,
                 pg_identify_object(d.classid, d.objid, 0) o,
                 array_position(ARRAY['view', 'materialized view', 'table', 'foreign table',
                                      'sequence', 'type', 'composite type', 'aggregate',
                                      'function', 'procedure', 'collation'], o.type) rank
            WHERE d.refclassid = 'pg_namespace'::regclass AND nspname = current_schema()
              AND rank IS NOT NULL
              AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = d.objid AND deptype = 'e')
            ORDER BY rank",
};

const PHRASES: Phrases = Phrases {
    now_millis: "CAST(date_part('epoch', statement_timestamp()) * 1000 AS BIGINT)",
    skip_locked: "FOR UPDATE SKIP LOCKED",
    unless_duplicate: "ON CONFLICT DO NOTHING",
    returning_id: "RETURNING id",
    notify: Some("SELECT pg_notify($1, $2)"),
    history_table: HISTORY_TABLE,
};

impl Engine for Postgres {
    fn catalogue(&self) -> &'static Catalogue {
        &CATALOGUE
    }

    fn phrases(&self) -> &'static Phrases {
        &PHRASES
    }

    fn among(&self, _: &[i64]) -> String {
        "= ANY(ARRAY(SELECT CAST(jsonb_array_elements($1) AS BIGINT)))".into()
    }

    fn rolls_back_schema(&self) -> bool {
        true
    }

    fn before_migrating<'a>(&self, _: &'a Db) -> Task<'a> {
        ok(()).boxed()
    }

    fn try_lock<'a>(&self, tx: &'a Db) -> Task<'a, bool> {
        Box::pin(async move {
            // At a stricter level, the history would be read as it was before the lock was free.
            execute(tx, "SET TRANSACTION ISOLATION LEVEL READ COMMITTED").await?;
            // Every release must take the same lock. The number spells "oriel".
            let take = tx.query("SELECT pg_try_advisory_xact_lock($1)");
            take.bind(0x6f_72_69_65_6c_i64).one().await
        })
    }

    fn locked<'a>(&self, db: &'a Db, work: Task<'a, Changes>) -> Task<'a, Changes> {
        locked(db, work).boxed()
    }

    fn drop_everything<'a>(&self, db: &'a Db) -> Task<'a> {
        schema::drop_everything(db).boxed()
    }

    fn check_foreign_keys<'a>(&self, tx: &'a Db) -> Task<'a> {
        execute(tx, "SET CONSTRAINTS ALL IMMEDIATE").boxed()
    }

    fn in_snapshot<'a>(&self, db: &'a Db, work: Task<'a, String>) -> Task<'a, String> {
        Box::pin(db.transaction(async move |tx| {
            execute(tx, "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ").await?;
            work.await
        }))
    }

    fn dumped(&self, column: &Column, name: String) -> String {
        match column.holds() {
            Some(SqlType::Bool | SqlType::Integer | SqlType::Bytes) => name,
            _ => format!("CAST({name} AS TEXT)"),
        }
    }

    fn refill<'a>(&self, tx: &'a Db, tables: &'a [&'a Table], fill: Task<'a>) -> Task<'a> {
        Box::pin(async move {
            let rigid = keys_in_the_way(tables);
            for constraint in &rigid {
                execute(tx, format!("{constraint} DEFERRABLE")).await?;
            }
            execute(tx, "SET CONSTRAINTS ALL DEFERRED").await?;
            for table in tables.iter().rev() {
                empty(tx, table).await?;
            }
            fill.await?;
            Self.check_foreign_keys(tx).await?;
            for constraint in &rigid {
                execute(tx, format!("{constraint} NOT DEFERRABLE")).await?;
            }
            Ok(())
        })
    }

    fn insert(&self, table: &Table, columns: &[&Column]) -> String {
        let table = quote(&table.name);
        if columns.is_empty() {
            return format!("INSERT INTO {table} DEFAULT VALUES");
        }
        let cast =
            |(column, number): (&&Column, usize)| format!("CAST(${number} AS {})", column.declared);
        let (names, values) = (names(columns), list(columns.iter().zip(1..).map(cast)));
        format!("INSERT INTO {table} ({names}) OVERRIDING SYSTEM VALUE VALUES ({values})")
    }

    fn inserted<'v>(&self, column: &Column, value: Value<'v>) -> Result<Value<'v>, BoxError> {
        for_cast(value, column.holds())
    }

    fn restart_keys<'a>(&self, tx: &'a Db, table: &'a Table) -> Task<'a> {
        restart_sequences(tx, table).boxed()
    }

    fn create_database<'a>(&self, admin: &'a Db, name: &'a str) -> Task<'a> {
        execute(admin, format!("CREATE DATABASE {name}")).boxed()
    }

    fn drop_database<'a>(&self, admin: &'a Db, name: &'a str) -> Task<'a> {
        execute(admin, format!("DROP DATABASE {name} WITH (FORCE)")).boxed()
    }
}

async fn locked(db: &Db, mut work: Task<'_, Changes>) -> Result<Changes> {
    // An idle transaction on another connection, since a pooler would not keep a session's lock.
    let keeper = Db::on(db.pool.target.clone(), db.pool.settings.clone());
    loop {
        let work = &mut work;
        let attempt = keeper.transaction(async move |tx| -> Result<_> {
            if !Postgres.try_lock(tx).await? {
                return Ok(None);
            }
            let patience = "SELECT set_config(name, '0', true) FROM pg_settings
                            WHERE name IN ('idle_in_transaction_session_timeout', 'transaction_timeout')";
            tx.query(patience).execute().await?;
            work.await.map(Some)
        });
        match attempt.await? {
            Some(changes) => return Ok(changes),
            None => sleep(PAUSE).await,
        }
    }
}

/// The start of an `ALTER` statement for each foreign key that refers to a later row or table, and
/// is not deferrable.
fn keys_in_the_way(tables: &[&Table]) -> Vec<String> {
    let mut rigid = Vec::new();
    for (position, table) in tables.iter().enumerate() {
        for key in &table.foreign_keys {
            if let Some(name) = &key.rigid
                && tables[position..].iter().any(|later| key.refers_to(later))
            {
                let (table, name) = (quote(&table.name), quote(name));
                rigid.push(format!("ALTER TABLE {table} ALTER CONSTRAINT {name}"));
            }
        }
    }
    rigid
}

async fn restart_sequences(tx: &Db, table: &Table) -> Result<()> {
    for column in &table.columns {
        let Some(sequence) = &column.sequence else {
            continue;
        };
        let next = format!(
            "SELECT greatest(CAST(max({}) AS BIGINT) + 1, \
                             (SELECT seqstart FROM pg_sequence WHERE seqrelid = $1::regclass)) FROM {}",
            quote(&column.name),
            quote(&table.name),
        );
        let next: i64 = tx.query(AssertSqlSafe(next)).bind(sequence).one().await?;
        // Unlike `setval`, this is undone if the load fails.
        execute(tx, format!("ALTER SEQUENCE {sequence} RESTART WITH {next}")).await?;
    }
    Ok(())
}

/// Spells a value for PostgreSQL to cast, which works for every type of column.
fn for_cast(value: Value<'_>, holds: Option<SqlType>) -> Result<Value<'_>, BoxError> {
    let hex = |bytes: &[u8]| {
        let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
        let digits = digits.map(|digit| char::from(b"0123456789abcdef"[usize::from(digit)]));
        "\\x".chars().chain(digits).collect()
    };
    let text: String = match (value, holds) {
        (Value::Text(text), Some(SqlType::Bytes)) => hex(text.as_bytes()),
        (value @ (Value::Null | Value::Text(_)), _) => return Ok(value),
        (Value::Bytes(bytes), Some(SqlType::Uuid)) => Uuid::from_slice(&bytes)?.to_string(),
        (Value::Bytes(bytes), Some(SqlType::Text | SqlType::Json)) => {
            String::from_utf8(bytes.into())?
        }
        (Value::Bytes(bytes), _) => hex(&bytes),
        (Value::Integer(seconds), Some(SqlType::Timestamp)) => {
            format_timestamp(DateTime::from_timestamp(seconds, 0).ok_or("time out of range")?) + "Z"
        }
        (Value::Timestamp(time), _) => format_timestamp(time) + "Z",
        (Value::Bool(value), _) => value.to_string(),
        (Value::Integer(number), _) => number.to_string(),
        (Value::Float(number), _) => number.to_string(),
        (Value::Date(date), _) => date.to_string(),
        (Value::Uuid(uuid), _) => uuid.to_string(),
        (Value::Json(text) | Value::Decimal(text), _) => text.into(),
        (Value::Array(_), _) => unreachable!("a fixture spells an array as text"),
    };
    Ok(Value::Text(text.into()))
}
