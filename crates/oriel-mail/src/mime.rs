//! The tree of parts that a message's body is.

use std::fmt;

use lettre::message::Body;
use lettre::message::header::ContentTransferEncoding;
use mime_guess::mime::{self, Mime};
use oriel_view::{Result, Source};
use uuid::Uuid;

use crate::attachment::File;
use crate::header::{Header, MAX_LINE};
use crate::{TransferEncoding, charset, invalid};

/// A media type that is fit for a header.
#[derive(Clone, Debug)]
pub(crate) struct ContentType(Mime);

impl ContentType {
    pub(crate) const TEXT: Self = Self(mime::TEXT_PLAIN);
    pub(crate) const HTML: Self = Self(mime::TEXT_HTML);

    pub(crate) fn parse(text: &str) -> Result<Self> {
        let is_fit = text.len() < 256 && text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        match text.trim().parse() {
            Ok(parsed) if is_fit => Ok(Self(parsed)),
            _ => Err(invalid(format!(
                "{text:?} is not a content type, such as `text/plain`"
            ))),
        }
    }

    pub(crate) fn of_file(given: Option<&str>, bytes: &[u8]) -> Result<Self> {
        match given.map(Self::parse).transpose()? {
            // Without a charset a reader may guess, which is better than to be told a wrong one.
            Some(text) if text.is_text() && text.charset().is_none() => {
                let charset = match Source::encoding_of(bytes) {
                    // In `utf-16le` a byte-order mark would be part of the text (RFC 2781).
                    Some(_) if matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) => "utf-16",
                    Some("UTF-8") if str::from_utf8(bytes).is_err() => return Ok(text),
                    Some(name) => name,
                    None => return Ok(text),
                };
                Self::parse(&text.with_charset(&charset.to_ascii_lowercase()))
            }
            // These two may not be in Base64, and only Base64 keeps every byte.
            Some(kind) if ![mime::MESSAGE, mime::MULTIPART].contains(&kind.0.type_()) => Ok(kind),
            _ => Ok(Self(mime::APPLICATION_OCTET_STREAM)),
        }
    }

    pub(crate) fn essence(&self) -> &str {
        self.0.essence_str()
    }

    pub(crate) fn is_text(&self) -> bool {
        self.0.type_() == mime::TEXT
    }

    pub(crate) fn charset(&self) -> Option<&str> {
        self.0.get_param(mime::CHARSET).map(|name| name.as_str())
    }

    fn with_charset(&self, charset: &str) -> String {
        let others = self.0.params().filter(|(name, _)| *name != mime::CHARSET);
        let others: String = others
            .map(|(name, value)| format!("; {name}=\"{value}\""))
            .collect();
        let quote = if charset.contains(':') { "\"" } else { "" };
        format!(
            "{}; charset={quote}{charset}{quote}{others}",
            self.essence()
        )
    }
}

impl fmt::Display for ContentType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A part's header and its encoded body.
#[derive(Debug)]
pub(crate) struct Entity {
    pub(crate) header: Header,
    pub(crate) body: Vec<u8>,
}

impl Entity {
    pub(crate) fn text(
        text: &str,
        content_type: &ContentType,
        charset: &str,
        encoding: Option<TransferEncoding>,
    ) -> Result<Self> {
        let bytes = charset::encode(text, charset)?;
        let high = bytes.iter().filter(|byte| !byte.is_ascii()).count();
        let longest = bytes.split(|&byte| byte == b'\r').map(<[u8]>::len).max();
        let fits = |limit: usize| longest <= Some(limit) && !bytes.contains(&0);
        let encoding = match encoding {
            None if high == 0 && fits(78) => ContentTransferEncoding::SevenBit,
            None if high > bytes.len() / 3 => ContentTransferEncoding::Base64,
            None | Some(TransferEncoding::QuotedPrintable) => {
                ContentTransferEncoding::QuotedPrintable
            }
            Some(TransferEncoding::Base64) => ContentTransferEncoding::Base64,
            Some(TransferEncoding::SevenBit) if high == 0 && fits(MAX_LINE) => {
                ContentTransferEncoding::SevenBit
            }
            Some(TransferEncoding::EightBit) if fits(MAX_LINE) => ContentTransferEncoding::EightBit,
            Some(_) => {
                return Err(invalid(format!(
                    "the `{}` part has characters or long lines that its transfer encoding cannot \
                     carry; use `quoted-printable`, or name none",
                    content_type.essence()
                )));
            }
        };
        Ok(Self::new(
            &content_type.with_charset(charset::name(charset)),
            bytes,
            encoding,
        ))
    }

    /// An attachment, or with `content_id` an inline file.
    pub(crate) fn file(file: &File, content_id: Option<&str>) -> Self {
        let content_type = file.content_type.to_string();
        let mut entity = Self::new(
            &content_type,
            file.bytes.to_vec(),
            ContentTransferEncoding::Base64,
        );
        let kind = content_id.map_or("attachment", |_| "inline");
        entity
            .header
            .with_parameter("Content-Disposition", kind, "filename", &file.name);
        if let Some(id) = content_id {
            entity.header.raw("Content-ID", &format!("<{id}>"));
        }
        entity
    }

    /// The parts in a `multipart/…`, or the only one as it is.
    pub(crate) fn multipart(subtype: &str, parts: Vec<Self>) -> Self {
        let parts = match <[Self; 1]>::try_from(parts) {
            Ok([only]) => return only,
            Err(parts) => parts,
        };
        // `=_` occurs in neither Base64 nor quoted-printable, and nobody can guess the rest.
        let boundary = format!("=_{}", Uuid::new_v4().simple());
        let mut body = Vec::new();
        for part in parts {
            body.extend(format!("--{boundary}\r\n").bytes());
            part.header.write(&mut body);
            body.extend(part.body);
            body.extend(b"\r\n");
        }
        body.extend(format!("--{boundary}--\r\n").bytes());

        let mut header = Header::default();
        header.raw(
            "Content-Type",
            &format!("multipart/{subtype}; boundary=\"{boundary}\""),
        );
        if !body.is_ascii() {
            header.raw("Content-Transfer-Encoding", "8bit");
        }
        Self { header, body }
    }

    fn new(content_type: &str, bytes: Vec<u8>, encoding: ContentTransferEncoding) -> Self {
        let mut header = Header::default();
        header.raw("Content-Type", content_type);
        header.raw("Content-Transfer-Encoding", &encoding.to_string());
        // lettre hands back bytes that are to go as they are, since it takes them for binary.
        let body = Body::new_with_encoding(bytes, encoding).map_or_else(|raw| raw, Body::into_vec);
        Self { header, body }
    }
}
