use oriel::prelude::*;
use serde::Deserialize;
use validator::Validate;

use crate::address::{deliverable, tidy};

#[derive(Deserialize, Validate)]
pub(super) struct SignUp {
    #[serde(deserialize_with = "tidy")]
    #[validate(custom(function = "deliverable"))]
    pub(super) email: String,
    #[validate(length(min = 10, max = 200))]
    pub(super) password: Password,
}

#[derive(Deserialize, Validate)]
pub(super) struct SignIn {
    #[serde(deserialize_with = "tidy")]
    pub(super) email: String,
    pub(super) password: Password,
}

#[derive(Deserialize, Validate)]
pub(super) struct NewPassword {
    #[validate(length(min = 10, max = 200))]
    pub(super) password: Password,
}
