//! Mail about new books, for those who ask for it and confirm.

pub(crate) mod mail;

use std::time::Duration;

use oriel::Application;
use oriel::prelude::*;
use serde::{Deserialize, Serialize};

use crate::accounts::AddressForm;
use crate::books::Book;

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
    let insert = "INSERT INTO subscribers (email) VALUES ($1)";
    let insert = c.db().query(insert).bind(email);
    insert.unless_duplicate().execute().await?;
    let update = c
        .db()
        .query("UPDATE subscribers SET language = $1 WHERE email = $2");
    update.bind(c.locale().tag()).bind(email).execute().await?;
    c.flash(t("subscribed"))?;
    c.redirect_to("books/list")
}

async fn unsubscribe(c: &mut Context) -> Result {
    c.db()
        .query("DELETE FROM subscribers WHERE email = $1")
        .bind(leaver(c)?)
        .execute()
        .await?;
    // A page and no redirect, as one-click unsubscribing requires.
    c.template("subscribers/gone");
    Ok(())
}

/// The news of a book, for every subscriber.
#[derive(Serialize, Deserialize)]
pub(crate) struct NewBook {
    title: String,
    byline: String,
    page: String,
}

impl NewBook {
    pub(crate) fn new(app: &Application, book: &Book) -> Result<Self> {
        Ok(Self {
            title: book.title.clone(),
            byline: book.byline(),
            page: app.url(book.link().absolute())?,
        })
    }
}

impl Mailing for NewBook {
    const NAME: &str = "new_book";
    const KEY: &str = "email";
    type Row = (String, String);

    fn recipients(&self) -> Recipients {
        Recipients::new("SELECT email, language FROM subscribers")
    }

    fn email(&self, app: &Application, (address, language): Self::Row) -> Result<Email> {
        let leave = LEAVING.link(app, "subscribers/unsubscribe", &address)?;
        let email = mail::new_book(&address, &self.title, &self.byline, &self.page, &leave);
        Ok(email.language(language))
    }
}

fn leaver(c: &Context) -> Result<String> {
    LEAVING.followed(c)?.or_not_found()
}
