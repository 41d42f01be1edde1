use std::cell::Cell;
use std::fmt;

use bytes::Bytes;
use serde::de::value::SeqDeserializer;
use serde::de::{DeserializeSeed, Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

/// A file sent with a multipart [`Form`](crate::Form). It is held in memory, and all of a form's
/// files together are limited by `limits.upload_bytes`.
#[derive(Clone, Default, PartialEq, Eq, Serialize)]
pub struct Upload {
    file_name: String,
    content_type: String,
    #[serde(skip)]
    bytes: Bytes,
}

thread_local! {
    /// The buffer that [`Upload::visit`] is lending, which [`Content`] can then share and not copy.
    static LENT: Cell<Bytes> = const { Cell::new(Bytes::new()) };
}

impl Upload {
    pub(super) const SERDE_NAME: &'static str = "$oriel::Upload";

    #[cfg(feature = "multipart")]
    pub(super) fn new(file_name: &str, content_type: Option<String>, bytes: Bytes) -> Self {
        let last = file_name
            .rsplit(['/', '\\'])
            .next()
            .unwrap_or_default()
            .replace(char::is_control, "");
        Self {
            file_name: if last.trim_matches('.').is_empty() {
                "upload".to_owned()
            } else {
                last
            },
            content_type: content_type.unwrap_or_else(|| "application/octet-stream".to_owned()),
            bytes,
        }
    }

    /// The name that the visitor's file had, without any folders.
    pub fn file_name(&self) -> &str {
        &self.file_name
    }

    /// The media type that the browser claims. Nothing has checked it.
    pub fn content_type(&self) -> &str {
        &self.content_type
    }

    /// The content.
    pub fn bytes(&self) -> &Bytes {
        &self.bytes
    }

    /// Hands the upload to [`Parts`], through serde.
    pub(super) fn visit<'de, V: Visitor<'de>, E: Error>(&self, visitor: V) -> Result<V::Value, E> {
        let parts = [
            self.file_name.as_bytes(),
            self.content_type.as_bytes(),
            &self.bytes,
        ];
        LENT.set(self.bytes.clone());
        let value = visitor.visit_seq(SeqDeserializer::new(parts.into_iter()));
        LENT.take();
        value
    }
}

impl<'de> Deserialize<'de> for Upload {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(Self::SERDE_NAME, Parts)
    }
}

struct Parts;

impl<'de> Visitor<'de> for Parts {
    type Value = Upload;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a file in a multipart form")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut parts: A) -> Result<Upload, A::Error> {
        let incomplete = || A::Error::custom("an upload is incomplete");
        Ok(Upload {
            file_name: parts.next_element()?.ok_or_else(incomplete)?,
            content_type: parts.next_element()?.ok_or_else(incomplete)?,
            bytes: parts.next_element_seed(Content)?.ok_or_else(incomplete)?,
        })
    }
}

struct Content;

impl<'de> DeserializeSeed<'de> for Content {
    type Value = Bytes;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Bytes, D::Error> {
        deserializer.deserialize_bytes(self)
    }
}

impl Visitor<'_> for Content {
    type Value = Bytes;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a file's content")
    }

    fn visit_bytes<E: Error>(self, content: &[u8]) -> Result<Bytes, E> {
        Ok(match LENT.take() {
            lent if std::ptr::eq(&*lent, content) => lent,
            _ => Bytes::copy_from_slice(content),
        })
    }
}

impl fmt::Debug for Upload {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Upload({:?}, {} bytes)",
            self.file_name,
            self.bytes.len()
        )
    }
}
