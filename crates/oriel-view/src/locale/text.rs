use std::borrow::Cow;
use std::fmt::Display;

use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, TimeZone};

use super::hook::{Kind, Parts};
use crate::Name;

/// A message by its id, such as `book-count`, or `sign-in.title` for one of its attributes.
#[inline]
pub fn t(id: impl Into<Cow<'static, str>>) -> Text {
    Text::new(Kind::Message(id.into(), Vec::new()))
}

/// A number, with the reader's separators and digits. It keeps the decimal places that it has.
pub fn number(value: impl Display) -> Text {
    Text::new(Kind::Number(value.to_string()))
}

/// An amount of a currency, which is given by its code, such as `EUR`.
pub fn money(amount: impl Display, currency: impl Into<Cow<'static, str>>) -> Text {
    Text::new(Kind::Money(amount.to_string(), currency.into()))
}

/// The day of a moment.
pub fn date(moment: impl Into<Moment>) -> Text {
    Text::new(Kind::Moment(moment.into(), Parts::Day, Style::Medium))
}

/// The hour and minute of a moment.
pub fn time(moment: impl Into<Moment>) -> Text {
    Text::new(Kind::Moment(moment.into(), Parts::Time, Style::Medium))
}

/// The day, hour and minute of a moment.
pub fn date_time(moment: impl Into<Moment>) -> Text {
    Text::new(Kind::Moment(moment.into(), Parts::Both, Style::Medium))
}

/// The tag of the reader's language, for the attribute `lang`.
pub fn lang() -> Text {
    Text::new(Kind::Tag)
}

/// The direction of the reader's language, for the attribute `dir`.
pub fn dir() -> Text {
    Text::new(Kind::Direction)
}

/// Text that is yet to be put into a language: a message, a number or a date. A string converts
/// into one that is the same in all.
///
/// Like a [`Link`](crate::Link) it is plain data, so a template needs no context to make one.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Text {
    kind: Kind,
    english: Option<Name>,
}

impl Text {
    #[inline]
    fn new(kind: Kind) -> Self {
        let english = None;
        Self { kind, english }
    }

    /// Gives a message an argument: text, a number, a date or another `Text`.
    pub fn with(mut self, name: impl Into<Cow<'static, str>>, value: impl Into<Argument>) -> Self {
        if let Kind::Message(_, arguments) = &mut self.kind {
            arguments.push((name.into(), value.into().0));
        }
        self
    }

    /// Gives the finished English, for a library that must work with no message files. It is
    /// written unless a file has the message, and for a date or a number only in `en`.
    pub fn or(mut self, english: impl Into<Cow<'static, str>>) -> Self {
        self.english = Some(english.into());
        self
    }

    /// Sets how fully a date is written.
    pub fn style(mut self, style: Style) -> Self {
        if let Kind::Moment(_, _, own) = &mut self.kind {
            *own = style;
        }
        self
    }

    #[doc(hidden)]
    #[inline]
    pub fn kind(&self) -> &Kind {
        &self.kind
    }

    #[doc(hidden)]
    pub fn has_english(&self) -> bool {
        self.english.is_some()
    }

    /// What stands for it where there is no translator, as in a log.
    #[doc(hidden)]
    pub fn untranslated(&self) -> Cow<'_, str> {
        if let Some(english) = &self.english {
            return Cow::Borrowed(english);
        }
        match &self.kind {
            Kind::Literal(text) | Kind::Message(text, _) => Cow::Borrowed(text),
            Kind::Number(number) => number.into(),
            Kind::Money(amount, currency) => format!("{amount}\u{a0}{currency}").into(),
            Kind::Moment(moment, parts, _) => {
                let written = moment.clock.to_string();
                let (day, time) = written.split_once(' ').unwrap_or_default();
                match parts {
                    Parts::Day => day.to_owned().into(),
                    Parts::Time => time[..5].to_owned().into(),
                    Parts::Both => format!("{day} {}", &time[..5]).into(),
                }
            }
            Kind::Tag => "en".into(),
            Kind::Direction => "ltr".into(),
        }
    }
}

impl<T: Into<String>> From<T> for Text {
    fn from(text: T) -> Self {
        Self::new(Kind::Literal(text.into().into()))
    }
}

/// How fully a date is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// `3/4/21`
    Short,
    /// `Mar 4, 2021`
    #[default]
    Medium,
    /// `March 4, 2021`
    Long,
}

impl Style {
    /// The style called `short`, `medium` or `long`.
    #[doc(hidden)]
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "short" => Some(Self::Short),
            "medium" => Some(Self::Medium),
            "long" => Some(Self::Long),
            _ => None,
        }
    }
}

/// One of chrono's dates or times. A `DateTime` is moved to the reader's time zone, and a naive one
/// is written as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Moment {
    clock: NaiveDateTime,
    offset: Option<FixedOffset>,
}

impl Moment {
    /// Reads what [`date::parse`](crate::date::parse) does. Only RFC 3339 has a time zone here.
    #[doc(hidden)]
    pub fn parse(text: &str) -> crate::Result<Self> {
        match DateTime::parse_from_rfc3339(text.trim()) {
            Ok(instant) => Ok(instant.into()),
            Err(_) => Ok(crate::date::parse(text)?.naive_local().into()),
        }
    }

    /// What a clock shows, and its offset if that is known.
    #[doc(hidden)]
    pub fn parts(self) -> (NaiveDateTime, Option<FixedOffset>) {
        (self.clock, self.offset)
    }
}

impl From<NaiveDateTime> for Moment {
    fn from(clock: NaiveDateTime) -> Self {
        let offset = None;
        Self { clock, offset }
    }
}

impl From<NaiveDate> for Moment {
    fn from(day: NaiveDate) -> Self {
        NaiveDateTime::from(day).into()
    }
}

impl<Zone: TimeZone> From<DateTime<Zone>> for Moment {
    fn from(instant: DateTime<Zone>) -> Self {
        let instant = instant.fixed_offset();
        Self {
            clock: instant.naive_local(),
            offset: Some(*instant.offset()),
        }
    }
}

/// The value of a message's argument. See [`Text::with`].
#[derive(Clone, Debug)]
pub struct Argument(Text);

macro_rules! arguments {
    ($make:path: $($type:ty),+) => {$(
        impl From<$type> for Argument {
            fn from(value: $type) -> Self {
                Self($make(value))
            }
        }
    )+};
}

arguments!(Text::from: Text, &str, String, &String, Cow<'_, str>);
arguments!(number: u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, f32, f64);
arguments!(date: NaiveDate);
arguments!(date_time: NaiveDateTime);

impl<Zone: TimeZone> From<DateTime<Zone>> for Argument {
    fn from(instant: DateTime<Zone>) -> Self {
        Self(date_time(instant))
    }
}
