//! Just enough reading of SQL to count parameters and to tell reads from writes.

mod effects;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::Range;

use tokens::{Token, Tokens};

use crate::{Dialect, Error, ErrorKind, Result};

/// Whether a statement may change the database.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Access {
    #[default]
    Read,
    Write,
}

/// What a statement is about, by its first word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Subject {
    /// A query, or a change to rows.
    Rows,
    /// `CREATE`, `ALTER` or `DROP`.
    Schema,
    #[default]
    Other,
}

/// What a driver needs to know of a statement.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Outline {
    pub(crate) access: Access,
    pub(crate) subject: Subject,
    /// Its result has a `*`, so the columns depend on the schema.
    pub(crate) has_star: bool,
    pub(crate) has_returning: bool,
    /// The database would commit the transaction around it, as MySQL does for a change of schema.
    pub(crate) commits_itself: bool,
    /// Its length without what trails it: semicolons and comments.
    pub(crate) length: usize,
    parameters: usize,
    statements: usize,
}

/// Checks that `sql` is one statement that takes `bound` parameters.
pub(crate) fn check_statement(sql: &str, dialect: Dialect, bound: usize) -> Result<Outline> {
    let outline = Outline::of(sql, dialect)?;
    if outline.statements > 1 {
        return Err(usage("a query is one statement; `Db::script` runs several"));
    }
    match outline.parameters {
        wanted if wanted == bound => Ok(outline),
        wanted => Err(usage(format!(
            "wrong number of parameters: {wanted} in the SQL (`$1`, `$2`, …), {bound} bound"
        ))),
    }
}

/// Checks that `sql` leaves transactions alone.
pub(crate) fn check_script(sql: &str, dialect: Dialect) -> Result<Outline> {
    Outline::of(sql, dialect)
}

/// Adds a clause to an `INSERT` of one row, before any semicolon or comment that trails it.
pub(crate) fn extend_insert(sql: &str, dialect: Dialect, clause: &str) -> Result<String> {
    let (mut end, mut has_values) = (0, false);
    for token in Tokens::new(sql, dialect) {
        let is_more = token.is(&[",", "SELECT", "ON", "RETURNING"]) && token.depth == 0;
        if is_more || (token.starts_statement && !token.is(&["INSERT"])) {
            has_values = false;
            break;
        }
        has_values |= token.is(&["VALUES"]);
        end = token.end();
    }
    match has_values {
        true => Ok(format!("{} {clause}", &sql[..end])),
        false => Err(usage(
            "`unless_duplicate` and `inserted_id` need an `INSERT … VALUES` of one row, with no \
             clause after it",
        )),
    }
}

/// Whether `sql` holds only comments and white space.
pub(crate) fn is_blank(sql: &str, dialect: Dialect) -> bool {
    Tokens::new(sql, dialect).next().is_none()
}

/// The statements of a script, without what lies between them.
pub(crate) fn statements(sql: &str, dialect: Dialect) -> Vec<&str> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for token in Tokens::new(sql, dialect) {
        match spans.last_mut() {
            Some(span) if !token.starts_statement => span.end = token.end(),
            _ => spans.push(token.at..token.end()),
        }
    }
    spans.into_iter().map(|span| &sql[span]).collect()
}

/// Each use of a parameter: its number, and where it stands.
pub(crate) fn parameters(
    sql: &str,
    dialect: Dialect,
) -> impl Iterator<Item = (usize, Range<usize>)> {
    Tokens::new(sql, dialect).filter_map(|token| Some((token.parameter()?, token.at..token.end())))
}

/// The words, quoted runs and marks of `sql`.
pub(crate) fn words(sql: &str, dialect: Dialect) -> impl Iterator<Item = &str> {
    Tokens::new(sql, dialect).map(|token| token.text)
}

/// Quotes the name of a table or column.
pub(crate) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// What starts the parameters that the database itself would take.
fn foreign_parameters(dialect: Dialect) -> &'static [char] {
    match dialect {
        Dialect::Sqlite => &['?', '$', ':', '@'],
        Dialect::Postgres => &[],
        Dialect::MySql => &['?', '$'],
    }
}

fn usage(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Usage, message)
}

impl Outline {
    /// Refuses what would end the transaction that it is sent in.
    pub(crate) fn check_place(&self, in_transaction: bool) -> Result<()> {
        if self.commits_itself && in_transaction {
            return Err(usage(
                "MySQL would commit the transaction around a statement such as `CREATE`, `ALTER`, \
                 `DROP` or `TRUNCATE`; run it outside the transaction",
            ));
        }
        Ok(())
    }

    fn of(sql: &str, dialect: Dialect) -> Result<Self> {
        let mut outline = Self::default();
        let (mut earlier, mut previous) = (Token::default(), Token::default());
        // A `*` inside brackets shapes the result only if no list of columns stands outside.
        let (mut inner_star, mut outer_list) = (false, false);
        for token in Tokens::new(sql, dialect) {
            if token.starts_statement {
                outline.start(token)?;
            } else if token.is(&["INTO", "UPDATE", "DELETE"])
                || (token.text == "(" && effects::may_have(earlier, previous, dialect))
            {
                outline.access = Access::Write;
            }
            outline.has_returning |= token.depth == 0 && token.is(&["RETURNING"]);
            outline.commits_itself |=
                dialect == Dialect::MySql && effects::commits_on_mysql(previous, token);
            if (previous.text == "*" && token.is(&[",", "FROM"]))
                || (token.text == "*" && previous.is(&[",", ".", "RETURNING"]))
            {
                outline.has_star |= token.depth == 0;
                inner_star = true;
            }
            outer_list |= token.depth == 0 && token.is(&["SELECT", "RETURNING"]);
            if let Some(number) = token.parameter() {
                outline.parameters = outline.parameters.max(number);
            } else if token.text.starts_with(foreign_parameters(dialect)) {
                return Err(usage(format!(
                    "unexpected `{}`; parameters are `$1`, `$2`, …",
                    token.text
                )));
            }
            (earlier, previous) = (previous, token);
        }
        outline.has_star |= inner_star && !outer_list;
        outline.has_star &= outline.subject == Subject::Rows;
        outline.length = previous.end();
        Ok(outline)
    }

    fn start(&mut self, first: Token<'_>) -> Result<()> {
        self.statements += 1;
        self.has_star |= first.is(&["TABLE"]);
        if first.is(&["SELECT", "WITH", "VALUES", "TABLE", "("]) {
            self.subject = Subject::Rows;
            return Ok(());
        }
        self.access = Access::Write;
        self.subject = if first.is(&["INSERT", "UPDATE", "DELETE", "MERGE", "REPLACE"]) {
            Subject::Rows
        } else if first.is(&["CREATE", "ALTER", "DROP"]) {
            Subject::Schema
        } else if first.is(&["BEGIN", "START", "COMMIT", "END"])
            || first.is(&["ROLLBACK", "ABORT", "SAVEPOINT", "RELEASE"])
        {
            return Err(usage(format!(
                "`{}` is not allowed here: transactions are begun and ended by \
                 `Db::transaction`, and migrations already run in one",
                first.text
            )));
        } else {
            Subject::Other
        };
        Ok(())
    }
}
