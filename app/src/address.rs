//! Mail addresses, as people type them.

use serde::{Deserialize, Deserializer};
use validator::{Validate, ValidateEmail};

/// A form that asks only for an address.
#[derive(Deserialize, Validate)]
pub(crate) struct AddressForm {
    #[serde(deserialize_with = "tidy")]
    #[validate(custom(function = "deliverable"))]
    pub(crate) email: String,
}

/// Gives an address one spelling, so that it has one account and one subscription.
pub(crate) fn tidy<'de, D: Deserializer<'de>>(input: D) -> Result<String, D::Error> {
    Ok(String::deserialize(input)?.trim().to_lowercase())
}

pub(crate) fn deliverable(address: &str) -> Result<(), validator::ValidationError> {
    let is_sound = address.validate_email() && address.parse::<oriel::mail::Mailbox>().is_ok();
    is_sound
        .then_some(())
        .ok_or(validator::ValidationError::new("email"))
}
