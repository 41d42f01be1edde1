//! Writes what stands inside a tag.

use std::borrow::Cow;

use oriel_view::escape::{self, Attribute};
use oriel_view::{Error, ErrorKind, Result};

use super::write::{markup, position, unescaped};
use crate::html::Private;
use crate::writer::Mode;
use crate::{Html, Writer};

/// Writes one value in an attribute. A URL also needs [`guard_url`], once it is whole.
#[inline(always)]
pub fn attribute<T: Html + ?Sized>(out: &mut Writer<'_>, kind: Attribute, value: &T) -> Result<()> {
    match kind {
        Attribute::Text | Attribute::Url if value.is_text(Private) => value.write_html(out),
        _ => convert(out, kind, &value),
    }
}

fn convert(out: &mut Writer<'_>, kind: Attribute, value: &dyn Html) -> Result<()> {
    let mut as_markup = || out.capture(Mode::new(out.mode.escaping), |out| value.write_html(out));
    match kind {
        // The entities in markup are already right for an attribute; only its tags are not.
        Attribute::Text | Attribute::Url => {
            for (index, piece) in as_markup()?.split('&').enumerate() {
                markup(out, if index == 0 { "" } else { "&" });
                out.text(piece);
            }
        }
        Attribute::Document => {
            let document = as_markup()?;
            out.text(&document);
        }
        _ => kind.escape(&unescaped(out, value)?, &mut out.buffer)?,
    }
    Ok(())
}

pub fn event_handler(json: &Result<String>, out: &mut Writer<'_>) -> Result<()> {
    out.text(json.as_ref().map_err(Clone::clone)?);
    Ok(())
}

/// Replaces the value written since `start`, if it is a URL that could run a script. Escaping
/// changes no character of a scheme, so the escaped text can be judged.
#[inline(always)]
pub fn guard_url(out: &mut Writer<'_>, kind: Attribute, start: usize) {
    if kind == Attribute::Url {
        let url = &out.buffer[start..];
        let safe = escape::safe_url(url);
        if !std::ptr::eq(safe, url) {
            let safe = safe.to_owned();
            out.buffer.replace_range(start.., &safe);
        }
    }
}

/// Opens the `class` attribute if no class was written since `start`.
#[inline]
pub fn next_class(out: &mut Writer<'_>, start: usize) {
    markup(
        out,
        if position(out) == start {
            " class=\""
        } else {
            " "
        },
    );
}

#[inline]
pub fn end_classes(out: &mut Writer<'_>, start: usize) {
    if position(out) > start {
        markup(out, "\"");
    }
}

/// The attributes of one element whose names are known only at run time.
pub struct Spread {
    taken: Vec<Cow<'static, str>>,
}

impl Spread {
    pub fn beside(own: &[&'static str]) -> Self {
        let taken = own.iter().copied().map(Cow::Borrowed).collect();
        Self { taken }
    }

    pub fn write(
        &mut self,
        out: &mut Writer<'_>,
        pairs: impl IntoIterator<Item: Pair>,
    ) -> Result<()> {
        for pair in pairs {
            let (name, value) = pair.parts();
            self.take(name)?;
            let kind = Attribute::of(name);
            out.buffer.extend([" ", name, "=\""]);
            let start = position(out);
            attribute(out, kind, value)?;
            guard_url(out, kind, start);
            markup(out, "\"");
        }
        Ok(())
    }

    fn take(&mut self, name: &str) -> Result<()> {
        let message = if !Attribute::is_valid_name(name) {
            format!("{name:?} cannot be an attribute's name")
        } else if self.taken.iter().any(|own| own.eq_ignore_ascii_case(name)) {
            format!("this element already has the attribute `{name}`")
        } else {
            self.taken.push(name.to_owned().into());
            return Ok(());
        };
        Err(Error::new(ErrorKind::Data, message))
    }
}

#[diagnostic::on_unimplemented(message = "`{Self}` is not a pair of an attribute's name and value")]
pub trait Pair {
    fn parts(&self) -> (&str, &dyn Html);
}

impl<N: AsRef<str>, V: Html> Pair for (N, V) {
    fn parts(&self) -> (&str, &dyn Html) {
        (self.0.as_ref(), &self.1)
    }
}

impl<P: Pair> Pair for &P {
    fn parts(&self) -> (&str, &dyn Html) {
        P::parts(self)
    }
}
