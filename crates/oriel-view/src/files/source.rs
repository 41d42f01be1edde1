use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};

use super::declaration;
use super::encoding::{declared, detect};
use super::milestones::Milestones;
use super::splice::Origin;
use crate::{Error, ErrorKind, Place, Result};

/// The decoded text of a file, and its name for messages. It is cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    path: Arc<str>,
    text: Arc<str>,
    /// For a text that was put together from others.
    origins: Option<Arc<[Origin]>>,
    milestones: Milestones,
}

impl Source {
    /// Text that is already decoded. Line ends become LF.
    pub fn new(path: impl Into<Arc<str>>, text: &str) -> Self {
        let text = match text.contains('\r') {
            true => text.replace("\r\n", "\n").replace('\r', "\n").into(),
            false => text.into(),
        };
        Self {
            path: path.into(),
            text,
            origins: None,
            milestones: Milestones::default(),
        }
    }

    pub(super) fn spliced(&self, text: String, origins: Vec<Origin>) -> Self {
        Self {
            path: Arc::clone(&self.path),
            text: text.into(),
            origins: Some(origins.into()),
            milestones: Milestones::default(),
        }
    }

    /// Reads UTF-8 or UTF-16, with or without a byte-order mark, or a legacy encoding such as
    /// Windows-1252: the one that the file declares, if it does. Line ends become LF. Text that is
    /// damaged, or whose encoding is in doubt, is an error.
    pub fn decode(path: impl Into<Arc<str>>, bytes: &[u8]) -> Result<Self> {
        let encoding = match detect(bytes) {
            Ok(encoding) => encoding,
            Err(why) => {
                return Err(Self::new(path, &String::from_utf8_lossy(bytes)).unreadable(&why));
            }
        };
        let (text, damaged) = encoding.decode_without_bom_handling(bytes);
        let source = Self::new(path, text.trim_start_matches('\u{feff}'));
        if damaged {
            return Err(source.unreadable(&format!("this is not valid {}", encoding.name())));
        }
        Ok(source)
    }

    /// Like [`decode`](Self::decode), for text that is passed on as UTF-8: if the file was in
    /// another encoding, its declaration is made to say so.
    #[doc(hidden)]
    pub fn transcode(path: impl Into<Arc<str>>, bytes: &[u8]) -> Result<Self> {
        let source = Self::decode(path, bytes)?;
        let text = source.text();
        let label = (Self::encoding_of(bytes) != Some("UTF-8"))
            .then(|| declaration::label(text.as_bytes()));
        let is_stale =
            |label: &&str| declaration::encoding(label).is_some_and(|named| named != UTF_8);
        let Some(label) = label.flatten().filter(is_stale) else {
            return Ok(source);
        };
        let (before, rest) = text.split_at(label.as_ptr().addr() - text.as_ptr().addr());
        Ok(Self::new(
            source.path(),
            &[before, "utf-8", &rest[label.len()..]].concat(),
        ))
    }

    /// The name of the encoding in which [`decode`](Self::decode) reads these bytes.
    #[doc(hidden)]
    pub fn encoding_of(bytes: &[u8]) -> Option<&'static str> {
        detect(bytes).ok().map(Encoding::name)
    }

    /// Whether the start of a file declares a legacy encoding.
    #[doc(hidden)]
    pub fn declares_encoding(start: &[u8]) -> bool {
        matches!(declared(start), Ok(Some(_)))
    }

    fn unreadable(&self, why: &str) -> Error {
        let at = self.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        Error::new(ErrorKind::Syntax, format!("{why}; save the file as UTF-8")).at(self.place(at))
    }

    /// The file's name, as messages show it.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of a byte offset in the text.
    pub fn place(&self, offset: usize) -> Place {
        if let Some(place) = (self.origins.as_ref()).and_then(|all| Origin::place(all, offset)) {
            return place;
        }
        let (line, column) = self.milestones.position(&self.text, offset);
        self.line(line).in_column(column)
    }

    /// A line of the text, counted from 1.
    pub fn line(&self, line: usize) -> Place {
        Place::new(self.path())
            .on_line(line)
            .with_text(Arc::clone(&self.text))
    }
}
