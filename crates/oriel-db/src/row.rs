use std::fmt;

use crate::{
    BoxError, Error, ErrorKind, FromSql, Result, Value,
    driver::RawRow,
    value::decimal::{Misfit, approximate},
};

/// A type that can be read from a row, on every database.
///
/// Derive it for a struct to read columns by name. A tuple reads them by position, and any
/// [`FromSql`] type reads a row of one column.
///
/// ```
/// use oriel_db::FromRow;
///
/// #[derive(FromRow)]
/// struct Author {
///     name: String,
/// }
///
/// #[derive(FromRow)]
/// struct Book {
///     title: String,
///     #[row(rename = "stars")]
///     rating: Option<u8>,
///     #[row(flatten)] // from the same row
///     author: Author,
///     #[row(skip)] // `Default::default()`
///     tags: Vec<String>,
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from an SQL row",
    note = "add `#[derive(FromRow)]` to the struct"
)]
pub trait FromRow: Sized {
    /// Converts the row.
    fn from_row(row: &Row) -> Result<Self>;
}

/// One row of a result, as [`FromRow`] receives it.
pub struct Row(pub(crate) RawRow);

impl Row {
    /// Reads the column of this name.
    #[inline]
    pub fn get<T: FromSql>(&self, column: &str) -> Result<T> {
        match self.0.position(column) {
            Some(position) => self.at(position),
            None => Err(self.wrong_shape(&format!("a column `{column}`"))),
        }
    }

    #[inline]
    fn at<T: FromSql>(&self, position: usize) -> Result<T> {
        let value = self.0.value(position).and_then(T::from_sql);
        value.or_else(|cause| self.inexact(position, &cause))
    }

    /// Lets a type that knows only integers and floats read a `NUMERIC`.
    #[cold]
    fn inexact<T: FromSql>(&self, position: usize, refusal: &BoxError) -> Result<T> {
        let value = match self.0.value(position) {
            // A `Decimal` that has no room for the digits must not settle for fewer.
            Ok(Value::Decimal(digits)) if !refusal.is::<Misfit>() => {
                approximate(&digits).and_then(T::from_sql)
            }
            _ => return Err(self.unreadable(position, refusal)),
        };
        value.map_err(|cause| self.unreadable(position, &cause))
    }

    fn expect_width(&self, width: usize) -> Result<()> {
        match self.0.width() {
            found if found == width => Ok(()),
            _ if width == 1 => Err(self.wrong_shape("one column")),
            _ => Err(self.wrong_shape(&format!("{width} columns"))),
        }
    }

    #[cold]
    fn wrong_shape(&self, expected: &str) -> Error {
        let found = self.0.names().join(", ");
        Error::new(
            ErrorKind::Decode,
            format!("expected {expected}, but the row has ({found})"),
        )
    }

    #[cold]
    pub(crate) fn unreadable(&self, position: usize, cause: &BoxError) -> Error {
        Error::new(
            ErrorKind::Decode,
            format!("column `{}`: {cause}", self.0.names()[position]),
        )
    }
}

impl fmt::Debug for Row {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Row").field(&self.0.names()).finish()
    }
}

#[diagnostic::do_not_recommend]
impl<T: FromSql> FromRow for T {
    fn from_row(row: &Row) -> Result<Self> {
        row.expect_width(1)?;
        row.at(0)
    }
}

macro_rules! tuples {
    ($(($($name:ident $position:tt),+))+) => {$(
        impl<$($name: FromSql),+> FromRow for ($($name,)+) {
            fn from_row(row: &Row) -> Result<Self> {
                row.expect_width([$($position),+].len())?;
                Ok(($(row.at($position)?,)+))
            }
        }
    )+};
}

tuples! {
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
}
