//! Lets the types of the extension `isn`, such as `isbn13`, be read as text.
//!
//! sqlx asks for every column in binary, and these types have no binary form. So in a database that
//! has them, each statement is described first, and one that gives any is put inside another that
//! casts them.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    sync::Arc,
};

use sqlx::{
    AssertSqlSafe, Column as _, Executor as _, PgConnection, SqlSafeStr, SqlStr, Statement as _,
    TypeInfo as _,
    postgres::{PgColumn, PgTypeInfo, PgTypeKind},
};

use super::{failure, value::type_name};
use crate::{
    Dialect, Result, SqlType,
    driver::Request,
    sql::{self, Subject, quote},
};

/// How many statements a connection remembers.
const CAPACITY: usize = 1000;
const TYPES: [&str; 8] = [
    "ean13", "isbn", "isbn13", "ismn", "ismn13", "issn", "issn13", "upc",
];

/// The text to send for each statement.
#[derive(Default)]
pub(super) struct Isn(HashMap<String, SqlStr>);

impl Isn {
    /// `sql` is the request's, with the casts of its parameters.
    pub(super) async fn apply(
        &mut self,
        connection: &mut PgConnection,
        request: Request<'_>,
        sql: SqlStr,
        types: &[SqlType],
    ) -> Result<SqlStr> {
        if request.outline.subject != Subject::Rows {
            return Ok(sql);
        } else if let Some(text) = self.0.get(sql.as_str()) {
            return Ok(text.clone());
        }
        let names: Vec<_> = types.iter().copied().map(type_name).collect();
        let types: Vec<_> = types.iter().copied().map(type_info).collect();
        // The comment keeps it apart from the statement that is run.
        let probe = AssertSqlSafe(format!("{}\n/* columns */", sql.as_str())).into_sql_str();
        let described = connection.prepare_with(probe, &types).await;
        let statements = sql::statements(sql.as_str(), Dialect::Postgres);
        let text = match (
            select(described.map_err(failure)?.columns(), request),
            &statements[..],
        ) {
            (Some(select), [statement]) => {
                // sqlx knows a prepared statement by its text, so the types must be in it.
                let text = select.around(statement) + &format!(" /* {} */", names.join(", "));
                AssertSqlSafe(Arc::<str>::from(text)).into_sql_str()
            }
            _ => sql.clone(),
        };
        if self.0.len() >= CAPACITY {
            self.0.clear();
        }
        self.0.insert(sql.as_str().into(), text.clone());
        Ok(text)
    }
}

/// The outer statement.
struct Select {
    /// Names for the inner columns, in brackets, if their own will not do.
    renamed: String,
    columns: String,
}

impl Select {
    fn around(&self, statement: &str) -> String {
        let Self { renamed, columns } = self;
        format!("WITH oriel_rows {renamed} AS ({statement}) SELECT {columns} FROM oriel_rows")
    }
}

fn select(columns: &[PgColumn], request: Request<'_>) -> Option<Select> {
    columns.iter().find_map(|it| cast(it.type_info()))?;
    let own: Vec<_> = columns.iter().map(|it| quote(it.name())).collect();
    let by_name = own.iter().collect::<HashSet<_>>().len() == own.len();
    // After a change of schema, the positions in a `*` would mean other columns.
    if !by_name && request.outline.has_star {
        return None;
    }
    let numbered: Vec<_> = (0..own.len()).map(|at| format!("c{at}")).collect();
    let (inner, renamed) = match by_name {
        true => (&own, String::new()),
        false => (&numbered, format!("({})", numbered.join(", "))),
    };
    let columns = (columns.iter().zip(inner).zip(&own)).map(|((column, inner), own)| {
        format!(
            "{inner}{} AS {own}",
            cast(column.type_info()).unwrap_or_default()
        )
    });
    Some(Select {
        renamed,
        columns: columns.collect::<Vec<_>>().join(", "),
    })
}

fn cast(ty: &PgTypeInfo) -> Option<&'static str> {
    match ty.kind() {
        PgTypeKind::Array(item) => cast(item).map(|_| "::text[]"),
        PgTypeKind::Domain(base) => cast(base),
        // The name has a schema before it where that is not on the search path.
        _ => (ty.name().rsplit('.').next())
            .filter(|name| TYPES.contains(name))
            .map(|_| "::text"),
    }
}

fn type_info(ty: SqlType) -> PgTypeInfo {
    match (ty, type_name(ty)) {
        (_, Cow::Borrowed(name)) => PgTypeInfo::with_name(name),
        (SqlType::Array(item), _) if let Cow::Borrowed(name) = type_name(*item) => {
            PgTypeInfo::array_of(name)
        }
        // A list of lists, which cannot be bound.
        _ => PgTypeInfo::with_name("unknown"),
    }
}
