//! What the database's catalogue says about its tables.

use crate::{AssertSqlSafe, Db, Dialect, Error, ErrorKind, Result, SqlType, sql::quote};

pub(crate) struct Table {
    pub(crate) name: String,
    /// Generated columns are left out.
    pub(crate) columns: Vec<Column>,
    pub(crate) foreign_keys: Vec<ForeignKey>,
}

pub(crate) struct Column {
    pub(crate) name: String,
    /// The type as the database spells it, without a length.
    pub(crate) declared: String,
    pub(crate) in_primary_key: bool,
    /// The PostgreSQL sequence that numbers it.
    pub(crate) sequence: Option<String>,
}

pub(crate) struct ForeignKey {
    pub(crate) parent: String,
    /// The constraint's name, if PostgreSQL would refuse to defer it.
    pub(crate) rigid: Option<String>,
}

impl Column {
    /// What the column holds, where its declared type tells.
    pub(crate) fn holds(&self) -> Option<SqlType> {
        let declared = self.declared.to_ascii_lowercase();
        let word = declared
            .split([' ', '('])
            .next()
            .filter(|_| !declared.ends_with(']'))?;
        Some(match word {
            "bool" | "boolean" => SqlType::Bool,
            "int" | "integer" | "smallint" | "bigint" | "int2" | "int4" | "int8" => {
                SqlType::Integer
            }
            "real" | "double" | "float" | "float4" | "float8" => SqlType::Float,
            "text" | "varchar" | "char" | "character" | "bpchar" => SqlType::Text,
            "blob" | "bytea" => SqlType::Bytes,
            "timestamp" | "timestamptz" | "datetime" => SqlType::Timestamp,
            "date" => SqlType::Date,
            "uuid" => SqlType::Uuid,
            "json" | "jsonb" => SqlType::Json,
            // Without `TEXT`, SQLite keeps a float or whatever else it is given.
            "decimal" if declared.contains("text") => SqlType::Decimal,
            _ => return None,
        })
    }
}

/// The queries that read one dialect's catalogue.
struct Catalogue {
    tables: &'static str,
    columns: &'static str,
    foreign_keys: &'static str,
    /// Statements that drop everything.
    drops: &'static str,
}

const SQLITE: Catalogue = Catalogue {
    tables: "SELECT name FROM pragma_table_list
             WHERE schema = 'main' AND type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY name",
    columns: "SELECT name, type, pk > 0, NULL FROM pragma_table_info($1) ORDER BY cid",
    foreign_keys: r#"SELECT "table", NULL FROM pragma_foreign_key_list($1)"#,
    drops: r#"SELECT format('DROP %s "%w"', iif(type = 'view', 'VIEW', 'TABLE'), name)
              FROM pragma_table_list
              WHERE schema = 'main' AND type <> 'shadow' AND name NOT GLOB 'sqlite_*'
              ORDER BY type DESC"#,
};

const POSTGRES: Catalogue = Catalogue {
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

fn catalogue(db: &Db) -> &'static Catalogue {
    match db.dialect() {
        Dialect::Sqlite => &SQLITE,
        Dialect::Postgres => &POSTGRES,
    }
}

pub(crate) async fn table_names(db: &Db) -> Result<Vec<String>> {
    db.query(catalogue(db).tables).all().await
}

/// Every table, each after those that it refers to, as far as cycles allow.
pub(crate) async fn tables(db: &Db) -> Result<Vec<Table>> {
    let mut tables = Vec::new();
    for name in table_names(db).await? {
        let (mut columns, mut foreign_keys) = (Vec::new(), Vec::new());
        for (name, declared, in_primary_key, sequence) in
            db.query(catalogue(db).columns).bind(&name).all().await?
        {
            columns.push(Column {
                name,
                declared,
                in_primary_key,
                sequence,
            });
        }
        for (parent, rigid) in db
            .query(catalogue(db).foreign_keys)
            .bind(&name)
            .all()
            .await?
        {
            foreign_keys.push(ForeignKey { parent, rigid });
        }
        tables.push(Table {
            name,
            columns,
            foreign_keys,
        });
    }
    Ok(parents_first(tables))
}

fn parents_first(mut waiting: Vec<Table>) -> Vec<Table> {
    let mut ordered = Vec::with_capacity(waiting.len());
    while !waiting.is_empty() {
        let is_ready = |table: &Table| {
            let mut others = waiting.iter().filter(|other| other.name != table.name);
            others.all(|other| !table.foreign_keys.iter().any(|key| key.refers_to(other)))
        };
        let next = waiting.iter().position(is_ready).unwrap_or(0);
        ordered.push(waiting.remove(next));
    }
    ordered
}

impl ForeignKey {
    pub(crate) fn refers_to(&self, table: &Table) -> bool {
        self.parent.eq_ignore_ascii_case(&table.name)
    }
}

pub(crate) async fn drop_everything(db: &Db) -> Result<()> {
    for statement in db.query(catalogue(db).drops).all::<String>().await? {
        db.query(AssertSqlSafe(statement)).execute().await?;
    }
    Ok(())
}

/// Checks the foreign keys that were put off, while the culprit can still be named.
pub(crate) async fn check_foreign_keys(db: &Db) -> Result<()> {
    if db.dialect() == Dialect::Postgres {
        return db
            .query("SET CONSTRAINTS ALL IMMEDIATE")
            .execute()
            .await
            .map(drop);
    }
    let orphans = r#"SELECT "table", rowid, parent FROM pragma_foreign_key_check LIMIT 1"#;
    let Some((table, id, parent)) = db
        .query(orphans)
        .optional::<(String, Option<i64>, String)>()
        .await?
    else {
        return Ok(());
    };
    let row = id.map_or_else(|| "a row".into(), |id| format!("the row with rowid {id}"));
    let (table, parent) = (quote(&table), quote(&parent));
    let message =
        format!("{row} of {table} violates a foreign key: its row in {parent} is missing");
    Err(Error::new(ErrorKind::ForeignKeyViolation, message))
}
