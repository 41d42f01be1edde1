use oriel_dispatch::{Application, Result};
use oriel_html::{Doctype, Html, html};

use super::Address;
use crate::{Delivery, Sent};

const HEADERS: [&str; 6] = ["From", "To", "Cc", "Reply-To", "Date", "List-Unsubscribe"];

pub(super) fn index(delivery: Delivery<'_>, sent: Option<&[Sent]>) -> Result<impl Html> {
    let (app, previews) = (delivery.app, &delivery.state.previews);
    let link = move |kind, id: &str| {
        app.views()
            .urls()
            .build(&Address::new(kind, id).link("show"))
    };
    let content = html! {
        h2 { "Sent" }
        @match sent {
            None => { p { "Mail goes to " code { (delivery.to_string()) } ". Unset SMTP_URL to see it here." } }
            Some([]) => { p { "Nothing has been sent yet." } }
            Some(sent) => {
                table.sent {
                    tr { th { "Subject" } th { "To" } th { "Date" } }
                    @for message in sent.iter().rev().filter(|message| !message.id().is_empty()) {
                        tr {
                            td { a href=(link("sent", message.id())?) { (subject(message)) } }
                            td { (message.recipients().join(", ")) }
                            td { (message.header("Date")) }
                        }
                    }
                }
            }
        }
        h2 { "Previews" }
        @if previews.is_empty() {
            p { "Add one with " code { "Mailer::new().preview(name, email)" } "." }
        } @else {
            ul.previews {
                @for (name, _) in previews { li { a href=(link("preview", name)?) { (name) } } }
            }
        }
    };
    page(app, "Mail", content)
}

pub(super) fn message(app: &Application, address: &Address, message: &Sent) -> Result<impl Html> {
    let urls = app.views().urls();
    let content = html! {
        dl {
            @for name in HEADERS {
                @if let Some(value) = message.header(name) { dt { (name) } dd { (value) } }
            }
            dt { "Envelope" }
            dd { (message.sender()) " → " (message.recipients().join(", ")) }
            @for (number, file) in message.files().enumerate() {
                dt { @if file.cid().is_some() { "Inline file" } @else { "Attachment" } }
                dd {
                    a href=(urls.build(&address.link("file").param(number))?) download=(file.name()) { (file.name()) }
                    " (" (file.content_type()) ", " (file.as_bytes().len()) " bytes)"
                }
            }
            dt { "Source" }
            dd { a href=(urls.build(&address.link("source"))?) { (message.as_bytes().len()) " bytes" } }
        }
        @if message.html().is_some() {
            h2 { "HTML" }
            iframe title="The HTML part" sandbox="allow-popups allow-popups-to-escape-sandbox"
                src=(urls.build(&address.link("html"))?) {}
        }
        @if let Some(text) = message.text() {
            h2 { "Text" }
            pre { (text) }
        }
    };
    page(app, subject(message), content)
}

fn subject(message: &Sent) -> &str {
    match message.subject() {
        "" => "(no subject)",
        subject => subject,
    }
}

fn page(app: &Application, title: &str, content: impl Html) -> Result<impl Html> {
    let (home, style) = (app.url("oriel/mail/index")?, app.url("oriel/mail/style")?);
    Ok(html! {
        (Doctype::Html5)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                link rel="stylesheet" href=(style);
            }
            body {
                nav { a href=(home) { "Development mailbox" } }
                main { h1 { (title) } (content) }
            }
        }
    })
}
