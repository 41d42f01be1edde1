//! Asks the database for a statement's plan, which it cannot make of a faulty one.

use crate::{AssertSqlSafe, Db, Dialect, Error, ErrorKind, Result, sql};

/// The first words of statements that have no plan. Any other word is a query's, or a mistake.
const UNPLANNED: &str = "ALTER ANALYZE ATTACH CALL CHECKPOINT CLOSE CLUSTER COMMENT COPY CREATE \
    DEALLOCATE DECLARE DESCRIBE DETACH DISCARD DO DROP EXECUTE EXPLAIN FETCH FLUSH GRANT KILL LISTEN \
    LOAD LOCK MOVE NOTIFY OPTIMIZE PRAGMA PREPARE REASSIGN REFRESH REINDEX RENAME RESET REVOKE SET \
    SHOW TRUNCATE UNLISTEN UNLOCK USE VACUUM";

pub(super) enum Verdict {
    Sound,
    Fault(String),
    Unseen(&'static str),
}

/// `bound` is the number of values that the code binds, if that is known.
pub(super) async fn judge(db: &Db, text: &str, bound: Option<usize>) -> Result<Verdict> {
    let dialect = db.dialect();
    let wanted = sql::parameters(text, dialect)
        .map(|(number, _)| number)
        .max()
        .unwrap_or(0);
    let first = sql::words(text, dialect).next().unwrap_or_default();
    if text.contains("/* unchecked */") {
        return Ok(Verdict::Unseen("it says `/* unchecked */`"));
    } else if let Err(error) = sql::check_statement(text, dialect, bound.unwrap_or(wanted)) {
        return Ok(Verdict::Fault(error.to_string()));
    } else if wanted > usize::from(u16::MAX) {
        return Ok(Verdict::Fault(format!(
            "no database has a parameter `${wanted}`"
        )));
    } else if (UNPLANNED.split(' ')).any(|word| word.eq_ignore_ascii_case(first)) {
        return Ok(Verdict::Unseen(
            "such a statement cannot be tried without running it",
        ));
    }
    let (statement, values) = match dialect {
        // Like a parameter, a null takes its type from its place; unlike one, it may go without.
        Dialect::Postgres => (with_constants(text, dialect, "NULL"), 0),
        // Its `LIMIT` takes no null.
        Dialect::MySql => (with_constants(text, dialect, "1"), 0),
        Dialect::Sqlite => (text.to_owned(), wanted),
    };
    let explain = format!("EXPLAIN {statement}");
    let query = (0..values).fold(db.query(AssertSqlSafe(&*explain)), |query, _| query.bind(1));
    match query.execute().await {
        Ok(_) => Ok(Verdict::Sound),
        Err(error) if error.kind() == ErrorKind::Unavailable => Err(error),
        Err(error) if wanted > 0 && is_for_lack_of_types(&error) => Ok(Verdict::Unseen(
            "its meaning depends on the types of the bound values",
        )),
        Err(error) => {
            let message = error.to_string();
            let cause = message.split(", in `EXPLAIN").next().unwrap_or_default();
            let located = Error::new(error.kind(), cause).in_statement(text);
            Ok(Verdict::Fault(located.to_string()))
        }
    }
}

fn with_constants(text: &str, dialect: Dialect, constant: &str) -> String {
    let (mut statement, mut copied) = (String::new(), 0);
    for (_, place) in sql::parameters(text, dialect) {
        statement.extend([&text[copied..place.start], " ", constant, " "]);
        copied = place.end;
    }
    statement + &text[copied..]
}

/// The stand-in for a value did not fit; or PostgreSQL could not choose among functions or
/// operators, or took a null for text.
fn is_for_lack_of_types(error: &Error) -> bool {
    let message = error.to_string();
    let cause = message.split(", in `").next().unwrap_or_default();
    let has_guessed = cause.contains("text") || cause.contains("unknown");
    match error.code() {
        Some("42725" | "42P18") => true,
        Some("42804") => has_guessed,
        Some("42883") => has_guessed && cause.starts_with("operator"),
        _ => error.kind() == ErrorKind::InvalidValue,
    }
}
