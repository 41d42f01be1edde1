use std::fmt;
use std::time::Duration;

use oriel_db::{AssertSqlSafe, BoxError, Db, FromSql, Query, ToSql, Value};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

type Binding = Box<dyn for<'a> Fn(Query<'a>) -> Query<'a> + Send + Sync>;

/// Whom a [`Mailing`](crate::Mailing) goes to, and how fast.
#[must_use]
pub struct Recipients {
    sql: &'static str,
    bindings: Vec<Binding>,
    /// The time from one message to the next.
    pub(super) interval: Duration,
}

impl Recipients {
    /// The rows of a `SELECT`, which needs no `ORDER BY`.
    pub fn new(sql: &'static str) -> Self {
        Self {
            sql,
            bindings: Vec::new(),
            interval: Duration::ZERO,
        }
    }

    /// Binds the next parameter: `$1` first, then `$2`, and so on.
    pub fn bind(mut self, value: impl ToSql + Send + Sync + 'static) -> Self {
        self.bindings
            .push(Box::new(move |query| query.bind(&value)));
        self
    }

    /// Sends no more than `count` messages, or else one, in each `period`, evenly spaced.
    pub fn rate(self, count: u32, period: Duration) -> Self {
        Self {
            interval: period / count.max(1),
            ..self
        }
    }

    /// The first `limit` rows of a range, in the order of their keys.
    pub(super) fn query<'a>(
        &self,
        db: &'a Db,
        key: &str,
        range: &Range,
        limit: usize,
    ) -> Query<'a> {
        let bounds = [(">", &range.after), ("<=", &range.until)];
        let bounds = || {
            bounds
                .iter()
                .filter_map(|(sign, bound)| Some((sign, bound.as_ref()?)))
        };
        let conditions = (bounds().zip(self.bindings.len() + 1..))
            .map(|((sign, _), number)| format!(" AND recipients.{key} {sign} ${number}"));
        let sql = format!(
            "SELECT * FROM ({}\n) AS recipients WHERE TRUE{} ORDER BY recipients.{key} LIMIT {limit}",
            self.sql.trim().trim_end_matches(';'),
            conditions.collect::<String>()
        );
        let query = db.query(AssertSqlSafe(sql));
        let query = self.bindings.iter().fold(query, |query, bind| bind(query));
        bounds().fold(query, |query, (_, bound)| match bound {
            Key::Integer(number) => query.bind(number),
            Key::Text(text) => query.bind(text),
            Key::Uuid(uuid) => query.bind(uuid),
        })
    }
}

impl fmt::Debug for Recipients {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Recipients").field(&self.sql).finish()
    }
}

/// The rows after one key, up to and with another. Either end may be open.
#[derive(Clone)]
pub(super) struct Range {
    pub(super) after: Option<Key>,
    pub(super) until: Option<Key>,
}

/// A row's key. It is stored as JSON that names its type.
#[derive(Clone, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Key {
    Integer(i64),
    Text(String),
    Uuid(Uuid),
}

impl FromSql for Key {
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        match value {
            Value::Integer(number) => Ok(Self::Integer(number)),
            Value::Text(text) => Ok(Self::Text(text.into_owned())),
            Value::Uuid(uuid) => Ok(Self::Uuid(uuid)),
            _ => {
                Err("a mailing's key must be a whole number, text or a UUID, and never null".into())
            }
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(f),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::Uuid(uuid) => uuid.fmt(f),
        }
    }
}
