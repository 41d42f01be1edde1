use serde::{Deserialize, Serialize};

use crate::data::Named;

/// One version of a mail's body, for when [`Email::template`](crate::Email::template) decides too
/// much.
///
/// ```
/// use oriel_mail::{Email, Part};
///
/// let email = Email::to("sam@example.com")
///     .part(Part::template("news").view("markdown").content_type("text/plain"))
///     .part(Part::template("news").view("tera").content_type("text/html"));
/// ```
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "a part: a table with a `template` or a `body`"
)]
#[must_use]
pub struct Part {
    pub(crate) template: Option<String>,
    pub(crate) body: Option<String>,
    pub(crate) view: Option<String>,
    pub(crate) content_type: Option<String>,
    pub(crate) charset: Option<String>,
    pub(crate) encoding: Option<TransferEncoding>,
}

/// How a part's bytes are written in the message.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub enum TransferEncoding {
    /// As they are, which needs ASCII in short lines.
    #[serde(rename = "7bit")]
    SevenBit,
    /// As they are, which needs short lines and a server that offers `8BITMIME`.
    #[serde(rename = "8bit")]
    EightBit,
    /// Readable where the text is ASCII.
    #[serde(rename = "quoted-printable")]
    QuotedPrintable,
    /// Base64.
    #[serde(rename = "base64")]
    Base64,
}

impl Part {
    /// A part from a template: HTML if it exists as that, else text.
    pub fn template(name: impl Into<String>) -> Self {
        Self {
            template: Some(name.into()),
            ..Self::default()
        }
    }

    /// A part given as it is, by default plain text.
    pub fn body(body: impl Into<String>) -> Self {
        Self {
            body: Some(body.into()),
            ..Self::default()
        }
    }

    /// Names the view that renders the template.
    pub fn view(mut self, name: impl Into<String>) -> Self {
        self.view = Some(name.into());
        self
    }

    /// Sets the type. For any but HTML, the template is rendered as text.
    pub fn content_type(mut self, content_type: impl Into<String>) -> Self {
        self.content_type = Some(content_type.into());
        self
    }

    /// Sets the charset, in place of the view's. A character that it lacks is an error.
    pub fn charset(mut self, charset: impl Into<String>) -> Self {
        self.charset = Some(charset.into());
        self
    }

    /// Sets the transfer encoding. The default is the most readable one that any server carries.
    pub fn encoding(mut self, encoding: TransferEncoding) -> Self {
        self.encoding = Some(encoding);
        self
    }
}

impl Named for Part {
    fn named(name: String) -> Self {
        Self::template(name)
    }
}
