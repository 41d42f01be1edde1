//! Writes what stands inside a tag.

use std::borrow::Cow;

use oriel_escape::{BLOCKED, Input, Kind, Layer, Place};
use oriel_view::escape::{self, Attribute};
use oriel_view::{Error, ErrorKind, Result};
use serde::de::IgnoredAny;

use super::write::{markup, position, unescaped};
use crate::html::Private;
use crate::writer::{Escaping, Mode};
use crate::{Html, Writer};

/// Writes one value in an attribute. A URL also needs [`guard_url`], once it is whole.
#[inline(always)]
pub fn attribute<T: Html + ?Sized>(out: &mut Writer<'_>, kind: Attribute, value: &T) -> Result<()> {
    match kind {
        Attribute::Text | Attribute::Url if value.is_text(Private) => value.write_html(out),
        Attribute::Guarded(Kind::Sources | Kind::Values | Kind::Refresh) => {
            convert(out, Attribute::Text, &value)
        }
        Attribute::Guarded(kind) => value_at(out, &Place::whole(kind), &value),
        _ => convert(out, kind, &value),
    }
}

/// Writes one value in a part of an attribute that has rules of its own.
pub fn value_at<T: Html + ?Sized>(out: &mut Writer<'_>, place: &Place, value: &T) -> Result<()> {
    let is_text = value.is_text(Private);
    // Markup is the way to hand code to htmx or Alpine.
    if !is_text && place.takes_json() && matches!(place.layers(), [Layer::Quoted(_)]) {
        return convert(out, Attribute::Text, &value);
    }
    let escaping = if is_text {
        Escaping::Later
    } else {
        Escaping::Html
    };
    let text = out.capture(Mode::new(escaping), |out| value.write_html(out))?;
    let is_json = || serde_json::from_str::<IgnoredAny>(&text).is_ok();
    let input = match is_text {
        true if place.takes_json() && is_json() => Input::Json(&text),
        true => Input::Text(&text),
        false => Input::Markup(&text),
    };
    write_at(out, place, input);
    Ok(())
}

/// Writes a value in a part of a script that takes text and not JSON, such as a pattern.
pub fn json_at(json: &Result<String>, out: &mut Writer<'_>, place: &Place) -> Result<()> {
    let json = json.as_ref().map_err(Clone::clone)?;
    let text = serde_json::from_str::<String>(json);
    write_at(out, place, Input::Text(text.as_ref().unwrap_or(json)));
    Ok(())
}

fn write_at(out: &mut Writer<'_>, place: &Place, input: Input<'_>) {
    let mut written = String::new();
    place.write(input, &mut written);
    match out.mode.escaping {
        Escaping::Xml => markup(out, &escape::xml_chars(&written)),
        _ => markup(out, &written),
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
    let runs_script = match kind {
        Attribute::Url => {
            let url = &out.buffer[start..];
            !std::ptr::eq(escape::safe_url(url), url)
        }
        Attribute::Guarded(kind) => kind.holds_script_url(&out.buffer[start..]),
        _ => false,
    };
    if runs_script {
        out.buffer.replace_range(start.., BLOCKED);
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
