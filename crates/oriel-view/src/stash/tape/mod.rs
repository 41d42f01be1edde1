//! A value written out as a flat list, between its own type and a view's.
//!
//! Neither knows the other, so serialising one into the other takes several erased calls for each
//! field. Here each side is compiled against the tape, which costs a fraction of that.

mod record;

use std::cell::Cell;
use std::ops::Range;

use serde::ser::{Error as _, SerializeMap, SerializeSeq, SerializeStruct};
use serde::{Serialize, Serializer};

pub(super) use self::record::Stop;
use super::Value;
use crate::Markup;

/// A thread keeps a tape of up to this many bytes for its next value.
const LARGEST_SPARE: usize = 256 << 10;

#[derive(Default)]
pub(super) struct Tape {
    events: Vec<Event>,
    text: String,
}

enum Event {
    Nothing,
    Flag(bool),
    Signed(i64),
    Unsigned(u64),
    Float(f64),
    /// A part of the tape's text.
    Text(Range<usize>),
    /// A value that no smaller event holds.
    Rare(Box<Rare>),
    /// The text that follows is markup.
    Markup,
    /// This many values follow.
    List(usize),
    /// This many keys follow, each with its value.
    Map(usize),
    /// This many names follow, each with its value.
    Record(usize),
    Name(&'static str),
}

enum Rare {
    Signed(i128),
    Unsigned(u128),
    Bytes(Vec<u8>),
}

/// A [`Value`] that serialises as plain data, as in JSON: with no names of types, an option as its
/// content, and a variant as its name or as a record of one field. [`Markup`] keeps its mark.
pub(super) struct Plain<'a>(pub(super) Value<'a>);

impl Serialize for Plain<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        thread_local! {
            static SPARE: Cell<Tape> = Cell::default();
        }
        let mut tape = SPARE.take();
        let result = match self.0.0.record(&mut tape) {
            Ok(()) => Player(&tape, Cell::new(0)).serialize(serializer),
            Err(Stop::Failed(cause)) => Err(S::Error::custom(cause)),
            Err(Stop::Unfit) => self.0.serialize(serializer),
        };
        if tape.events.capacity() * size_of::<Event>() + tape.text.capacity() <= LARGEST_SPARE {
            tape.events.clear();
            tape.text.clear();
            SPARE.set(tape);
        }
        result
    }
}

/// Each time that it is serialised, it gives the tape's next value.
struct Player<'a>(&'a Tape, Cell<usize>);

impl Player<'_> {
    fn next(&self) -> Option<&Event> {
        self.0.events.get(self.1.replace(self.1.get() + 1))
    }
}

impl Serialize for Player<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let broken = || S::Error::custom("a value's `Serialize` left out a part of it");
        match *self.next().ok_or_else(broken)? {
            Event::Nothing => serializer.serialize_none(),
            Event::Flag(flag) => serializer.serialize_bool(flag),
            Event::Signed(number) => serializer.serialize_i64(number),
            Event::Unsigned(number) => serializer.serialize_u64(number),
            Event::Float(number) => serializer.serialize_f64(number),
            Event::Text(ref part) => serializer.serialize_str(&self.0.text[part.clone()]),
            Event::Name(name) => serializer.serialize_str(name),
            Event::Rare(ref rare) => match **rare {
                Rare::Signed(number) => serializer.serialize_i128(number),
                Rare::Unsigned(number) => serializer.serialize_u128(number),
                Rare::Bytes(ref bytes) => serializer.serialize_bytes(bytes),
            },
            Event::Markup => serializer.serialize_newtype_struct(Markup::SERDE_NAME, self),
            Event::List(len) => {
                let mut list = serializer.serialize_seq(Some(len))?;
                for _ in 0..len {
                    list.serialize_element(self)?;
                }
                list.end()
            }
            Event::Map(len) => {
                let mut map = serializer.serialize_map(Some(len))?;
                for _ in 0..len {
                    map.serialize_entry(self, self)?;
                }
                map.end()
            }
            Event::Record(len) => {
                let mut record = serializer.serialize_struct("", len)?;
                for _ in 0..len {
                    let Some(&Event::Name(name)) = self.next() else {
                        return Err(broken());
                    };
                    // The usual fields go straight in, since a call for each is much of the time.
                    match self.next() {
                        Some(Event::Text(part)) => {
                            record.serialize_field(name, &self.0.text[part.clone()])?;
                        }
                        Some(Event::Signed(number)) => record.serialize_field(name, number)?,
                        _ => {
                            self.1.update(|at| at - 1);
                            record.serialize_field(name, self)?;
                        }
                    }
                }
                record.end()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use serde::Serialize;

    use crate::{Markup, Stash};

    #[derive(Serialize)]
    enum Shape {
        Unit,
        Wrapped(Option<char>),
        Pair(i8, f64),
        Named { size: u128, parts: Vec<Shape> },
    }

    #[derive(Serialize)]
    struct Whole {
        shapes: Vec<Shape>,
        #[serde(skip_serializing_if = "Option::is_none")]
        skipped: Option<bool>,
        by_number: BTreeMap<i32, (String, (), Markup)>,
        flat: Flat,
    }

    #[derive(Serialize)]
    struct Flat {
        first: bool,
        #[serde(flatten)]
        rest: BTreeMap<&'static str, Vec<u8>>,
    }

    #[test]
    fn the_tape_gives_the_json_that_the_value_gives() {
        let parts = vec![Shape::Unit, Shape::Wrapped(None), Shape::Pair(-1, 0.5)];
        let size = u128::MAX;
        let whole = Whole {
            shapes: vec![Shape::Named { size, parts }, Shape::Wrapped(Some('é'))],
            skipped: None,
            by_number: [(-3, ("a\"".into(), (), Markup::raw("<b>")))].into(),
            flat: Flat {
                first: true,
                rest: [("none", vec![]), ("two", vec![1, 2])].into(),
            },
        };
        let expected = serde_json::to_string(&whole).unwrap();
        let mut stash = Stash::new();
        let value = stash.set("whole", whole).value("whole").unwrap();
        for _ in 0..2 {
            assert_eq!(serde_json::to_string(&value.plain()).unwrap(), expected);
        }
    }
}
