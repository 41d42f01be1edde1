//! Chooses how a `(value)` is written. Method look-up tries `Splice` before `&Splice`, and inherent
//! methods before those of traits, which ranks the ways that a type may offer.

use std::fmt::Display;

use oriel_view::{Link, Result, Text, escape};
use serde::Serialize;

use crate::html::Private;
use crate::{Html, Writer};

pub struct Splice<'a, T: ?Sized>(pub &'a T);

pub trait ViaHtml<'a, T: ?Sized> {
    fn html(&self) -> &'a T;
}

impl<'a, T: Html + ?Sized> ViaHtml<'a, T> for Splice<'a, T> {
    #[inline]
    fn html(&self) -> &'a T {
        self.0
    }
}

pub trait ViaDisplay<'a, T: ?Sized> {
    fn html(&self) -> Displayed<'a, T>;
}

// The bound is left to `Displayed`, where the compiler's message about it is plainer.
impl<'a, T: ?Sized> ViaDisplay<'a, T> for &Splice<'a, T> {
    #[inline]
    fn html(&self) -> Displayed<'a, T> {
        Displayed(self.0)
    }
}

pub struct Displayed<'a, T: ?Sized>(&'a T);

impl<T: Display + ?Sized> Html for Displayed<'_, T> {
    fn write_html(&self, out: &mut Writer<'_>) -> Result<()> {
        out.display(self.0)
    }

    #[inline]
    fn is_text(&self, _: Private) -> bool {
        true
    }
}

impl Splice<'_, Link> {
    pub fn json(&self, out: &Writer<'_>) -> Result<String> {
        Splice(&out.url(self.0)?).json(out)
    }
}

impl Splice<'_, Text> {
    pub fn json(&self, out: &Writer<'_>) -> Result<String> {
        Splice(&out.translate(self.0)).json(out)
    }
}

pub trait ViaSerialize {
    fn json(&self, out: &Writer<'_>) -> Result<String>;
}

impl<T: Serialize + ?Sized> ViaSerialize for Splice<'_, T> {
    fn json(&self, _: &Writer<'_>) -> Result<String> {
        let mut json = String::new();
        escape::script(self.0, &mut json)?;
        Ok(json)
    }
}
