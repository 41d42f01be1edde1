use oriel_outbox::{Delivery, Sent};

use crate::failure::OrFail;
use crate::{Client, Document, Response};

/// A message that the application sent, decoded as its reader would see it.
#[derive(Clone, Debug)]
pub struct Mail {
    reader: Client,
    sent: Sent,
}

/// Mail.
impl Client {
    /// All that the application has sent, oldest first. What waits in the outbox is delivered now.
    #[track_caller]
    pub fn mail(&self) -> Vec<Mail> {
        let delivery = Delivery::of(self.application()).or_fail();
        let sent = self.run(delivery.sent()).or_fail();
        let mail = |sent| Mail {
            reader: self.clone(),
            sent,
        };
        sent.into_iter().map(mail).collect()
    }

    /// The latest message to an address, which may have been in `Cc` or `Bcc`.
    #[track_caller]
    pub fn mail_to(&self, address: &str) -> Mail {
        let mut all = self.mail();
        let is_for_them = |mail: &Mail| {
            let mut recipients = mail.sent.recipients().iter();
            recipients.any(|recipient| recipient.eq_ignore_ascii_case(address))
        };
        let Some(latest) = all.iter().rposition(is_for_them) else {
            let all: Vec<_> = all.iter().map(Mail::message).collect();
            panic!("expected: mail to {address}\n   found: {all:?}");
        };
        all.swap_remove(latest)
    }
}

impl Mail {
    /// The subject.
    pub fn subject(&self) -> &str {
        self.sent.subject()
    }

    /// The plain-text part.
    #[track_caller]
    pub fn text(&self) -> String {
        (self.sent.text().ok_or_else(|| self.lacks("text"))).or_fail()
    }

    /// The HTML part, to make assertions on.
    #[track_caller]
    pub fn html(&self) -> Document {
        let html = (self.sent.html().ok_or_else(|| self.lacks("HTML"))).or_fail();
        Document::new("text/html", &html, self.name())
    }

    /// Follows the link with this text in the HTML part, as the visitor who fetched the mail.
    #[track_caller]
    pub fn click(&self, text: &str) -> Response {
        let address = self.html().link(text).or_fail();
        assert!(
            url::Url::parse(&address).is_ok(),
            "the link to `{address}` in {} has no host, so a mail program cannot follow it",
            self.name()
        );
        self.reader.get(&address)
    }

    /// The envelope, headers, attachments and source.
    pub fn message(&self) -> &Sent {
        &self.sent
    }

    fn name(&self) -> String {
        format!(
            "the mail {:?} to {}",
            self.subject(),
            self.sent.recipients().join(", ")
        )
    }

    fn lacks(&self, part: &str) -> String {
        format!("{} has no {part} part", self.name())
    }
}
