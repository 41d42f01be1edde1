//! Lets text be bound where PostgreSQL expects another type, as it does a quoted literal.
//!
//! sqlx sends every parameter in binary and with a type, and `text` is not converted to an enum
//! or a number unasked. So the server is asked once what it expects in each place where text is
//! bound, and casts are written into the statement. The same goes for an array, since a list of
//! `int8` has no operator in common with one of `int4`.

use std::{collections::HashMap, ops::Range, sync::Arc};

use sqlx::{AssertSqlSafe, Executor as _, PgConnection, Row as _, SqlSafeStr, SqlStr};
use uuid::Uuid;

use super::{
    failure,
    value::{is_citext, type_name},
};
use crate::{
    Dialect, Error, Result, SqlType,
    driver::Request,
    sql::{self, Subject},
};

/// How many statements a connection remembers.
const CAPACITY: usize = 1000;
/// How often the server is asked about one statement.
const QUESTIONS: usize = 32;

/// The text to send for each statement, and the types that it is for.
#[derive(Default)]
pub(super) struct Casts(HashMap<String, (Vec<SqlType>, SqlStr)>);

/// Where a parameter stands in the statement.
type Place = Range<usize>;

impl Casts {
    pub(super) async fn apply(
        &mut self,
        connection: &mut PgConnection,
        request: Request<'_>,
        types: &[SqlType],
    ) -> Result<SqlStr> {
        let sql = request.sql.as_str();
        if types.is_empty() {
            return Ok(request.sql.clone());
        }
        if let Some((known, text)) = self.0.get(sql)
            && known == types
        {
            return Ok(text.clone());
        }
        let names: Vec<_> = types.iter().copied().map(type_name).collect();
        let declared = names.join(", ");
        let mut inquiry = Inquiry {
            connection,
            request,
            types,
            declared: &declared,
        };
        let casts = Box::pin(inquiry.casts()).await?;
        let cast =
            |(place, ty): (Place, String)| (place.clone(), format!("({}::{ty})", &sql[place]));
        // sqlx knows a prepared statement by its text, and would pass it the bytes of a float as
        // those of the integer that it was first given.
        let text = format!(
            "{}\n/* {declared} */",
            replace(sql, casts.into_iter().map(cast))
        );
        let text = AssertSqlSafe(Arc::<str>::from(text)).into_sql_str();
        if self.0.len() >= CAPACITY {
            self.0.clear();
        }
        self.0.insert(sql.into(), (types.into(), text.clone()));
        Ok(text)
    }

    /// Forgets a statement that did not fit the schema. Returns whether other casts might.
    pub(super) fn forget_after(&mut self, sql: &SqlStr, error: &Error) -> bool {
        let code = error.code().unwrap_or_default();
        code.starts_with("42")
            && self.0.remove(sql.as_str()).is_some()
            // A mismatch of types, no operator for them, or a type that has gone.
            && matches!(code, "42804" | "42883" | "42704")
    }
}

struct Inquiry<'a> {
    connection: &'a mut PgConnection,
    request: Request<'a>,
    types: &'a [SqlType],
    declared: &'a str,
}

