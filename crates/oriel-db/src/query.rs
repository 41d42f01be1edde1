use std::fmt;

use futures_util::{FutureExt, future::BoxFuture};
use sqlx::{AssertSqlSafe, SqlSafeStr, SqlStr};

use crate::{
    BoxError, Db, Error, ErrorKind, FromRow, Mode, Result, Row, SqlType, ToSql, Value,
    driver::{Answer, Arguments, Request},
    rows::{Rows, Sink},
    sql::{self, Access},
    turn::Turn,
};

/// A statement and its parameters, made by [`Db::query`].
#[must_use = "a query does nothing until `all`, `one`, `optional`, `stream` or `execute` is awaited"]
pub struct Query<'a> {
    db: &'a Db,
    sql: SqlStr,
    arguments: Result<Arguments>,
    bound: usize,
    passes_over_duplicate: bool,
}

/// What a statement is sent for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    /// At most this many rows.
    Rows(usize),
    /// The key of the row that it inserts.
    Id,
}

impl<'a> Query<'a> {
    pub(crate) fn new(db: &'a Db, sql: SqlStr) -> Self {
        Self {
            db,
            sql,
            arguments: Ok(Arguments::new(&db.pool.target)),
            bound: 0,
            passes_over_duplicate: false,
        }
    }

    /// Binds the next parameter: `$1` first, then `$2`, and so on.
    pub fn bind<T: ToSql>(self, value: T) -> Self {
        self.bind_value(value.to_sql(), T::TYPE)
    }

    pub(crate) fn bind_value(mut self, value: Result<Value<'_>, BoxError>, ty: SqlType) -> Self {
        self.bound += 1;
        if let Ok(arguments) = &mut self.arguments
            && let Err(cause) = value.and_then(|value| arguments.push(value, ty))
        {
            let message = format!("cannot bind `${}`: {cause}", self.bound);
            self.arguments = Err(Error::new(ErrorKind::InvalidValue, message));
        }
        self
    }

    /// Makes an `INSERT … VALUES` of one row do nothing if a unique key refuses the row. Then
    /// [`execute`](Self::execute) returns 0, and a transaction goes on.
    pub fn unless_duplicate(mut self) -> Self {
        self.passes_over_duplicate = true;
        self
    }

    /// Runs an `INSERT … VALUES` of one row, and returns the `id` that the database generated for
    /// it. Unlike `RETURNING id`, this works on every database.
    ///
    /// A row that was [passed over](Self::unless_duplicate) gives [`ErrorKind::NotFound`].
    pub async fn inserted_id(self) -> Result<i64> {
        let sql = self.sql.clone();
        let answer = self.send_for(Wanted::Id).await?;
        let (kind, message) = match (answer.rows.first(), answer.generated_key) {
            (Some(row), _) => return decode(row, &sql),
            (None, Some(key)) => match key.try_into() {
                Ok(key) => return Ok(key),
                Err(_) => (ErrorKind::Decode, "the generated key does not fit in `i64`"),
            },
            (None, None) if answer.affected == 0 => (ErrorKind::NotFound, "no row was inserted"),
            (None, None) => (ErrorKind::Usage, "the table has no `AUTO_INCREMENT` column"),
        };
        Err(Error::new(kind, message).in_statement(sql.as_str()))
    }

    /// Returns every row.
    pub async fn all<T: FromRow>(self) -> Result<Vec<T>> {
        let sql = self.sql.clone();
        let rows = self.send(usize::MAX).await?.rows;
        let mut values = Vec::with_capacity(rows.len());
        for row in rows {
            values.push(decode(&row, &sql)?);
        }
        Ok(values)
    }

    /// Yields the rows one by one, in little memory however many there are.
    ///
    /// It starts when it is first asked for a row, and holds a connection until it ends or is
    /// dropped. Inside a block, read it to its end before the block's next statement.
    pub fn stream<T: FromRow>(self) -> Rows<T> {
        let Self {
            db,
            sql,
            arguments,
            bound,
            passes_over_duplicate,
        } = self;
        let db = Db {
            scope: db.current_scope(),
            ..db.clone()
        };
        Rows::new(sql.clone(), move |sink| {
            async move {
                let _place = match db.current_scope() {
                    Some(_) => None,
                    None => Some(db.pool.place_for_stream().await?),
                };
                let query = Query {
                    db: &db,
                    sql,
                    arguments,
                    bound,
                    passes_over_duplicate,
                };
                query
                    .send_in_mode(Wanted::Rows(usize::MAX), Some(&sink))
                    .await
                    .map(drop)
            }
            .boxed()
        })
    }

