//! Writes what stands between tags.

use oriel_view::{Result, escape};

use crate::html::Private;
use crate::writer::{Escaping, Mode, TextHook};
use crate::{Html, Writer};

/// A part of a run of static markup.
pub enum Piece {
    Markup(&'static str),
    Text(&'static str),
    Either {
        html: &'static str,
        xml: &'static str,
    },
}

#[inline(always)]
pub fn markup(out: &mut Writer<'_>, markup: &str) {
    out.buffer.push_str(markup);
}

/// Writes a run of static markup: already `joined` for plain HTML, else piece by piece.
#[inline(always)]
pub fn literal(out: &mut Writer<'_>, joined: &str, pieces: &[Piece]) {
    if out.mode.escaping == Escaping::Html && out.mode.hook.is_none() {
        out.buffer.push_str(joined);
    } else {
        piece_by_piece(out, pieces);
    }
}

#[cold]
fn piece_by_piece(out: &mut Writer<'_>, pieces: &[Piece]) {
    for piece in pieces {
        match (piece, out.mode.hook) {
            (Piece::Text(text), Some(hook)) => out.text(&hook(text)),
            (Piece::Text(text), None) => out.text(text),
            (Piece::Either { xml, .. }, _) if out.mode.escaping == Escaping::Xml => {
                markup(out, xml)
            }
            (Piece::Either { html, .. } | Piece::Markup(html), _) => markup(out, html),
        }
    }
}

#[inline(always)]
pub fn content<T: Html + ?Sized>(out: &mut Writer<'_>, value: &T) -> Result<()> {
    match out.mode.hook {
        Some(hook) if value.is_text(Private) => through_hook(out, hook, &value),
        _ => value.write_content(out, Private),
    }
}

#[cold]
fn through_hook(out: &mut Writer<'_>, hook: &TextHook, value: &dyn Html) -> Result<()> {
    let text = unescaped(out, value)?;
    out.text(&hook(&text));
    Ok(())
}

pub fn style(out: &mut Writer<'_>, value: &dyn Html) -> Result<()> {
    let text = unescaped(out, value)?;
    escape::style(&text, &mut out.buffer);
    Ok(())
}

pub fn script(json: &Result<String>, out: &mut Writer<'_>) -> Result<()> {
    markup(out, json.as_ref().map_err(Clone::clone)?);
    Ok(())
}

pub(super) fn unescaped(out: &mut Writer<'_>, value: &dyn Html) -> Result<String> {
    out.capture(Mode::new(Escaping::Later), |out| value.write_html(out))
}

#[inline]
pub fn position(out: &Writer<'_>) -> usize {
    out.buffer.len()
}

/// An HTML parser drops a line break straight after `<pre>` or `<textarea>`, so it gets a spare.
pub fn keep_first_newline(out: &mut Writer<'_>, start: usize) {
    if out.mode.escaping == Escaping::Html && out.buffer[start..].starts_with(['\n', '\r']) {
        out.buffer.insert(start, '\n');
    }
}
