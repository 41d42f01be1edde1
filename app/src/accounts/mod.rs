//! Signing up, in and out, and resetting a password.
//!
//! No answer tells whether an address has an account: the difference is only in the mail.

mod forms;
mod links;
pub(crate) mod mail;
mod user;

use std::time::Duration;

use oriel::prelude::*;

pub(crate) use self::forms::AddressForm;
use self::forms::{NewPassword, SignIn, SignUp};
pub(crate) use self::user::User;

const SIGN_IN_BY_IP: RateLimit = RateLimit::new("sign_in_by_ip", 30, Duration::from_mins(5));
const SIGN_IN_BY_ADDRESS: RateLimit =
    RateLimit::new("sign_in_by_address", 10, Duration::from_mins(5));
const MAIL_BY_IP: RateLimit = RateLimit::new("account_mail_by_ip", 20, Duration::from_hours(1));
const MAIL_BY_ADDRESS: RateLimit =
    RateLimit::new("account_mail_by_address", 5, Duration::from_hours(1));

pub(crate) fn controller() -> Controller {
    Controller::new("accounts")
        .action(get("sign_up", render_only))
        .action(post("sign_up", sign_up).guard(MAIL_BY_IP.per_ip()))
        // Mail scanners fetch every link, so a link only shows a button.
        .chain(
            "confirm",
            load_confirmation,
            [
                get("confirm", render_only).at(""),
                post("confirm", confirm).at(""),
            ],
        )
        .action(get("sign_in", render_only))
        .action(post("sign_in", sign_in).guard(SIGN_IN_BY_IP.per_ip()))
        .action(post("sign_out", sign_out))
        .action(get("forgot", render_only))
        .action(post("forgot", forgot).guard(MAIL_BY_IP.per_ip()))
        .chain(
            "reset",
            load_reset,
            [
                get("reset", render_only).at(""),
                post("reset", reset).at(""),
            ],
        )
}

/// Puts the signed-in user, if there is one, in the stash for every page.
pub(crate) async fn identify(c: &mut Context) -> Result {
    if let Some(id) = c.user_id().await? {
        match User::by_id(c.db(), id).await? {
            Some(user) => drop(c.stash().set("user", user)),
            None => c.sign_out().await?,
        }
    }
    Ok(())
}

/// The signed-in user, in an action behind `signed_in`.
pub(crate) fn current(c: &Context) -> Result<&User> {
    Ok(c.stashed().get("user")?)
}

/// Switches the pages' language, and that of a signed-in user's mail.
pub(crate) async fn choose_language(c: &mut Context) -> Result {
    switch_language(c).await?;
    if let Ok(user) = current(c) {
        user.set_language(c.db(), c.locale().tag()).await?;
    }
    Ok(())
}

async fn sign_up(c: &mut Context, Form(form): Form<SignUp>) -> Result {
    MAIL_BY_ADDRESS.check(c.app(), &form.email).await?;
    let hash = form.password.hash().await?;
    c.transaction(async |tx| {
        let email = match User::register(tx, &form.email, &hash, c.locale().tag()).await? {
            Some(user) => links::confirmation(c, &user)?,
            None => {
                let owner = User::by_email(tx, &form.email).await?.or_not_found()?;
                links::already_registered(c, &owner)?
            }
        };
        c.mail_in(tx, email).await
    })
    .await?;
    c.flash(t("link-sent"))?;
    c.redirect_to("accounts/sign_in")
}

async fn load_confirmation(c: &mut Context) -> Result {
    let Some(account) = links::bearer(c, links::CONFIRMATION).await? else {
        c.flash_error(t("sign-up-expired"))?;
        return c.redirect_to("accounts/sign_up");
    };
    c.stash().set("account", account);
    Ok(())
}

async fn confirm(c: &mut Context) -> Result {
    c.stashed().get::<User>("account")?.confirm(c.db()).await?;
    c.flash(t("address-confirmed"))?;
    c.redirect_to("accounts/sign_in")
}

async fn sign_in(c: &mut Context, Form(form): Form<SignIn>) -> Result {
    SIGN_IN_BY_ADDRESS.check(c.app(), &form.email).await?;
    let user = User::authenticate(c.db(), &form.email, &form.password).await?;
    let user = user.ok_or_else(|| Error::field("password", t("sign-in-refused")))?;
    SIGN_IN_BY_ADDRESS.reset(c.app(), &form.email).await?;
    c.sign_in(user.id).await?;
    c.flash(t("signed-in"))?;
    c.redirect_back(c.query("return_to").as_deref(), "books/list")
}

async fn sign_out(c: &mut Context) -> Result {
    c.sign_out().await?;
    c.flash(t("signed-out"))?;
    c.redirect_to("index")
}

async fn forgot(c: &mut Context, Form(form): Form<AddressForm>) -> Result {
    MAIL_BY_ADDRESS.check(c.app(), &form.email).await?;
    // One mail either way, so that not even the time taken differs.
    let email = match User::by_email(c.db(), &form.email).await? {
        Some(user) => links::reset(c, &user)?,
        None => links::no_account(c, &form.email)?,
    };
    c.mail(email).await?;
    c.flash(t("link-sent"))?;
    c.redirect_to("accounts/sign_in")
}

async fn load_reset(c: &mut Context) -> Result {
    let Some(account) = links::bearer(c, links::RESET).await? else {
        c.flash_error(t("reset-expired"))?;
        return c.redirect_to("accounts/forgot");
    };
    c.stash().set("account", account);
    Ok(())
}

async fn reset(c: &mut Context, Form(form): Form<NewPassword>) -> Result {
    let account = c.stashed().get::<User>("account")?.clone();
    let hash = form.password.hash().await?;
    account.change_password(c.db(), &hash).await?;
    c.end_sessions(account.id).await?;
    c.sign_in(account.id).await?;
    c.flash(t("password-changed"))?;
    c.redirect_to("books/list")
}
