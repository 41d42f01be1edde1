//! Escaping for each place in a page where a value can stand.
//!
//! Every function appends to a buffer. Views share them, so a value is treated alike in all.

mod attribute;
mod markup;

use std::borrow::Cow;

use oriel_escape::{BLOCKED, runs_script};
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
/// Refused are `javascript:`, `vbscript:`, htmx's `js:`, and `data:` for anything but raster
/// images, audio, video and fonts.
#[inline]
pub fn safe_url(url: &str) -> &str {
    if url.starts_with(['/', '#', 'h']) || !runs_script(url) {
        url
    } else {
        BLOCKED
    }
}

/// Writes a value as JSON that cannot end a `<script>` element, open a comment, or leave a
/// single-quoted or template string that it was put in by mistake.
pub fn script(value: &(impl Serialize + ?Sized), out: &mut String) -> Result<()> {
    let json = serde_json::to_string(value)
        .map_err(|cause| Error::new(ErrorKind::Data, cause).context("cannot write JSON"))?;
    out.push_str(&oriel_escape::harden_json(&json));
    Ok(())
}

/// Escapes text for a CSS value, so that it can neither end its declaration, rule or element, nor
/// call a function such as `url()`. Colours, lengths and keywords pass unchanged, and so do
/// functions that only compute one, such as `rgb()` and `calc()`.
pub fn style(text: &str, out: &mut String) {
    oriel_escape::css_value(text, out);
}
