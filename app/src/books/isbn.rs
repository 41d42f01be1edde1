use std::fmt;
use std::str::FromStr;

use ::isbn::{Isbn10, Isbn13};
use oriel::db::{BoxError, FromSql, Value};
use serde::{Serialize, Serializer};

/// A checked ISBN. It shows with hyphens, and is stored as thirteen digits.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Isbn(String);

impl Isbn {
    pub(crate) fn digits(&self) -> &str {
        &self.0
    }
}

/// Takes what people paste: either length, a label in front, spaces and any kind of dash.
impl FromStr for Isbn {
    /// The id of a message.
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_filler = |c: char| {
            c.is_whitespace()
                || matches!(c, '-' | '.' | '\u{ad}' | '\u{200b}'..='\u{2015}' | '−' | '\u{202a}'..='\u{202c}' | '\u{feff}')
        };
        let text = text.to_uppercase().replace(is_filler, "");
        let number = match text.rsplit_once(':').or_else(|| text.split_once("ISBN")) {
            // The 10 or 13 of a label with no colon shows only in the length.
            Some((_, rest))
                if matches!(
                    (rest.len(), rest.get(..2)),
                    (12, Some("10")) | (15, Some("13"))
                ) =>
            {
                &rest[2..]
            }
            Some((_, rest)) => rest,
            None => &text,
        };
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let isbn = match number.len() {
            10 if is_digits(number.strip_suffix('X').unwrap_or(number)) => {
                number.parse::<Isbn10>().map(Isbn13::from)
            }
            13 if is_digits(number) && ["978", "979"].contains(&&number[..3]) => number.parse(),
            _ => return Err("isbn-length"),
        };
        let isbn = isbn.map_err(|_| "isbn-check-digit")?;
        Ok(Self(isbn.to_string()))
    }
}

impl fmt::Display for Isbn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A range that was assigned after this build has no known hyphens.
        let hyphenated = self.0.parse().and_then(|isbn: Isbn13| isbn.hyphenate());
        f.write_str(hyphenated.as_deref().unwrap_or(&self.0))
    }
}

impl Serialize for Isbn {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl FromSql for Isbn {
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        String::from_sql(value).map(Self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pasted_spellings_are_one_isbn() {
        for typed in [
            "0201633469",
            "ISBN 0-201-63346-9",
            "isbn-10: 0 201 63346 9",
            "ISBN-13 978‑0‑201‑63346‑7",
            "ISBN-13 \u{200f} : \u{200e} 978–0201633467",
            "urn:isbn:9780201633467",
            " 978\u{a0}0201633467\n",
        ] {
            assert_eq!(
                typed.parse::<Isbn>().unwrap().to_string(),
                "978-0-201-63346-7",
                "{typed}"
            );
        }
        assert_eq!(
            "080442957x".parse::<Isbn>().unwrap().digits(),
            "9780804429573"
        );
    }

    #[test]
    fn a_wrong_check_digit_is_told_from_a_wrong_shape() {
        assert!(
            "0-201-63346-8"
                .parse::<Isbn>()
                .unwrap_err()
                .contains("check-digit")
        );
        for typed in [
            "",
            "12345",
            "4006381333931",
            "ééééé",
            "é9780201633",
            "X201633469",
        ] {
            assert!(
                typed.parse::<Isbn>().unwrap_err().contains("length"),
                "{typed}"
            );
        }
    }
}
