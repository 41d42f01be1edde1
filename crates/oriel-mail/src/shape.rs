//! What a mail's own `content_type` asks for.

use oriel_view::Result;

use crate::mime::ContentType;
use crate::{Email, invalid};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape<'a> {
    /// Versions of one content, of which a reader shows the best.
    Alternatives,
    /// Parts that are all shown.
    Mixed,
    /// Content of this type.
    Single(&'a str),
}

impl<'a> Shape<'a> {
    pub(crate) fn of(email: &'a Email) -> Result<Self> {
        let Some(given) = &email.content_type else {
            return Ok(Self::Alternatives);
        };
        match ContentType::parse(given)?.essence().split_once('/') {
            // HTML is put beside its inline images in any case.
            Some(("multipart", "alternative" | "related")) => Ok(Self::Alternatives),
            Some(("multipart", "mixed")) => Ok(Self::Mixed),
            Some(("multipart", _)) => Err(invalid(format!(
                "its `content_type` cannot be `{given}`; use `multipart/alternative`, \
                 `multipart/mixed` or the type of its body"
            ))),
            _ => Ok(Self::Single(given)),
        }
    }
}
