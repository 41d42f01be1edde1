//! What a translator implements. It is glue between Oriel's crates, and no part of the API.

#![allow(missing_docs)]

use std::borrow::Cow;
use std::sync::Arc;

use super::{Moment, Style, Text};
use crate::{Config, Error, Home, Name, Result};

/// The source of an application's languages.
pub trait Translator: Send + Sync + 'static {
    /// Reads settings and files, once.
    fn setup(&mut self, home: &Home, config: &Config, development: bool) -> Result<Offer>;

    /// The language with this well-formed tag, offered or not.
    fn language(&self, tag: &str) -> Arc<dyn Language>;

    /// Reads again whatever changed on disk.
    fn refresh(&self);

    /// Every fault in the messages.
    fn check(&self) -> Vec<Error>;

    /// The fault of a template that uses this message with these arguments, if they are known.
    fn require(&self, id: &str, arguments: Option<&[&str]>) -> Result<()>;
}

/// The languages that a reader may have.
#[derive(Debug)]
pub struct Offer {
    pub default: String,
    /// With the default first. Empty if the application is not translated.
    pub tags: Vec<String>,
    /// Whether URLs start with the language.
    pub has_prefix: bool,
}

/// One language's messages and formats.
pub trait Language: Send + Sync {
    fn tag(&self) -> &str;

    /// `None` if the text's own English is to stand.
    fn write<'a>(&'a self, _: &Text, _: Manner<'_>) -> Option<Cow<'a, str>> {
        None
    }

    /// The names of the arguments that a message takes.
    fn arguments(&self, _: &str) -> Vec<String> {
        Vec::new()
    }

    fn knows_zone(&self, _: &str) -> bool {
        false
    }

    /// What a reader typed, as Rust spells a number. `None` leaves it as it is.
    fn read_number(&self, _: &str) -> Result<Option<String>, Text> {
        Ok(None)
    }

    /// What a reader typed, as ISO 8601 spells a day. `None` leaves it as it is.
    fn read_day(&self, _: &str) -> Result<Option<String>, Text> {
        Ok(None)
    }

    fn has_decimal_comma(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Manner<'a> {
    pub zone: Option<&'a str>,
    /// Whether direction marks may be written.
    pub is_prose: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Literal(Name),
    Message(Name, Vec<(Name, Text)>),
    /// As Rust spells it.
    Number(String),
    /// An amount and a currency's code.
    Money(String, Name),
    Moment(Moment, Parts, Style),
    Tag,
    Direction,
}

/// What is shown of a moment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parts {
    Day,
    Time,
    Both,
}

/// A language where there is no translator.
pub(super) struct Bare(pub(super) String);

impl Language for Bare {
    fn tag(&self) -> &str {
        &self.0
    }
}
