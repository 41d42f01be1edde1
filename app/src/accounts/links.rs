//! The links that are mailed. A signed one is bound to its user's password, so that it confirms one
//! sign-up and no later one, or resets a password once.

use std::time::Duration;

use oriel::prelude::*;

use super::{User, mail};

pub(super) const CONFIRMATION: Tokens = Tokens::new("confirm an account", Duration::from_hours(48));
pub(super) const RESET: Tokens = Tokens::new("reset a password", Duration::from_hours(1));

pub(super) fn confirmation(c: &Context, user: &User) -> Result<Email> {
    let link = signed(c, CONFIRMATION, "accounts/confirm", user)?;
    Ok(mail::confirm(&user.email, link).language(&user.language))
}

pub(super) fn already_registered(c: &Context, user: &User) -> Result<Email> {
    let link = c.url(url("accounts/forgot").absolute())?;
    Ok(mail::already_registered(&user.email, link).language(&user.language))
}

pub(super) fn reset(c: &Context, user: &User) -> Result<Email> {
    let link = signed(c, RESET, "accounts/reset", user)?;
    Ok(mail::reset(&user.email, link).language(&user.language))
}

pub(super) fn no_account(c: &Context, address: &str) -> Result<Email> {
    let link = c.url(url("accounts/sign_up").absolute())?;
    Ok(mail::no_account(address, link).language(c.locale().tag()))
}

fn signed(c: &Context, tokens: Tokens, action: &'static str, user: &User) -> Result<String> {
    tokens.link_bound(c.app(), action, user.id, &user.password_hash)
}

/// The user whose mailed link was followed.
pub(super) async fn bearer(c: &Context, tokens: Tokens) -> Result<Option<User>> {
    let find = async |id| User::by_id(c.db(), id).await;
    tokens
        .followed_bound(c, find, |user| user.password_hash.clone())
        .await
}
