use std::fmt;

/// The result of a database operation.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Any error, as conversions to and from SQL values return it.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// What went wrong, in the terms that a caller acts on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A unique constraint or primary key refused a duplicate.
    UniqueViolation,
    /// A check constraint refused a row.
    CheckViolation,
    /// A foreign key refused a change.
    ForeignKeyViolation,
    /// A required column was left null.
    NotNullViolation,
    /// A value does not fit its column: too long, out of range, or text that its type rejects.
    InvalidValue,
    /// [`Query::one`](crate::Query::one) found no row.
    NotFound,
    /// The database is down, busy or read-only. The operation changed nothing and may be tried
    /// later.
    Unavailable,
    /// The connection was lost during a commit, which may or may not have happened.
    OutcomeUnknown,
    /// A deadlock or a serialisation failure ended the transaction. It may be tried again.
    Conflict,
    /// A column is missing, or its value does not fit the Rust type.
    Decode,
    /// The calling code is at fault, as with a wrong number of parameters.
    Usage,
    /// A URL or a setting is wrong.
    Config,
    /// A migration is malformed or failed, or the database's history does not match the files.
    Migration,
    /// A fixture set is malformed or does not fit the tables.
    Fixture,
    /// Anything else, such as a syntax error in SQL.
    Other,
}

/// A database error. It never holds a password from a URL.
pub struct Error(Box<Inner>);

struct Inner {
    kind: ErrorKind,
    message: String,
    details: Details,
}

/// What the database said besides its message.
#[derive(Default)]
pub(crate) struct Details {
    pub(crate) code: Option<String>,
    pub(crate) constraint: Option<String>,
    pub(crate) columns: Vec<String>,
    pub(crate) connection_lost: bool,
    /// A new connection may do better: the server has become a standby, or the schema changed.
    pub(crate) outdated: bool,
    /// The database has rolled back the whole transaction, savepoints included.
    pub(crate) undid_transaction: bool,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::with_details(kind, message.into(), Details::default())
    }

    pub(crate) fn with_details(kind: ErrorKind, message: String, details: Details) -> Self {
        Self(Box::new(Inner {
            kind,
            message,
            details,
        }))
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The name of the violated constraint. SQLite gives it only for check constraints and for
    /// unique indexes on expressions.
    pub fn constraint(&self) -> Option<&str> {
        self.0.details.constraint.as_deref()
    }

    /// The columns of a unique or not-null violation, and except on SQLite those of a foreign key.
    pub fn columns(&self) -> &[String] {
        &self.0.details.columns
    }

    /// The database's own code: PostgreSQL's SQLSTATE, MySQL's error number, or SQLite's extended
    /// result code.
    pub fn code(&self) -> Option<&str> {
        self.0.details.code.as_deref()
    }

    pub(crate) fn is_connection_lost(&self) -> bool {
        self.0.details.connection_lost
    }

    pub(crate) fn is_outdated(&self) -> bool {
        self.0.details.outdated
    }

    pub(crate) fn undid_transaction(&self) -> bool {
        self.0.details.undid_transaction
    }

    #[cfg(feature = "mysql")]
    pub(crate) fn with_columns(mut self, columns: Vec<String>) -> Self {
        self.0.details.columns = columns;
        self
    }

    /// Adds what to do about it.
    pub(crate) fn advise(mut self, advice: impl fmt::Display) -> Self {
        self.0.message = format!("{}; {advice}", self.0.message);
        self
    }

    /// Puts the place where it happened before the message.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.message = format!("{place}: {}", self.0.message);
        self
    }

    /// Changes the kind, unless it tells the caller that the database is out of reach.
    pub(crate) fn reclassify(mut self, kind: ErrorKind) -> Self {
        if !matches!(
            self.0.kind,
            ErrorKind::Unavailable | ErrorKind::OutcomeUnknown
        ) {
            self.0.kind = kind;
        }
        self
    }

    /// Adds the start of the statement that failed.
    pub(crate) fn in_statement(mut self, sql: &str) -> Self {
        let mut excerpt = sql.split_whitespace().collect::<Vec<_>>().join(" ");
        if let Some((end, _)) = excerpt.char_indices().nth(100) {
            excerpt.replace_range(end.., "…");
        }
        self.0.message = format!("{}, in `{excerpt}`", self.0.message);
        self
    }

    /// Accounts for the error having struck while a write was being made permanent.
    pub(crate) fn during_commit(mut self) -> Self {
        if self.is_connection_lost() {
            self.0.kind = ErrorKind::OutcomeUnknown;
            self = self.at("outcome unknown, check whether the write happened before repeating it");
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.0.kind, self.0.message)
    }
}

impl std::error::Error for Error {}
