//! What PostgreSQL's errors mean to a caller.

use sqlx::postgres::{PgDatabaseError, PgSeverity};

use crate::{Error, ErrorKind, error::Details};

pub(super) const READ_ONLY: &str = "25006";

pub(crate) fn translate(error: &PgDatabaseError) -> Error {
    // A pooler reports its own troubles as protocol violations, and then hangs up.
    let connection_lost = matches!(error.severity(), PgSeverity::Fatal | PgSeverity::Panic)
        || error.code() == "08P01";
    let outdated = error.code() == READ_ONLY || error.routine() == Some("RevalidateCachedQuery");
    let kind = match error.code() {
        _ if connection_lost || outdated => ErrorKind::Unavailable,
        "23505" => ErrorKind::UniqueViolation,
        "23514" => ErrorKind::CheckViolation,
        "23503" | "23001" => ErrorKind::ForeignKeyViolation,
        "23502" => ErrorKind::NotNullViolation,
        "40001" | "40P01" => ErrorKind::Conflict,
        "22001" | "22003" | "22007" | "22008" | "22009" | "22015" | "22021" | "22026" | "22P02"
        | "22P05" => ErrorKind::InvalidValue,
        // `lock_timeout` or `statement_timeout` ran out, or the disk or the memory did.
        "55P03" | "57014" | "53100" | "53200" => ErrorKind::Unavailable,
        _ => ErrorKind::Other,
    };
    let columns = match kind {
        ErrorKind::UniqueViolation | ErrorKind::ForeignKeyViolation => key_columns(error),
        _ => error.column().map(|column| vec![column.into()]),
    };
    let details = Details {
        code: Some(error.code().into()),
        constraint: error.constraint().map(Into::into),
        columns: columns.unwrap_or_default(),
        connection_lost,
        outdated,
        undid_transaction: false,
    };
    let advice = match error.code() {
        "26000" | "42P05" => {
            "; behind a pooler that shares connections, set `database.pooler = \"transaction\"`"
        }
        "42883" if error.routine() == Some("getTypeBinaryOutputInfo") => {
            "; select that column as `CAST(… AS TEXT)`"
        }
        READ_ONLY => " (the server may have become a standby)",
        _ => "",
    };
    Error::with_details(kind, format!("{}{advice}", error.message()), details)
}

/// Takes the names from a detail such as `Key (a, b)=(1, 2) already exists.`
fn key_columns(error: &PgDatabaseError) -> Option<Vec<String>> {
    let (names, _values) = error.detail()?.split_once('(')?.1.split_once(")=(")?;
    let columns = names.split(", ").map(|name| name.trim_matches('"').into());
    (!names.contains('(')).then(|| columns.collect())
}
