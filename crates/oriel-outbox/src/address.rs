use std::fmt;
use std::ops::Deref;
use std::str::FromStr;

use oriel_mail::Mailbox;
use oriel_view::{Error, ErrorKind};
use serde::{Deserialize, Serialize};
use validator::ValidateEmail;

/// A mail address that a visitor typed, as a form's field.
///
/// It has one spelling, in lower case and without spaces around it, so that one person has one
/// account. It is a bare address that mail can be sent to: anything else is a mistake in the form.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(try_from = "String")]
pub struct EmailAddress(String);

impl FromStr for EmailAddress {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        let address = typed.trim().to_lowercase();
        if address.validate_email() && address.parse::<Mailbox>().is_ok() {
            return Ok(Self(address));
        }
        let message = "Enter an email address, such as name@example.com.";
        Err(Error::new(ErrorKind::Data, message))
    }
}

impl TryFrom<String> for EmailAddress {
    type Error = Error;

    fn try_from(typed: String) -> Result<Self, Error> {
        typed.parse()
    }
}

impl Deref for EmailAddress {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for EmailAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl From<&EmailAddress> for Mailbox {
    fn from(address: &EmailAddress) -> Self {
        Self::from(&address.0)
    }
}

#[cfg(feature = "db")]
impl oriel_db::ToSql for EmailAddress {
    const TYPE: oriel_db::SqlType = String::TYPE;

    fn to_sql(&self) -> Result<oriel_db::Value<'_>, oriel_db::BoxError> {
        self.0.to_sql()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_bare_address_is_one_and_it_has_one_spelling() {
        let read = |typed: &str| typed.parse::<EmailAddress>().ok().map(|address| address.0);
        assert_eq!(
            read("\u{a0}Sam@Example.COM\r\n").as_deref(),
            Some("sam@example.com")
        );
        for typed in [
            "",
            "sam",
            "Sam <sam@example.com>",
            "a@b.c, d@e.f",
            "a@b.c\r\nBcc: d@e.f",
        ] {
            assert_eq!(read(typed), None, "{typed:?}");
        }
    }
}
