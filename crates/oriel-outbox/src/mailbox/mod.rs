//! The development mailbox: what was sent, and previews.

mod pages;

use oriel_dispatch::{Context, Controller, Error, Found, Result, get};
use oriel_html::Html;
use oriel_view::{Format, Link, url};

use crate::transport::Parcel;
use crate::{Delivery, Sent};

/// Mail may hold any markup, so it runs no script and has no access to the application's origin.
const SANDBOX: (&str, &str) = (
    "content-security-policy",
    "sandbox allow-popups allow-popups-to-escape-sandbox; default-src 'none'; \
     style-src 'unsafe-inline'; img-src * data:; frame-ancestors 'self'",
);

pub(crate) fn controller() -> Controller {
    let actions = [
        get("index", index).at(""),
        get("style", style).at("style.css"),
        get("show", show).at("{kind}/{id}"),
        get("html", html).at("{kind}/{id}/html"),
        get("source", source).at("{kind}/{id}/source"),
        get("file", file).at("{kind}/{id}/files/{number}"),
    ];
    let actions = actions.map(|action| action.without_hooks().guard(only_local));
    actions.into_iter().fold(
        Controller::new("oriel/mail").at("/_oriel/mail"),
        Controller::action,
    )
}

/// Which message a page is about: `sent` and a `Message-ID`, or `preview` and a name.
struct Address {
    kind: String,
    id: String,
}

impl Address {
    fn new(kind: &str, id: &str) -> Self {
        Self {
            kind: kind.to_owned(),
            id: id.to_owned(),
        }
    }

    fn link(&self, action: &str) -> Link {
        url(format!("oriel/mail/{action}"))
            .param(&self.kind)
            .param(&self.id)
    }
}

async fn only_local(c: &mut Context) -> Result {
    c.is_local_development().then_some(()).or_not_found()?;
    c.set_header(("cache-control", "no-store"))
}

async fn kept(delivery: Delivery<'_>) -> Result<Option<Vec<Sent>>> {
    Ok(delivery.state.transport.kept().await.transpose()?)
}

async fn load(c: &Context) -> Result<(Address, Sent)> {
    let delivery = Delivery::of(c.app())?;
    let address = Address {
        kind: c.param("kind")?,
        id: c.param("id")?,
    };
    let message = match &*address.kind {
        "sent" => {
            let sent = kept(delivery).await?.unwrap_or_default();
            sent.into_iter()
                .find(|message| message.id() == address.id)
                .or_not_found()?
        }
        "preview" => {
            let mut previews = delivery.state.previews.iter();
            let (_, sample) = previews
                .find(|(name, _)| *name == address.id)
                .or_not_found()?;
            Sent::new(Parcel::from(&delivery.render(sample.clone())?))
        }
        _ => return Err(Error::not_found()),
    };
    Ok((address, message))
}

async fn index(c: &mut Context) -> Result {
    let delivery = Delivery::of(c.app())?;
    let sent = kept(delivery).await?;
    let page = pages::index(delivery, sent.as_deref())?.render()?;
    c.send(Format::HTML, page)
}

async fn show(c: &mut Context) -> Result {
    let (address, message) = load(c).await?;
    let page = pages::message(c.app(), &address, &message)?.render()?;
    c.send(Format::HTML, page)
}

async fn html(c: &mut Context) -> Result {
    let (address, message) = load(c).await?;
    let mut html = message.html().or_not_found()?;
    for (number, file) in message.files().enumerate() {
        let Some(id) = file.cid() else { continue };
        let url = c.url(address.link("file").param(number))?;
        for end in ['"', '\'', ')', ' ', '&'] {
            html = html.replace(&format!("cid:{id}{end}"), &format!("{url}{end}"));
        }
    }
    c.set_header(SANDBOX)?;
    // Links lead out of the frame, as in a mail program.
    c.send(Format::HTML, html + "<base target=\"_blank\">")
}

async fn source(c: &mut Context) -> Result {
    let (_, message) = load(c).await?;
    c.send(Format::TEXT, message.as_bytes().to_vec())
}

async fn file(c: &mut Context) -> Result {
    let (_, message) = load(c).await?;
    let file = message.files().nth(c.param("number")?).or_not_found()?;
    c.send(Format::TEXT, file.as_bytes().to_vec())?;
    c.set_header(("content-type", file.content_type()))?;
    c.set_header(("content-disposition", "attachment"))?;
    c.set_header(SANDBOX)
}

async fn style(c: &mut Context) -> Result {
    c.send(
        Format::new("css", "text/css; charset=utf-8"),
        include_str!("style.css"),
    )
}
