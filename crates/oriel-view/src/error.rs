use std::error::Error as StdError;
use std::fmt;
use std::sync::Arc;

/// The result of anything that loads or renders a template.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, where, and why.
///
/// It prints as `file:line:column: message`, leaving out the parts that are not known.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    place: Option<Place>,
    cause: Option<Arc<dyn StdError + Send + Sync>>,
}

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No such template, view or file.
    NotFound,
    /// More than one view could answer.
    Ambiguous,
    /// A file does not parse.
    Syntax,
    /// A value is missing from the stash, or is not what the template needs.
    Data,
    /// A link names no action, or does not fit it.
    Url,
    /// A setting is wrong or unknown.
    Config,
    /// Something is larger or deeper than allowed.
    Limit,
    /// A file cannot be read.
    Io,
    /// A template failed while it ran.
    Render,
}

impl Error {
    /// An error with no place yet.
    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.to_string(),
            place: None,
            cause: None,
        }))
    }

    /// Any other error, met while rendering. An `Error` comes back as it is.
    pub fn other(cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        match cause.into().downcast::<Self>() {
            Ok(error) => *error,
            Err(cause) => {
                let mut error = Self::new(ErrorKind::Render, &cause);
                error.0.cause = Some(cause.into());
                error
            }
        }
    }

    /// Says where it happened. An earlier place stays, since it is nearer to the cause, unless it
    /// has no line and the new one is in the same file.
    #[must_use]
    pub fn at(mut self, place: Place) -> Self {
        let vaguer = |known: &Place| known.line.is_none() && known.file == place.file;
        if self.0.place.as_ref().is_none_or(vaguer) {
            self.0.place = Some(place);
        }
        self
    }

    /// Puts what was being done in front of the message.
    #[must_use]
    pub fn context(mut self, doing: impl fmt::Display) -> Self {
        self.0.message = format!("{doing}: {}", self.0.message);
        self
    }

    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it happened.
    pub fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = self.place() {
            write!(f, "{place}: ")?;
        }
        f.write_str(self.message())
    }
}

// `unwrap` and `main` print `Debug`, and the message is what their reader needs.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({:?})", self.kind())
    }
}

impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}

impl From<fmt::Error> for Error {
    fn from(cause: fmt::Error) -> Self {
        Self::other(cause)
    }
}

/// A file and, where known, a line and a column in it, both counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    file: String,
    line: Option<usize>,
    column: Option<usize>,
    text: Option<Arc<str>>,
}

impl Place {
    /// A whole file.
    pub fn new(file: impl Into<String>) -> Self {
        Self {
            file: file.into(),
            line: None,
            column: None,
            text: None,
        }
    }

    /// Narrows the place to a line.
    #[must_use]
    pub fn on_line(mut self, line: usize) -> Self {
        self.line = Some(line);
        self
    }

    /// Narrows the place to a column of its line.
    #[must_use]
    pub fn in_column(mut self, column: usize) -> Self {
        self.column = Some(column);
        self
    }

    pub(crate) fn with_text(mut self, text: Arc<str>) -> Self {
        self.text = Some(text);
        self
    }

    /// The file's name, as its author would look for it.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The column, in characters.
    pub fn column(&self) -> Option<usize> {
        self.column
    }

    /// The file's whole text, if the place came from a [`Source`](crate::Source).
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }
}

impl From<&std::panic::Location<'_>> for Place {
    fn from(location: &std::panic::Location<'_>) -> Self {
        Self::new(location.file())
            .on_line(location.line() as usize)
            .in_column(location.column() as usize)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        match (self.line, self.column) {
            (Some(line), Some(column)) => write!(f, ":{line}:{column}"),
            (Some(line), None) => write!(f, ":{line}"),
            (None, _) => Ok(()),
        }
    }
}

/// The end of a message about a mistyped name: `` (did you mean `title`?)``, or nothing if no
/// known name is close.
pub fn did_you_mean(typed: &str, known: impl IntoIterator<Item: AsRef<str>>) -> String {
    let typed_lower = typed.to_lowercase();
    let tolerance = (typed.chars().count() / 3).clamp(1, 3);
    known
        .into_iter()
        .filter(|name| name.as_ref() != typed)
        .map(|name| {
            let distance = strsim::osa_distance(&typed_lower, &name.as_ref().to_lowercase());
            (distance, name)
        })
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())))
        .map(|(_, name)| format!(" (did you mean `{}`?)", name.as_ref()))
        .unwrap_or_default()
}
