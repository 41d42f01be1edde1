//! Just enough reading of SQL to count parameters and to tell reads from writes.

use crate::{Dialect, Error, ErrorKind, Result};

/// Whether a statement may change the database.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
}

/// Checks that `sql` is one statement that takes `bound` parameters.
pub(crate) fn check_statement(sql: &str, dialect: Dialect, bound: usize) -> Result<Access> {
    let outline = Outline::of(sql, dialect)?;
    if outline.several {
        return Err(usage("a query is one statement; `Db::script` runs several"));
    }
    outline.expect_parameters(bound)?;
    Ok(outline.access)
}

/// Checks that `sql` leaves transactions alone.
pub(crate) fn check_script(sql: &str, dialect: Dialect) -> Result<()> {
    Outline::of(sql, dialect).map(drop)
}

/// Whether `sql` holds only comments and white space.
pub(crate) fn is_blank(sql: &str, dialect: Dialect) -> bool {
    Tokens { rest: sql, dialect }.all(|token| token == ";")
}

/// Quotes the name of a table or column.
pub(crate) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

fn usage(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Usage, message)
}

struct Outline {
    parameters: usize,
    access: Access,
    several: bool,
}

impl Outline {
    fn of(sql: &str, dialect: Dialect) -> Result<Self> {
        let mut outline = Self {
            parameters: 0,
            access: Access::Read,
            several: false,
        };
        let (mut first, mut previous) = ("", ";");
        // The body of a trigger or function holds semicolons of its own, up to its `END`.
        let mut in_body = false;
        for token in (Tokens { rest: sql, dialect }) {
            let is = |words: &[&str]| words.iter().any(|word| token.eq_ignore_ascii_case(word));
            if previous == ";" && in_body {
                in_body = !is(&["END"]);
            } else if previous == ";" && token != ";" {
                if is(&[
                    "BEGIN",
                    "START",
                    "COMMIT",
                    "END",
                    "ROLLBACK",
                    "ABORT",
                    "SAVEPOINT",
                    "RELEASE",
                ]) {
                    return Err(usage(format!(
                        "`{token}` is not allowed here: transactions are begun and ended by \
                         `Db::transaction`, and migrations already run in one"
                    )));
                }
                if !is(&["SELECT", "WITH", "VALUES"]) {
                    outline.access = Access::Write;
                }
                outline.several |= !first.is_empty();
                first = token;
            } else if is(&["INTO", "UPDATE", "DELETE"]) {
                outline.access = Access::Write;
            } else if is(&["BEGIN"]) {
                in_body = first.eq_ignore_ascii_case("CREATE");
            }
            if let Some(Ok(number @ 1..)) = token.strip_prefix('$').map(str::parse::<usize>) {
                outline.parameters = outline.parameters.max(number);
            } else if dialect == Dialect::Sqlite && token.starts_with(['?', '$', ':', '@']) {
                return Err(usage(format!(
                    "unexpected `{token}`; parameters are `$1`, `$2`, …"
                )));
            }
            previous = token;
        }
        Ok(outline)
    }

    fn expect_parameters(&self, bound: usize) -> Result<()> {
        match self.parameters {
            wanted if wanted == bound => Ok(()),
            wanted => Err(usage(format!(
                "wrong number of parameters: {wanted} in the SQL (`$1`, `$2`, …), {bound} bound"
            ))),
        }
    }
}

/// Words, parameters, quoted runs and single marks, without comments and white space.
struct Tokens<'a> {
    rest: &'a str,
    dialect: Dialect,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        loop {
            let text = self.rest.trim_ascii_start();
            let (token, rest) = text.split_at(self.token_length(text)?);
            self.rest = rest;
            if !token.starts_with("--") && !token.starts_with("/*") {
                return Some(token);
            }
        }
    }
}

