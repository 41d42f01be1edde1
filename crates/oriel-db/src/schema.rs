//! What the database's catalogue says about its tables.

use crate::{AssertSqlSafe, Db, Result, SqlType, engine::Catalogue};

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
    /// What numbers it: the name of a PostgreSQL sequence, or MySQL's `auto_increment`.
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

fn catalogue(db: &Db) -> &'static Catalogue {
    db.dialect().engine().catalogue()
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
