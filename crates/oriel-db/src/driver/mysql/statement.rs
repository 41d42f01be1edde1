//! From a statement as Oriel spells it to one that the server takes.

use sqlx::{AssertSqlSafe, SqlSafeStr, SqlStr, mysql::MySqlArguments};

use super::value::{self, Arguments, PRECISION};
use crate::{Dialect, Error, ErrorKind, Result, Value, sql};

/// The collation that tells apart all that differs, by MariaDB's name and by MySQL's.
const EXACT: &str = "utf8mb4_nopad_bin";
const EXACT_ON_MYSQL: &str = "utf8mb4_0900_bin";

#[derive(Clone)]
pub(super) struct Statement {
    pub(super) sql: SqlStr,
    pub(super) values: MySqlArguments,
    /// No less than the size of the larger of its two messages to the server.
    pub(super) bytes: usize,
}

impl Statement {
    /// The server knows only `?`, so a value is sent once for each use of its `$n`.
    pub(super) fn new(sql: SqlStr, Arguments(bound): &Arguments) -> Result<Self> {
        let mut statement = Self {
            bytes: sql.as_str().len(),
            sql,
            values: MySqlArguments::default(),
        };
        if bound.is_empty() {
            return Ok(statement);
        }
        let given = statement.sql.as_str();
        let (mut text, mut copied) = (String::with_capacity(given.len()), 0);
        for (number, place) in sql::parameters(given, Dialect::MySql) {
            let value = &bound[number - 1];
            text += &given[copied..place.start];
            match value {
                // As text, it would be compared and added as a float.
                Value::Decimal(digits) => {
                    text += &format!("CAST(? AS DECIMAL({PRECISION}, {}))", value::scale(digits));
                }
                _ => text.push('?'),
            }
            copied = place.end;
            statement.bytes += value::bind(&mut statement.values, value).map_err(|cause| {
                let message = format!("cannot bind `${number}`: {cause}");
                Error::new(ErrorKind::InvalidValue, message)
            })?;
        }
        text += &given[copied..];
        statement.sql = AssertSqlSafe(text).into_sql_str();
        Ok(statement)
    }
}

/// Lets one file serve both servers, which share no name for the exact collation.
pub(super) fn for_mysql_itself(sql: SqlStr) -> SqlStr {
    let given = sql.as_str();
    if !given.contains(EXACT) {
        return sql;
    }
    let (mut text, mut copied) = (String::new(), 0);
    for word in sql::words(given, Dialect::MySql).filter(|word| *word == EXACT) {
        let start = word.as_ptr().addr() - given.as_ptr().addr();
        text.extend([&given[copied..start], EXACT_ON_MYSQL]);
        copied = start + word.len();
    }
    AssertSqlSafe(text + &given[copied..]).into_sql_str()
}

/// The table that an `INSERT` or `UPDATE` writes to, without its database.
pub(super) fn target(sql: &str) -> Option<&str> {
    let is = |word: &str, any: &[&str]| any.iter().any(|other| word.eq_ignore_ascii_case(other));
    let mut words = sql::words(sql, Dialect::MySql)
        .skip_while(|word| !is(word, &["INSERT", "REPLACE", "UPDATE"]))
        .skip(1)
        .skip_while(|word| is(word, &["LOW_PRIORITY", "HIGH_PRIORITY", "IGNORE", "INTO"]));
    let name = match (words.next()?, words.next()) {
        (_database, Some(".")) => words.next()?,
        (table, _) => table,
    };
    Some(name.trim_matches(['"', '`']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mysql_itself_gets_its_own_name_for_the_collation_but_text_stays() {
        let sql = "CREATE TABLE t (a TEXT DEFAULT 'utf8mb4_nopad_bin') COLLATE utf8mb4_nopad_bin;";
        assert_eq!(
            for_mysql_itself(SqlStr::from_static(sql)).as_str(),
            "CREATE TABLE t (a TEXT DEFAULT 'utf8mb4_nopad_bin') COLLATE utf8mb4_0900_bin;"
        );
    }

    #[test]
    fn the_table_that_is_written_to_is_found() {
        for sql in [
            "insert into books values (1)",
            "INSERT IGNORE shop.`books`(a) SELECT 1",
            "/* UPDATE x */ UPDATE \"books\" SET a = 1",
        ] {
            assert_eq!(target(sql), Some("books"), "{sql}");
        }
    }
}
