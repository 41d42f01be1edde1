//! SQL text. sqlx has the same types, but an application's queries should outlive its versions.

use sqlx::{SqlSafeStr, SqlStr};

/// The text of a statement: a literal, or an [`AssertSqlSafe`].
#[diagnostic::on_unimplemented(
    message = "SQL must be a string literal, not `{Self}`",
    note = "bind values to `$1`, `$2`, …; wrap SQL that you build yourself in `AssertSqlSafe`"
)]
pub trait Sql: Sealed {}

/// SQL built at run time, by code that vouches that no user's text is in it.
#[derive(Clone, Debug)]
pub struct AssertSqlSafe<T>(pub T);

pub trait Sealed {
    fn into_text(self) -> SqlStr;
}

impl Sql for &'static str {}

impl Sealed for &'static str {
    fn into_text(self) -> SqlStr {
        self.into_sql_str()
    }
}

impl<T: Into<String>> Sql for AssertSqlSafe<T> {}

impl<T: Into<String>> Sealed for AssertSqlSafe<T> {
    fn into_text(self) -> SqlStr {
        sqlx::AssertSqlSafe(self.0.into()).into_sql_str()
    }
}
