//! From an [`Email`] to its [`Message`].

use std::collections::HashSet;

use oriel_view::{Error, ErrorKind, Render, Result};
use url::Url;
use uuid::Uuid;

use crate::attachment::{Folders, too_large};
use crate::body::Renderer;
use crate::header::{Header, MAX_LINE};
use crate::mailbox::check;
use crate::{Email, MailView, Message, invalid};

impl MailView {
    pub(crate) fn compose(&self, job: &Render<'_>, email: &Email) -> Result<Message> {
        let settings = &self.settings;
        let base = Url::parse(&format!("{}/", job.urls().base()))
            .map_err(|cause| Error::new(ErrorKind::Config, cause).context("the base URL"))?;

        let from = email.from.as_ref().or(settings.from.as_ref());
        let from = check("from", from)?.pop().ok_or_else(|| {
            invalid("it has no sender: give it a `from`, or set `from` under `[views.mail]`")
        })?;
        let sender = email
            .envelope_from
            .as_ref()
            .or(settings.envelope_from.as_ref());
        let sender = check("envelope_from", sender)?
            .first()
            .unwrap_or(&from)
            .address
            .to_string();
        let (to, cc) = (check("to", &email.to)?, check("cc", &email.cc)?);
        let bcc = check("bcc", email.bcc.iter().chain(&settings.bcc))?;
        if to.is_empty() && cc.is_empty() && email.bcc.is_empty() {
            return Err(invalid(
                "it has no recipient: give it a `to`, `cc` or `bcc`",
            ));
        }
        let default_reply_to = settings
            .reply_to
            .iter()
            .filter(|_| email.reply_to.is_empty());
        let reply_to = check("reply_to", email.reply_to.iter().chain(default_reply_to))?;
        let id = format!("{}@{}", Uuid::new_v4().simple(), from.address.domain());

        let mut header = Header::default();
        header.raw("Date", &chrono::Utc::now().to_rfc2822());
        header.raw("Message-ID", &format!("<{id}>"));
        header.mailboxes("From", std::slice::from_ref(&from));
        header.mailboxes("Reply-To", &reply_to);
        header.mailboxes("To", &to);
        header.mailboxes("Cc", &cc);
        if to.is_empty() && cc.is_empty() {
            header.raw("To", "undisclosed-recipients:;");
        }
        let locale = email.locale(job.views())?;
        header.text("Subject", &email.subject_in(&locale));
        self.add_extras(&mut header, email, &base)?;
        let mut names = (email.headers.iter().map(|(name, _)| name)).chain(settings.headers.keys());
        if !job.views().locales().is_empty()
            && !names.any(|it| it.eq_ignore_ascii_case("Content-Language"))
        {
            header.raw("Content-Language", locale.tag());
        }
        header.raw("MIME-Version", "1.0");

        let folders = self.folders(job, email);
        let files = email
            .attachments
            .iter()
            .map(|attachment| attachment.load(&folders));
        let files = files.collect::<Result<Vec<_>>>()?;
        let entity = Renderer::new(job, settings, email, locale).body(&files, &base)?;
        header.append(entity.header);

        let mut seen = HashSet::new();
        let recipients = (to.iter().chain(&cc).chain(&bcc))
            .map(|mailbox| mailbox.address.to_string())
            .filter(|address| seen.insert(address.clone()))
            .collect();
        let bytes = self
            .seal(&header, entity.body, from.address.domain())?
            .into();
        Ok(Message {
            id,
            sender,
            recipients,
            bytes,
        })
    }

    fn add_extras(&self, header: &mut Header, email: &Email, base: &Url) -> Result<()> {
        let is_own = |name: &str| {
            email
                .headers
                .iter()
                .any(|(own, _)| own.eq_ignore_ascii_case(name))
        };
        let defaults = self
            .settings
            .headers
            .iter()
            .filter(|(name, _)| !is_own(name));
        let own = email.headers.iter().map(|(name, value)| (name, value));
        let mut extras: Vec<_> = defaults.chain(own).collect();
        if let Some(given) = &email.unsubscribe {
            let url = (base.join(given).ok())
                .filter(|url| matches!(url.scheme(), "http" | "https"))
                .filter(|url| url.as_str().len() + "List-Unsubscribe: <>".len() <= MAX_LINE)
                .ok_or_else(|| {
                    invalid(format!(
                        "`unsubscribe` must be a web address that fits a line, not {given:?}"
                    ))
                })?;
            // A message may have only one of each field (RFC 2369 and 8058).
            let mut ways = format!("<{url}>");
            for (_, way) in extras.extract_if(.., |(name, _)| {
                name.eq_ignore_ascii_case("List-Unsubscribe")
            }) {
                ways.extend([", ", way]);
            }
            extras.retain(|(name, _)| !name.eq_ignore_ascii_case("List-Unsubscribe-Post"));
            header.extra("List-Unsubscribe", &ways)?;
            header.raw("List-Unsubscribe-Post", "List-Unsubscribe=One-Click");
        }
        (extras.into_iter()).try_for_each(|(name, value)| header.extra(name, value))
    }

    fn folders(&self, job: &Render<'_>, email: &Email) -> Folders<'_> {
        let settings = &self.settings;
        let first = email
            .roots
            .iter()
            .rev()
            .chain(job.roots_before())
            .map(|root| &**root);
        let last = job.roots_after().iter().map(|root| &**root);
        let mut roots = Vec::new();
        for root in first.chain(["templates"]).chain(last) {
            if !settings.prefix.is_empty() {
                roots.push(format!("{root}/{}", settings.prefix));
            }
            roots.push(root.to_owned());
        }
        roots.push(".".to_owned());
        roots.extend(settings.attachment_roots.iter().cloned());
        Folders {
            home: &self.home,
            roots,
            max_bytes: settings.max_bytes,
        }
    }

    /// The message as it goes on the wire, signed if there is a key.
    fn seal(&self, header: &Header, mut body: Vec<u8>, domain: &str) -> Result<Vec<u8>> {
        if !body.ends_with(b"\r\n") {
            body.extend(b"\r\n");
        }
        let mut bytes = match &self.signer {
            Some(signer) => signer.sign(header, &body, domain)?.into_bytes(),
            None => Vec::new(),
        };
        header.write(&mut bytes);
        bytes.extend(body);
        match (bytes.len() as u64, self.settings.max_bytes) {
            (len, limit) if len > limit => Err(too_large("the encoded message", len, limit)),
            _ => Ok(bytes),
        }
    }
}