impl Tokens<'_> {
    fn token_length(&self, text: &str) -> Option<usize> {
        let postgres = self.dialect == Dialect::Postgres;
        let through = |from: usize, end: &str| {
            text[from..]
                .find(end)
                .map_or(text.len(), |at| from + at + end.len())
        };
        let word_end = |from: usize, dollars: bool| {
            let in_word = |b: &u8| is_word(*b) || (dollars && *b == b'$');
            from + text.bytes().skip(from).take_while(in_word).count()
        };
        Some(match text.as_bytes() {
            [] => return None,
            [b'-', b'-', ..] => through(2, "\n"),
            [b'/', b'*', ..] if postgres => nested_comment_length(text),
            [b'/', b'*', ..] => through(2, "*/"),
            [b'e' | b'E', b'\'', ..] if postgres => escape_string_length(text),
            [b'\'' | b'"', ..] => through(1, &text[..1]),
            [b'`', ..] if !postgres => through(1, "`"),
            [b'[', ..] if !postgres => through(1, "]"),
            [b'$', next, ..] if postgres && !next.is_ascii_digit() => match word_end(1, false) {
                end if text[end..].starts_with('$') => through(end + 1, &text[..=end]),
                end => end,
            },
            [b'$', ..] => word_end(1, false),
            [first, ..] if is_word(*first) => word_end(0, true),
            _ => 1,
        })
    }
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn nested_comment_length(text: &str) -> usize {
    let (mut at, mut depth) = (2, 1_usize);
    while depth > 0 {
        match &text.as_bytes()[at..] {
            [] => break,
            [b'/', b'*', ..] => (at, depth) = (at + 2, depth + 1),
            [b'*', b'/', ..] => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    at
}

fn escape_string_length(text: &str) -> usize {
    let mut at = 2;
    loop {
        match &text.as_bytes()[at..] {
            [] => return at,
            [b'\\', _, ..] | [b'\'', b'\'', ..] => at += 2,
            [b'\'', ..] => return at + 1,
            _ => at += 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Dialect::{Postgres, Sqlite};

    #[test]
    fn quoted_text_and_comments_hold_no_parameters() {
        for (dialect, sql) in [
            (
                Sqlite,
                "SELECT '$2 ?', 'it''s $3', \"$4\", [$5], `$6`, $1 -- $7",
            ),
            (Sqlite, "SELECT /* /* $2 */ $1, a$2;"),
            (
                Postgres,
                "SELECT /* /* */ $2 */ $$ $3 $$, $é$ $$ $4 $é$, E'\\' $5', a[$1] ? 'k'",
            ),
        ] {
            assert_eq!(
                check_statement(sql, dialect, 1).unwrap(),
                Access::Read,
                "{sql}"
            );
        }
    }

    #[test]
    fn writes_are_found_behind_a_read() {
        for sql in [
            "WITH gone AS (DELETE FROM t RETURNING *) SELECT * FROM gone",
            "with a as (select 1) insert into t select * from a",
            "/* SELECT */ DROP TABLE t",
        ] {
            assert_eq!(
                check_statement(sql, Postgres, 0).unwrap(),
                Access::Write,
                "{sql}"
            );
        }
    }

    #[test]
    fn a_trigger_is_one_statement() {
        let sql = "CREATE TRIGGER a AFTER INSERT ON t BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; END;";
        assert!(check_statement(sql, Sqlite, 0).is_ok());
        assert!(check_script(&format!("{sql} COMMIT"), Sqlite).is_err());
    }

    #[test]
    fn any_text_is_split_into_tokens_in_order() {
        let pieces = [
            "'", "\"", "$", "1", "é", "E'", "\\", "/*", "*/", "--", "\n", ";", "[", "a",
        ];
        let mut rng = fastrand::Rng::with_seed(1);
        for dialect in [Sqlite, Postgres].repeat(2000) {
            let sql: String = (0..rng.usize(..10))
                .map(|_| rng.choice(pieces).unwrap())
                .collect();
            let mut rest = sql.as_str();
            for token in (Tokens {
                rest: &sql,
                dialect,
            }) {
                assert!(!token.is_empty(), "{sql}");
                rest = rest.split_once(token).unwrap().1;
            }
        }
    }
}
