//! Escaping for each place in a page where a value can stand.
//!
//! Every function appends to a buffer. Views share them, so a value is treated alike in all.

mod attribute;
mod markup;

use std::borrow::Cow;
use std::fmt::Write;

use serde::Serialize;

pub use self::attribute::Attribute;
use crate::{Error, ErrorKind, Format, Result};

/// Escapes text for an element's content or a quoted attribute.
#[inline]
pub fn html(text: &str, out: &mut String) {
    markup::escape(text, out);
}

/// Escapes like [`html`], and drops the characters that XML cannot hold.
pub fn xml(text: &str, out: &mut String) {
    html(&xml_chars(text), out);
}

/// Escapes as `format` needs: for HTML, for XML, or not at all.
#[inline]
pub fn text(format: Format, text: &str, out: &mut String) {
    if format.is_xml() {
        xml(text, out);
    } else if format.is_markup() {
        html(text, out);
    } else {
        out.push_str(text);
    }
}

/// The text without the control characters that XML 1.0 forbids, even as references.
pub fn xml_chars(text: &str) -> Cow<'_, str> {
    let forbidden = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    if text.contains(forbidden) {
        text.replace(forbidden, "").into()
    } else {
        text.into()
    }
}

/// The URL itself, or a harmless one if following it could run a script. The result still needs
/// [`html`].
///
/// Refused are `javascript:`, `vbscript:`, and `data:` for anything but raster images, audio,
/// video and fonts.
#[inline]
pub fn safe_url(url: &str) -> &str {
    if url.starts_with(['/', '#', 'h']) || !runs_script(url) {
        url
    } else {
        "about:invalid#blocked"
    }
}

fn runs_script(url: &str) -> bool {
    const INERT_DATA: [&str; 8] = [
        "data:image/png",
        "data:image/gif",
        "data:image/jpeg",
        "data:image/webp",
        "data:image/avif",
        "data:audio/",
        "data:video/",
        "data:font/",
    ];
    // Browsers skip some white space and controls in a scheme, and XML output drops others.
    let starts_with = |prefix: &str| {
        let mut bytes = url.bytes().filter(|byte| byte.is_ascii_graphic());
        prefix.bytes().all(|wanted| {
            bytes
                .next()
                .is_some_and(|b| b.eq_ignore_ascii_case(&wanted))
        })
    };
    // A browser reads any type that ends in `+xml` as a document.
    let is_xml = || url.split(',').next().is_some_and(|kind| kind.contains('+'));
    starts_with("javascript:")
        || starts_with("vbscript:")
        || starts_with("data:") && (is_xml() || !INERT_DATA.into_iter().any(starts_with))
}

/// Writes a value as JSON that cannot end a `<script>` element, open a comment, or leave a
/// single-quoted or template string that it was put in by mistake.
pub fn script(value: &(impl Serialize + ?Sized), out: &mut String) -> Result<()> {
    let json = serde_json::to_string(value)
        .map_err(|cause| Error::new(ErrorKind::Data, cause).context("cannot write JSON"))?;
    for c in json.chars() {
        match c {
            '<' | '>' | '&' | '\'' | '`' | '$' | '\u{2028}' | '\u{2029}' | '\u{fffe}'
            | '\u{ffff}' => write!(out, "\\u{:04x}", u32::from(c))?,
            _ => out.push(c),
        }
    }
    Ok(())
}

/// Escapes text for a CSS value, so that it can neither end its declaration, rule or element, nor
/// call a function such as `url()`. Colours, lengths and keywords pass unchanged.
pub fn style(text: &str, out: &mut String) {
    for c in text.chars() {
        if c.is_alphanumeric() || matches!(c, ' ' | '#' | '%' | '.' | ',' | '-' | '+' | '_') {
            out.push(c);
        } else {
            // Writing to a `String` cannot fail.
            let _ = write!(out, "\\{:x} ", u32::from(c));
        }
    }
}
