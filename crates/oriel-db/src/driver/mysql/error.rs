//! What MySQL's errors mean to a caller. Their SQLSTATEs are too coarse, so this goes by number.

use sqlx::mysql::MySqlDatabaseError;

use crate::{Error, ErrorKind, error::Details};

pub(super) const NO_SUCH_CONNECTION: &str = "1094";

pub(crate) fn translate(error: &MySqlDatabaseError) -> Error {
    let (number, mut message) = (error.number(), error.message().to_owned());
    // The server shuts down, or has ended this connection.
    let connection_lost = matches!(number, 1053 | 1152..=1161 | 1927 | 4031);
    let is_read_only =
        matches!(number, 1792 | 1836) || (number == 1290 && message.contains("only"));
    // The latter asks for the statement to be prepared again.
    let outdated = is_read_only || number == 1615;
    let kind = match number {
        _ if connection_lost || outdated => ErrorKind::Unavailable,
        1022 | 1062 | 1169 | 1586 | 1859 => ErrorKind::UniqueViolation,
        3819 | 4025 => ErrorKind::CheckViolation,
        1216 | 1217 | 1451 | 1452 => ErrorKind::ForeignKeyViolation,
        1048 | 1364 => ErrorKind::NotNullViolation,
        1020 | 1213 => ErrorKind::Conflict,
        1264 | 1265 | 1292 | 1300 | 1366 | 1367 | 1406 | 1411 | 1690 | 3140 => {
            ErrorKind::InvalidValue
        }
        // The time for a lock or a statement ran out, or the disk or the memory did.
        1205 | 1317 | 1969 | 3024 | 1021 | 1037 | 1041 | 1114 => ErrorKind::Unavailable,
        _ => ErrorKind::Other,
    };
    let mut details = Details {
        code: Some(number.to_string()),
        connection_lost,
        outdated,
        undid_transaction: kind == ErrorKind::Conflict,
        ..Details::default()
    };
    // The message is the only place where the server names the constraint or its columns.
    let after = |words| error.message().rsplit_once(words).map(|(_, rest)| rest);
    match kind {
        ErrorKind::UniqueViolation => {
            if let Some(key) = after(" for key ").and_then(quoted) {
                // MySQL puts the table's name first. The value is left out, as it may be private.
                let key = key.rsplit('.').next().unwrap_or(key);
                message = format!("a duplicate value violates the unique key `{key}`");
                details.constraint = Some(key.into());
            }
        }
        ErrorKind::CheckViolation => details.constraint = quoted(&message).map(Into::into),
        ErrorKind::NotNullViolation => details.columns.extend(quoted(&message).map(Into::into)),
        ErrorKind::ForeignKeyViolation => {
            details.constraint = after(" CONSTRAINT ").and_then(quoted).map(Into::into);
            if let Some((names, _)) = after(" FOREIGN KEY (").and_then(|rest| rest.split_once(')'))
            {
                details.columns = names
                    .split(", ")
                    .filter_map(quoted)
                    .map(Into::into)
                    .collect();
            }
        }
        _ if is_read_only => message += " (the server may have become a replica)",
        _ => {}
    }
    Error::with_details(kind, message, details)
}

/// The first name in quotes of any kind.
fn quoted(text: &str) -> Option<&str> {
    let start = text.find(['\'', '"', '`'])?;
    let (name, _) = text[start + 1..].split_once(&text[start..=start])?;
    Some(name)
}
