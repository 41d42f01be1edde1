use std::fmt;
use std::sync::Arc;

use mail_parser::{Address, MessageParser, MessagePart, MimeHeaders, PartType};

use crate::transport::Parcel;

/// A message that was delivered to memory or to a folder, decoded as its reader would see it.
#[derive(Clone)]
pub struct Sent {
    sender: String,
    recipients: Vec<String>,
    source: Arc<[u8]>,
    parsed: Arc<mail_parser::Message<'static>>,
}

/// An attachment or inline file of a [`Sent`] message.
#[derive(Clone, Copy)]
pub struct SentFile<'a>(&'a MessagePart<'static>);

impl Sent {
    pub(crate) fn new(parcel: Parcel<'_>) -> Self {
        let parsed = MessageParser::default()
            .parse(parcel.message)
            .unwrap_or_default();
        Self {
            sender: parcel.sender.to_owned(),
            recipients: parcel.recipients.to_vec(),
            source: parcel.message.into(),
            parsed: Arc::new(parsed.into_owned()),
        }
    }

    /// The message with its envelope in front, as a mail server would store it.
    pub(crate) fn to_file(&self) -> Vec<u8> {
        let mut envelope = format!("Return-Path: <{}>\r\n", self.sender);
        for recipient in &self.recipients {
            envelope.extend(["Delivered-To: ", recipient, "\r\n"]);
        }
        [envelope.as_bytes(), &self.source].concat()
    }

    pub(crate) fn from_file(mut message: &[u8]) -> Self {
        let mut take = |name: &str| {
            let rest = message.strip_prefix(name.as_bytes())?;
            let end = rest.iter().position(|&byte| byte == b'\n')?;
            message = &rest[end + 1..];
            Some(String::from_utf8_lossy(&rest[..end]).trim().to_owned())
        };
        let sender = take("Return-Path:").unwrap_or_default();
        let recipients: Vec<_> = std::iter::from_fn(|| take("Delivered-To:")).collect();
        Self::new(Parcel {
            sender: sender.trim_matches(['<', '>']),
            recipients: &recipients,
            message,
        })
    }

    /// The `Message-ID`, without its angle brackets.
    pub fn id(&self) -> &str {
        self.parsed.message_id().unwrap_or_default()
    }

    /// The envelope's sender.
    pub fn sender(&self) -> &str {
        &self.sender
    }

    /// The envelope's recipients, those of `Bcc` too.
    pub fn recipients(&self) -> &[String] {
        &self.recipients
    }

    /// The subject.
    pub fn subject(&self) -> &str {
        self.parsed.subject().unwrap_or_default()
    }

    /// A header, decoded. Addresses read as `Name <address>`, with commas between them.
    pub fn header(&self, name: &str) -> Option<String> {
        let header = self
            .parsed
            .headers()
            .iter()
            .find(|header| header.name().eq_ignore_ascii_case(name))?;
        let is_mailboxes = ["from", "to", "cc", "reply-to"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(name));
        if let Some(addresses) = header.value().as_address().filter(|_| is_mailboxes) {
            return Some(mailboxes(addresses));
        }
        let raw = self
            .source
            .get(header.offset_start() as usize..header.offset_end() as usize)?;
        let decoded = mail_parser::parsers::MessageStream::new(raw).parse_unstructured();
        Some(decoded.as_text().unwrap_or_default().to_owned())
    }

    /// The plain text, with LF line ends.
    pub fn text(&self) -> Option<String> {
        self.parsed.text_bodies().find_map(|part| match &part.body {
            PartType::Text(text) => Some(text.replace("\r\n", "\n")),
            _ => None,
        })
    }

    /// The HTML, with LF line ends.
    pub fn html(&self) -> Option<String> {
        self.parsed.html_bodies().find_map(|part| match &part.body {
            PartType::Html(html) => Some(html.replace("\r\n", "\n")),
            _ => None,
        })
    }

    /// The attachments and inline files.
    pub fn files(&self) -> impl Iterator<Item = SentFile<'_>> {
        self.parsed
            .parts
            .iter()
            .filter(|part| part.attachment_name().is_some())
            .map(SentFile)
    }

    /// The message as it went on the wire.
    pub fn as_bytes(&self) -> &[u8] {
        &self.source
    }
}

fn mailboxes(addresses: &Address<'_>) -> String {
    let show =
        |mailbox: &mail_parser::Addr<'_>| match (mailbox.name(), mailbox.address().unwrap_or("")) {
            (Some(name), address) => format!("{name} <{address}>"),
            (None, address) => address.to_owned(),
        };
    addresses.iter().map(show).collect::<Vec<_>>().join(", ")
}

impl<'a> SentFile<'a> {
    /// The file name.
    pub fn name(self) -> &'a str {
        self.0.attachment_name().unwrap_or_default()
    }

    /// The media type, without parameters.
    pub fn content_type(self) -> String {
        match self.0.content_type() {
            Some(kind) => format!("{}/{}", kind.ctype(), kind.subtype().unwrap_or_default()),
            None => "application/octet-stream".to_owned(),
        }
    }

    /// What follows `cid:` in the HTML, if it is shown there.
    pub fn cid(self) -> Option<&'a str> {
        self.0.content_id()
    }

    /// The content. That of a text file is in UTF-8.
    pub fn as_bytes(self) -> &'a [u8] {
        self.0.contents()
    }
}

impl fmt::Debug for Sent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sent")
            .field("recipients", &self.recipients)
            .field("subject", &self.subject())
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for SentFile<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SentFile").field(&self.name()).finish()
    }
}
