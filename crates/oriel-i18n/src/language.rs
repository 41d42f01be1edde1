//! One language, as views see it.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use chrono::NaiveDateTime;
use chrono_tz::Tz;
use fluent_bundle::{FluentArgs, FluentValue};
use oriel_view::locale::hook::{Kind, Language, Manner, Parts};
use oriel_view::locale::{Moment, tag};
use oriel_view::{Text, Watched};

use crate::catalog::Catalog;
use crate::formats::Formats;
use crate::input::Habits;
use crate::messages::{Entry, Messages};
use crate::{functions, marks};

pub(crate) struct Tongue {
    tag: String,
    catalog: Arc<Watched<Catalog>>,
    /// Where files cannot change, the messages are fetched once and lent out.
    settled: Option<OnceLock<Option<Arc<Messages>>>>,
    formats: Formats,
    habits: OnceLock<Habits>,
    /// For a reader whose own is not known.
    zone: Option<Tz>,
}

impl Tongue {
    pub(crate) fn new(
        tag: &str,
        catalog: Arc<Watched<Catalog>>,
        zone: Option<Tz>,
        development: bool,
    ) -> Self {
        Self {
            tag: tag.to_owned(),
            catalog,
            settled: (!development).then(OnceLock::new),
            formats: Formats::new(tag),
            habits: OnceLock::new(),
            zone,
        }
    }

    fn current(&self) -> Option<Arc<Messages>> {
        Some(self.catalog.get().ok()?.messages(&self.tag))
    }

    fn habits(&self) -> &Habits {
        (self.habits).get_or_init(|| Habits::of(&self.tag, &self.formats))
    }

    #[inline]
    fn message<'m>(
        &self,
        own: &'m Messages,
        (id, arguments): (&str, &[(Cow<'static, str>, Text)]),
        has_english: bool,
        manner: Manner<'_>,
    ) -> Option<Cow<'m, str>> {
        let (messages, entry) = match own.get(id) {
            Some(entry) => (own, entry),
            None if has_english && tag::language(&self.tag) == "en" => return None,
            None => own.nearest(id)?,
        };
        match entry {
            Entry::Constant { prose, .. } if manner.is_prose => Some(prose.into()),
            Entry::Constant { plain, .. } => Some(plain.into()),
            Entry::Pattern { dates, .. } => {
                let values = arguments.iter().map(|(name, text)| {
                    let is_date = dates.iter().any(|date| date == name);
                    (&**name, self.argument(text, is_date, manner))
                });
                let values: FluentArgs<'_> = values.collect();
                messages
                    .format(id, &values, manner.is_prose)
                    .map(Cow::Owned)
            }
        }
    }

    fn argument<'a>(
        &'a self,
        text: &'a Text,
        is_date: bool,
        manner: Manner<'_>,
    ) -> FluentValue<'a> {
        let for_datetime = |moment| format!("{:?}", self.on_the_clock(moment, manner).0).into();
        match text.kind() {
            Kind::Moment(moment, ..) if is_date => for_datetime(*moment),
            // Tera has dates only as text.
            Kind::Literal(date) if is_date && let Ok(moment) = Moment::parse(date) => {
                for_datetime(moment)
            }
            Kind::Literal(literal) => FluentValue::String(Cow::Borrowed(literal)),
            Kind::Number(number) if let Some(number) = functions::exactly(number) => number.into(),
            _ => FluentValue::String(
                (self.write(text, manner)).unwrap_or_else(|| text.untranslated()),
            ),
        }
    }

    /// What the reader's clock shows, or else the moment's own, with the offset to name after it.
    fn on_the_clock(&self, moment: Moment, manner: Manner<'_>) -> (NaiveDateTime, Option<String>) {
        let (clock, offset) = moment.parts();
        let instant = offset.and_then(|offset| clock.and_local_timezone(offset).single());
        let zone = manner.zone.and_then(|name| name.parse().ok()).or(self.zone);
        match (instant, zone) {
            (None, _) => (clock, None),
            (Some(instant), Some(zone)) => {
                let offset = chrono::Offset::fix(instant.with_timezone(&zone).offset());
                let local = instant.naive_utc().checked_add_offset(offset);
                (local.unwrap_or(clock), None)
            }
            (Some(instant), None) => match instant.offset().local_minus_utc() {
                0 => (clock, Some("UTC".to_owned())),
                _ => (clock, Some(format!("UTC{}", instant.offset()))),
            },
        }
    }

    fn value(&self, kind: &Kind, manner: Manner<'_>) -> Option<String> {
        match kind {
            Kind::Number(number) => self.formats.number(&number.parse().ok()?, true),
            Kind::Money(amount, currency) => self.formats.money(&amount.parse().ok()?, currency),
            Kind::Moment(moment, parts, style) => {
                let (clock, offset) = self.on_the_clock(*moment, manner);
                let written = self.formats.moment(clock, *parts, *style)?;
                Some(match offset.filter(|_| *parts != Parts::Day) {
                    Some(offset) => format!("{written} {offset}"),
                    None => written,
                })
            }
            Kind::Tag => Some(self.tag.clone()),
            Kind::Direction if tag::is_rtl(&self.tag) => Some("rtl".to_owned()),
            Kind::Direction | Kind::Literal(_) | Kind::Message(..) => None,
        }
    }
}

impl Language for Tongue {
    fn tag(&self) -> &str {
        &self.tag
    }

    fn write<'a>(&'a self, text: &Text, manner: Manner<'_>) -> Option<Cow<'a, str>> {
        let has_english = text.has_english();
        match (text.kind(), &self.settled) {
            (Kind::Message(id, arguments), Some(settled)) => {
                let messages = settled.get_or_init(|| self.current()).as_ref()?;
                self.message(messages, (id, arguments), has_english, manner)
            }
            (Kind::Message(id, arguments), None) => {
                let messages = self.current()?;
                let message = self.message(&messages, (id, arguments), has_english, manner)?;
                Some(message.into_owned().into())
            }
            _ if has_english && self.tag == "en" => None,
            (kind, _) if manner.is_prose => self.value(kind, manner).map(Cow::Owned),
            (kind, _) => Some(marks::without(self.value(kind, manner)?.into())),
        }
    }

    fn arguments(&self, id: &str) -> Vec<String> {
        let settled = self.settled.as_ref().and_then(|it| it.get()?.clone());
        let messages = settled.or_else(|| self.current());
        match messages.as_ref().and_then(|own| own.nearest(id)) {
            Some((_, Entry::Pattern { arguments, .. })) => arguments.clone(),
            _ => Vec::new(),
        }
    }

    fn knows_zone(&self, name: &str) -> bool {
        name.parse::<Tz>().is_ok()
    }

    fn read_number(&self, typed: &str) -> Result<Option<String>, Text> {
        self.habits().number(typed)
    }

    fn read_day(&self, typed: &str) -> Result<Option<String>, Text> {
        self.habits().day(typed)
    }

    fn has_decimal_comma(&self) -> bool {
        self.habits().decimal == ','
    }
}
