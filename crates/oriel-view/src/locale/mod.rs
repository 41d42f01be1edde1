//! The reader's language, and [`Text`] that is put into it when it is written.
//!
//! All of this works without the feature `i18n`. A message is then its [English](Text::or), and
//! numbers and dates are plain.
//!
//! ```
//! use oriel_view::{Views, t};
//!
//! let hebrew = Views::builder().build()?.locale("he");
//! assert_eq!((hebrew.dir(), hebrew.name()), ("rtl", "עברית".into()));
//! assert_eq!(hebrew.text(&t("search").or("Search")), "Search");
//! # Ok::<(), oriel_view::Error>(())
//! ```

#[doc(hidden)]
pub mod hook;
pub(crate) mod offer;
#[doc(hidden)]
pub mod tag;
mod text;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use self::hook::{Kind, Language, Manner};
pub use self::text::{
    Argument, Moment, Style, Text, date, date_time, dir, lang, money, number, t, time,
};
use crate::{Error, ErrorKind, Result};

/// A language, and perhaps a time zone. It is cheap to clone.
#[derive(Clone)]
pub struct Locale {
    language: Arc<dyn Language>,
    zone: Option<Arc<str>>,
}

impl Locale {
    pub(crate) fn new(language: Arc<dyn Language>) -> Self {
        let zone = None;
        Self { language, zone }
    }

    /// The language's tag, such as `es` or `pt-BR`.
    pub fn tag(&self) -> &str {
        self.language.tag()
    }

    /// Whether the language is written from right to left.
    pub fn is_rtl(&self) -> bool {
        tag::is_rtl(self.tag())
    }

    /// `ltr` or `rtl`, for the attribute `dir`.
    pub fn dir(&self) -> &'static str {
        if self.is_rtl() { "rtl" } else { "ltr" }
    }

    /// The language's name for itself, as a switcher shows it. For one that is not known, the tag.
    pub fn name(&self) -> Cow<'_, str> {
        tag::name(self.tag())
    }

    /// The same language, with times written in a zone such as `Europe/Madrid`.
    pub fn in_time_zone(&self, zone: &str) -> Result<Self> {
        if !self.language.knows_zone(zone) {
            let message = format!(
                "{zone:?} is not a time zone such as `Europe/Madrid`, or the feature `i18n` is off"
            );
            return Err(Error::new(ErrorKind::Data, message));
        }
        Ok(Self {
            language: Arc::clone(&self.language),
            zone: Some(zone.into()),
        })
    }

    /// The zone given to [`in_time_zone`](Self::in_time_zone).
    pub fn time_zone(&self) -> Option<&str> {
        self.zone.as_deref()
    }

    /// The text in this language, not yet escaped. It has no direction marks, so it suits any
    /// place: an attribute, a URL, a header or JSON.
    #[inline]
    pub fn text<'a>(&'a self, text: &'a Text) -> Cow<'a, str> {
        self.write(text, false)
    }

    /// Like [`text`](Self::text), for an element's content: an argument that runs in the other
    /// direction is set apart by invisible marks, so that it cannot reorder the sentence.
    #[inline]
    pub fn prose<'a>(&'a self, text: &'a Text) -> Cow<'a, str> {
        self.write(text, true)
    }

    #[inline]
    fn write<'a>(&'a self, text: &'a Text, is_prose: bool) -> Cow<'a, str> {
        let zone = self.time_zone();
        match text.kind() {
            Kind::Literal(literal) => Cow::Borrowed(literal),
            Kind::Tag => self.tag().into(),
            Kind::Direction => self.dir().into(),
            _ => (self.language.write(text, Manner { zone, is_prose }))
                .unwrap_or_else(|| text.untranslated()),
        }
    }

    /// What a translator knows of the language.
    #[doc(hidden)]
    pub fn language(&self) -> &dyn Language {
        &*self.language
    }
}

/// English, with no messages.
impl Default for Locale {
    fn default() -> Self {
        Self::new(Arc::new(hook::Bare("en".to_owned())))
    }
}

impl fmt::Debug for Locale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("Locale");
        tuple.field(&self.tag()).field(&self.zone).finish()
    }
}
