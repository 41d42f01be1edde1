//! Mail about new books, for those who ask for it and confirm.

mod list;
pub(crate) mod mail;
mod news;

use std::time::Duration;

use oriel::prelude::*;

pub(crate) use self::news::NewBook;
use crate::accounts::AddressForm;

const CONFIRMATION: Tokens = Tokens::new("confirm a subscription", Duration::from_hours(48));
const LEAVING: Tokens = Tokens::new("unsubscribe", Duration::MAX);

const BY_IP: RateLimit = RateLimit::new("subscribe_by_ip", 20, Duration::from_hours(1));
const BY_ADDRESS: RateLimit = RateLimit::new("subscribe_by_address", 5, Duration::from_hours(1));

pub(crate) fn controller() -> Controller {
    Controller::new("subscribers")
        .action(
            post("subscribe", subscribe)
                .at("/subscribe")
                .form_page("/index")
                .guard(BY_IP.per_ip()),
        )
        // Mail scanners fetch every link, so a link only shows a button.
        .chain(
            "confirm",
            load_confirmation,
            [
                get("confirm", render_only).at(""),
                post("confirm", confirm).at(""),
            ],
        )
        .action(get("unsubscribe", async |c: &mut Context| {
            leaver(c).map(drop)
        }))
        // A mail program's own button posts here.
        .action(post("unsubscribe", unsubscribe).cross_site())
}

async fn subscribe(c: &mut Context, Form(form): Form<AddressForm>) -> Result {
    BY_ADDRESS.check(c.app(), &form.email).await?;
    // The link may be opened in another browser, which knows nothing of this one's language.
    let language = c.locale().tag();
    let page = url("subscribers/confirm").query("language", language);
    let link = CONFIRMATION.link(c.app(), page, &form.email)?;
    c.mail(mail::confirm(&form.email, link).language(language))
        .await?;
    c.flash(t("subscription-sent"))?;
    c.redirect_to("books/list")
}

async fn load_confirmation(c: &mut Context) -> Result {
    c.set_language(&c.query("language").unwrap_or_default());
    let Some(email) = CONFIRMATION.followed::<String>(c)? else {
        c.flash_error(t("subscription-expired"))?;
        return c.redirect_to("index");
    };
    c.stash().set("address", email);
    Ok(())
}

async fn confirm(c: &mut Context) -> Result {
    let email = c.stashed().get_str("address")?;
    list::add(c.db(), email, c.locale().tag()).await?;
    c.flash(t("subscribed"))?;
    c.redirect_to("books/list")
}

async fn unsubscribe(c: &mut Context) -> Result {
    list::remove(c.db(), &leaver(c)?).await?;
    // A page and no redirect, as one-click unsubscribing requires.
    c.template("subscribers/gone");
    Ok(())
}

fn leaver(c: &Context) -> Result<String> {
    LEAVING.followed(c)?.or_not_found()
}
