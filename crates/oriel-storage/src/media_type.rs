//! What a file is, by its first bytes, and how a browser may be given it.

const UNKNOWN: &str = "application/octet-stream";
const SVG: &str = "image/svg+xml";

pub(crate) fn of(start: &[u8]) -> &'static str {
    let text = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start);
    let is_binary = |byte: &u8| *byte < b' ' && !b"\t\n\x0c\r\x1a\x1b".contains(byte);
    let is_text = !text.is_empty() && !text.iter().any(is_binary);
    let is_svg = || {
        text.trim_ascii_start().starts_with(b"<") && memchr::memmem::find(text, b"<svg").is_some()
    };
    match infer::get(text).map(|kind| kind.mime_type()) {
        Some("text/html") => "text/html",
        _ if is_text && is_svg() => SVG,
        // Some signatures are two or three letters, such as `BM` and `MZ`, with which text may begin.
        Some(known) if !is_text || is_written_as_text(known) => known,
        _ if is_text => "text/plain",
        _ => UNKNOWN,
    }
}

fn is_written_as_text(media_type: &str) -> bool {
    let subtype = media_type.strip_prefix("application/");
    media_type.starts_with("text/") || matches!(subtype, Some("pdf" | "postscript" | "rtf"))
}

/// Whether a browser may show it in place: only kinds that can hold no script.
pub(crate) fn is_shown(media_type: &str) -> bool {
    match media_type.split_once('/') {
        Some(("image", kind)) => ["avif", "gif", "jpeg", "png", "webp"].contains(&kind),
        Some(("audio" | "video", _)) => true,
        _ => false,
    }
}

/// The type to send it as. A browser is never told that a file is a page.
pub(crate) fn to_send(media_type: &str) -> &str {
    match media_type {
        "text/html" | "text/xml" | SVG => UNKNOWN,
        other => other,
    }
}
