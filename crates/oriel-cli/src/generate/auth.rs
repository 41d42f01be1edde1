//! `oriel generate auth`.

use serde_json::json;

use super::project::Project;
use super::schema::Schema;
use super::{migration, wiring};
use crate::{Result, blueprint};

const MIGRATION: &str = "create_accounts";
const ROOT: &str = "Controller::root(";
const NAVIGATION: &str = "\
    {% if current_user %}<a href=\"{{ url(action='accounts/settings') }}\">{{ t(id='oriel-account-link') }}</a>\
    {% else %}<a href=\"{{ url(action='accounts/sign_in') }}\">{{ t(id='oriel-account-sign-in') }}</a>{% endif %}";

pub(super) fn plan(app: &mut Project) -> Result<String> {
    for feature in ["i18n", "session", "tera"] {
        app.require(feature)?;
    }
    app.use_database()?;
    app.use_mail()?;
    app.use_forms()?;

    let (schema, stem) = (Schema::read(app)?, migration::stem(app, MIGRATION)?);
    let table = match schema.require_free("users", &stem) {
        Ok(()) => "users",
        Err(_) => schema
            .require_free("accounts", &stem)
            .map(|()| "accounts")?,
    };
    let (mut has_root, mut has_index) = (false, false);
    app.edit_main(|main| {
        has_index = wiring::has(main, ".index(");
        has_root = wiring::has(main, ROOT);
        wiring::call_on(main, ROOT, ".auto(accounts::identify)");
    })?;
    let home = if has_index {
        "index"
    } else {
        "accounts/settings"
    };

    let values = json!({"table": table, "home": home});
    for (from, to) in [
        ("auth/src/", "src/accounts/".to_owned()),
        ("auth/pages/", "templates/accounts/".to_owned()),
        ("auth/mail/", "templates/mail/accounts/".to_owned()),
        ("auth/migration/", format!("migrations/{stem}.")),
    ] {
        for file in blueprint::names_in(from) {
            (app.plan).render(&format!("{to}{file}"), &format!("{from}{file}"), &values)?;
        }
    }
    app.add_controller("accounts")?;
    (app.plan).edit("templates/layout.html", |layout| {
        wiring::navigate(layout, "accounts/sign_in", NAVIGATION);
    })?;

    let hook = match has_root {
        true => "",
        false => "Add `.auto(accounts::identify)` to your root controller.\n",
    };
    Ok(format!(
        "{hook}Sign up at /accounts/sign_up; in development, the mail is at /_oriel/mail. Accounts are in `{table}`.\n\
         Guard an action with `.guard(signed_in)`, or with `signed_in_or_token` to take API tokens too,\n\
         and get its user with `accounts::current(c).await?`."
    ))
}
