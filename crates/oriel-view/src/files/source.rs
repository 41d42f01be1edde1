use std::borrow::Cow;
use std::sync::Arc;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::{Error, ErrorKind, Place, Result};

/// The decoded text of a file, and its name for messages. It is cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    path: Arc<str>,
    text: Arc<str>,
}

impl Source {
    /// Text that is already decoded. Line ends become LF.
    pub fn new(path: impl Into<Arc<str>>, text: &str) -> Self {
        let text = match text.contains('\r') {
            true => text.replace("\r\n", "\n").replace('\r', "\n").into(),
            false => text.into(),
        };
        let path = path.into();
        Self { path, text }
    }

    /// Reads UTF-8 or UTF-16, with or without a byte-order mark, or a legacy encoding such as
    /// Windows-1252. Line ends become LF. Damaged text is an error, never a silent replacement.
    pub fn decode(path: impl Into<Arc<str>>, bytes: &[u8]) -> Result<Self> {
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (detect(bytes), 0));
        let (text, damaged): (Cow<'_, str>, bool) =
            encoding.decode_without_bom_handling(&bytes[mark..]);
        let source = Self::new(path, text.trim_start_matches('\u{feff}'));
        if damaged {
            let at = source.text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
            let message = format!(
                "this is not valid {}; save the file as UTF-8",
                encoding.name()
            );
            return Err(Error::new(ErrorKind::Syntax, message).at(source.place(at)));
        }
        Ok(source)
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
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |at| at + 1);
        self.line(before.matches('\n').count() + 1)
            .in_column(before[line_start..].chars().count() + 1)
    }

    /// A line of the text, counted from 1.
    pub fn line(&self, line: usize) -> Place {
        Place::new(self.path())
            .on_line(line)
            .with_text(Arc::clone(&self.text))
    }
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, every ASCII character has a zero byte, always on the same side.
    let (pairs, _) = bytes[..bytes.len().min(1024)].as_chunks::<2>();
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let mostly = |many: usize, few: usize| many >= 2 && many * 4 > pairs.len() && few * 4 < many;
    if mostly(zeros(1), zeros(0)) {
        return UTF_16LE;
    }
    if mostly(zeros(0), zeros(1)) {
        return UTF_16BE;
    }
    if str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }

    // UTF-8 with a stray byte would turn to nonsense under any legacy encoding.
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    if sound >= stray {
        return UTF_8;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(None, Utf8Detection::Deny)
}
