//! The name that a client gives its file.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

/// What file systems take.
const LONGEST: usize = 255;
const LONGEST_EXTENSION: usize = 16;
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');

/// The name without folders, or characters that would break or disguise it.
pub(crate) fn tidy(name: &str) -> String {
    let reorders = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    // Browsers send a quotation mark this way.
    let name = (name.replace("%22", "\"")).replace(|c: char| c.is_control() || reorders(c), "");
    let name = name.trim();
    if name.trim_matches('.').is_empty() {
        return "file".to_owned();
    }
    let dot = name.rfind('.');
    let dot = dot.filter(|dot| name.len() - dot <= LONGEST_EXTENSION);
    let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
    let stem = &stem[..stem.floor_char_boundary(LONGEST - extension.len())];
    format!("{stem}{extension}")
}

/// A `Content-Disposition`, with the name in UTF-8 and, for old clients, in ASCII (RFC 6266).
pub(crate) fn disposition(kind: &str, name: &str) -> String {
    let is_plain = |c: char| matches!(c, ' '..='~') && !"\"\\%;".contains(c);
    let ascii = name.replace(|c| !is_plain(c), "_");
    let encoded = utf8_percent_encode(name, ENCODED);
    format!("{kind}; filename=\"{ascii}\"; filename*=UTF-8''{encoded}")
}