impl Inquiry<'_> {
    async fn casts(&mut self) -> Result<Vec<(Place, String)>> {
        if self.request.outline.subject != Subject::Rows {
            return Ok(Vec::new());
        }
        let places =
            sql::parameters(self.request.sql.as_str(), Dialect::Postgres).filter(|(number, _)| {
                matches!(
                    self.types.get(number - 1),
                    Some(SqlType::Text | SqlType::Array(_))
                )
            });
        let places = places.map(|(_, place)| place).collect();
        let mut casts = self.expected_types(places).await?;
        casts.retain(|(_, ty)| !matches!(&**ty, "text" | "character varying" | "bpchar" | "name"));
        // What accepts text as it is keeps its meaning: `tags || $1` appends one element. Only
        // `citext` would quietly be compared as plain text.
        if casts.iter().any(|(_, ty)| !is_citext(ty)) && self.ask(&[]).await?.is_ok() {
            casts.retain(|(_, ty)| is_citext(ty));
        }
        Ok(casts)
    }

    /// Leaves out the places that have no one type, such as that in `$1 IS NULL`.
    async fn expected_types(&mut self, mut places: Vec<Place>) -> Result<Vec<(Place, String)>> {
        let (mut suspects, mut suspect) = (places.clone(), None);
        for _ in 0..QUESTIONS {
            let mut asked = places.clone();
            asked.retain(|place| Some(place) != suspect.as_ref());
            if asked.is_empty() {
                break;
            }
            let refusal = match self.ask(&asked).await? {
                Ok(types) => return Ok(asked.into_iter().zip(types).collect()),
                Err(refusal) => refusal,
            };
            let named = named_parameter(&refusal)
                .and_then(|number| asked.get(number.checked_sub(self.types.len() + 1)?));
            match (refusal.code(), named) {
                (Some("42P18"), Some(named)) => places.retain(|place| place != named),
                // A function that takes any type, or several. The message does not say where.
                (Some("42804" | "42725"), _) if !suspects.is_empty() => suspect = suspects.pop(),
                _ => break,
            }
        }
        Ok(Vec::new())
    }

    /// The types that the server gives to these places if each holds a new, untyped parameter,
    /// or its refusal of such a statement. One round trip, which leaves nothing behind.
    async fn ask(&mut self, places: &[Place]) -> Result<Result<Vec<String>>> {
        let Request {
            sql,
            outline,
            in_transaction,
            ..
        } = self.request;
        let (declared, count) = (self.declared, self.types.len());
        let untyped =
            (places.iter().cloned()).zip((count + 1..).map(|number| format!("${number}")));
        let statement = replace(&sql.as_str()[..outline.length], untyped);
        let name = format!("oriel_{}", Uuid::new_v4().simple());
        // A domain is traced to its base: a cast to one would cut long text short.
        let mut script = format!(
            "PREPARE {name} ({declared}) AS {statement};
             WITH RECURSIVE expected (id, n) AS (
                 SELECT id::oid, n
                 FROM pg_prepared_statements, unnest(parameter_types) WITH ORDINALITY p (id, n)
                 WHERE name = '{name}' AND n > {count}
                 UNION ALL
                 SELECT typbasetype, n FROM expected JOIN pg_type ON oid = id WHERE typtype = 'd')
             SELECT format_type(id, -1) FROM expected JOIN pg_type ON oid = id
             WHERE typtype <> 'd' ORDER BY n;
             DEALLOCATE {name}"
        );
        if in_transaction {
            script.insert_str(0, "SAVEPOINT oriel_types; ");
            script.push_str("; RELEASE oriel_types");
        }
        let rows = self.connection.fetch_all(AssertSqlSafe(script)).await;
        let types = rows.and_then(|rows| rows.iter().map(|row| row.try_get(0)).collect());
        match types.map_err(failure) {
            Ok(types) => Ok(Ok(types)),
            // Only a fault in the statement is an answer. A timeout would come a second time.
            Err(error)
                if error
                    .code()
                    .is_some_and(|code| code.starts_with("42") || code == "0A000") =>
            {
                if in_transaction {
                    let undo = "ROLLBACK TO oriel_types; RELEASE oriel_types";
                    self.connection.execute(undo).await.map_err(failure)?;
                }
                Ok(Err(error))
            }
            Err(error) => Err(error),
        }
    }
}

/// The `$3` of "could not determine data type of parameter $3", in any language.
fn named_parameter(error: &Error) -> Option<usize> {
    let message = error.to_string();
    let mut numbers = message
        .split_once('$')?
        .1
        .split(|c: char| !c.is_ascii_digit());
    numbers.next()?.parse().ok()
}

fn replace(sql: &str, edits: impl Iterator<Item = (Place, String)>) -> String {
    let (mut text, mut copied) = (String::new(), 0);
    for (place, new) in edits {
        text.extend([&sql[copied..place.start], &new]);
        copied = place.end;
    }
    text + &sql[copied..]
}
