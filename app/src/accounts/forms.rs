use oriel::prelude::*;
use serde::Deserialize;
use validator::Validate;

#[derive(Deserialize, Validate)]
pub(crate) struct AddressForm {
    pub(crate) email: EmailAddress,
}

#[derive(Deserialize, Validate)]
pub(super) struct SignUp {
    pub(super) email: EmailAddress,
    #[validate(length(min = 10, max = 200))]
    pub(super) password: Password,
}

#[derive(Deserialize, Validate)]
pub(super) struct SignIn {
    pub(super) email: EmailAddress,
    pub(super) password: Password,
}

#[derive(Deserialize, Validate)]
pub(super) struct NewPassword {
    #[validate(length(min = 10, max = 200))]
    pub(super) password: Password,
}