    /// Returns the first row, if there is one.
    pub async fn optional<T: FromRow>(self) -> Result<Option<T>> {
        let sql = self.sql.clone();
        self.send(1)
            .await?
            .rows
            .first()
            .map(|row| decode(row, &sql))
            .transpose()
    }

    /// Returns the first row, or fails with [`ErrorKind::NotFound`].
    pub async fn one<T: FromRow>(self) -> Result<T> {
        let sql = self.sql.clone();
        let missing = || Error::new(ErrorKind::NotFound, "no row found").in_statement(sql.as_str());
        self.optional().await?.ok_or_else(missing)
    }

    /// Returns how many rows were inserted, updated or deleted.
    pub async fn execute(self) -> Result<u64> {
        Ok(self.send(0).await?.affected)
    }

    pub(crate) fn send(self, keep: usize) -> BoxFuture<'a, Result<Answer>> {
        self.send_for(Wanted::Rows(keep))
    }

    /// Boxed to keep it out of every caller's future.
    fn send_for(self, wanted: Wanted) -> BoxFuture<'a, Result<Answer>> {
        async move {
            let sql = self.sql.clone();
            self.send_in_mode(wanted, None)
                .await
                .map_err(|error| error.in_statement(sql.as_str()))
        }
        .boxed()
    }

    /// The statement, with the clauses by which this database does what was asked.
    fn full_sql(&self, wanted: Wanted) -> Result<SqlStr> {
        if !self.passes_over_duplicate && wanted != Wanted::Id {
            return Ok(self.sql.clone());
        }
        let dialect = self.db.dialect();
        let phrases = dialect.engine().phrases();
        let clauses = [
            self.passes_over_duplicate
                .then_some(phrases.unless_duplicate),
            (wanted == Wanted::Id).then_some(phrases.returning_id),
        ];
        let clauses = clauses.map(Option::unwrap_or_default).join(" ");
        let sql = sql::extend_insert(self.sql.as_str(), dialect, &clauses)?;
        Ok(AssertSqlSafe(sql).into_sql_str())
    }

    async fn send_in_mode(self, wanted: Wanted, sink: Option<&Sink>) -> Result<Answer> {
        let sql = self.full_sql(wanted)?;
        let keep = match wanted {
            Wanted::Rows(count) => count,
            Wanted::Id => 1,
        };
        let Self {
            db,
            arguments,
            bound,
            passes_over_duplicate,
            ..
        } = self;
        let mut arguments = arguments?;
        let outline = sql::check_statement(sql.as_str(), db.dialect(), bound)?;
        if outline.commits_itself {
            outline.check_place(db.in_transaction())?;
        }
        let access = outline.access;
        let repeatable =
            db.mode == Mode::Fixup && access == Access::Read && db.current_scope().is_none();
        let mut spare = repeatable.then(|| arguments.clone());
        loop {
            let (turn, mut lease) = Turn::take(db, access).await?;
            let request = Request {
                sql: &sql,
                outline: &outline,
                keep,
                sink,
                in_transaction: turn.in_transaction(),
                passes_over_duplicate,
            };
            let result = lease.connection().query(request, arguments).await;
            match (turn.finish(lease, access, result), spare.take()) {
                (Err(error), Some(spare))
                    if error.is_connection_lost() && !request.has_delivered() =>
                {
                    arguments = spare
                }
                (result, _) => return result,
            }
        }
    }
}

fn decode<T: FromRow>(row: &Row, sql: &SqlStr) -> Result<T> {
    T::from_row(row).map_err(|error| error.in_statement(sql.as_str()))
}

impl fmt::Debug for Query<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Query")
            .field("sql", &self.sql.as_str())
            .finish_non_exhaustive()
    }
}
