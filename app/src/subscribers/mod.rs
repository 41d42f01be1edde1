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
    let link = CONFIRMATION.link(c.app(), "subscribers/confirm", &form.email)?;
    c.mail(mail::confirm(&form.email, link)).await?;
    c.flash("Check your mail: we have sent you a link to confirm.")?;
    c.redirect_to("books/list")
}

async fn load_confirmation(c: &mut Context) -> Result {
    let Some(email) = CONFIRMATION.followed::<String>(c)? else {
        c.flash_error("This link has expired. Subscribe again for a new one.")?;
        return c.redirect_to("index");
    };
    c.stash().set("address", email);
    Ok(())
}

async fn confirm(c: &mut Context) -> Result {
    let email = c.stashed().get_str("address")?;
    let insert = "INSERT INTO subscribers (email) VALUES ($1) ON CONFLICT DO NOTHING";
    c.db().query(insert).bind(email).execute().await?;
    c.flash("You are subscribed, and will hear of each new book.")?;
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
    type Row = String;

    fn recipients(&self) -> Recipients {
        Recipients::new("SELECT email FROM subscribers")
    }

    fn email(&self, app: &Application, address: String) -> Result<Email> {
        let leave = LEAVING.link(app, "subscribers/unsubscribe", &address)?;
        Ok(mail::new_book(
            &address,
            &self.title,
            &self.byline,
            &self.page,
            &leave,
        ))
    }
}

fn leaver(c: &Context) -> Result<String> {
    LEAVING.followed(c)?.or_not_found()
}
