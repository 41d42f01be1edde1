//! Serialising onto a tape.

use std::fmt::{self, Display};

use serde::{Serialize, Serializer, ser};

use super::{Event, Rare, Tape};
use crate::Markup;

/// Why a value is not on the tape.
#[derive(Debug)]
pub(in crate::stash) enum Stop {
    /// It is opaque, or has a part that speaks in secret to a serialiser of its own.
    Unfit,
    Failed(Box<str>),
}

type Done = Result<(), Stop>;
type Name = &'static str;

impl Tape {
    #[inline]
    fn push(&mut self, event: Event) -> Done {
        self.events.push(event);
        Ok(())
    }

    /// Begins a list, a map or a record, whose length is written at its end.
    #[inline]
    fn open(&mut self, kind: fn(usize) -> Event) -> Result<Parts<'_>, Stop> {
        let start = self.events.len();
        self.events.push(Event::Nothing);
        Ok(Parts {
            tape: self,
            kind,
            start,
            len: 0,
        })
    }

    fn variant(&mut self, name: Name) -> &mut Self {
        self.events.extend([Event::Record(1), Event::Name(name)]);
        self
    }
}

macro_rules! leaves {
    ($($method:ident($type:ty) => $event:expr;)*) => {$(
        #[inline]
        fn $method(self, value: $type) -> Done {
            self.push($event(value.into()))
        }
    )*};
}

impl<'a> Serializer for &'a mut Tape {
    type Ok = ();
    type Error = Stop;
    type SerializeSeq = Parts<'a>;
    type SerializeTuple = Parts<'a>;
    type SerializeTupleStruct = Parts<'a>;
    type SerializeTupleVariant = Parts<'a>;
    type SerializeMap = Parts<'a>;
    type SerializeStruct = Parts<'a>;
    type SerializeStructVariant = Parts<'a>;

    leaves! {
        serialize_bool(bool) => Event::Flag;
        serialize_i8(i8) => Event::Signed;
        serialize_i16(i16) => Event::Signed;
        serialize_i32(i32) => Event::Signed;
        serialize_i64(i64) => Event::Signed;
        serialize_u8(u8) => Event::Unsigned;
        serialize_u16(u16) => Event::Unsigned;
        serialize_u32(u32) => Event::Unsigned;
        serialize_u64(u64) => Event::Unsigned;
        serialize_f32(f32) => Event::Float;
        serialize_f64(f64) => Event::Float;
    }

    fn serialize_i128(self, value: i128) -> Done {
        self.push(Event::Rare(Box::new(Rare::Signed(value))))
    }

    fn serialize_u128(self, value: u128) -> Done {
        self.push(Event::Rare(Box::new(Rare::Unsigned(value))))
    }

    fn serialize_bytes(self, value: &[u8]) -> Done {
        self.push(Event::Rare(Box::new(Rare::Bytes(value.to_vec()))))
    }

    fn serialize_char(self, value: char) -> Done {
        self.serialize_str(value.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Done {
        let start = self.text.len();
        self.text.push_str(value);
        self.push(Event::Text(start..self.text.len()))
    }

    fn serialize_none(self) -> Done {
        self.push(Event::Nothing)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Done {
        value.serialize(self)
    }

    fn serialize_unit(self) -> Done {
        self.push(Event::Nothing)
    }

    fn serialize_unit_struct(self, _: Name) -> Done {
        self.push(Event::Nothing)
    }

    fn serialize_unit_variant(self, _: Name, _: u32, variant: Name) -> Done {
        self.push(Event::Name(variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, name: Name, value: &T) -> Done {
        match name {
            Markup::SERDE_NAME => self.events.push(Event::Markup),
            // No type has such a name. This is how an engine's own values pass through it uncopied.
            _ if name.starts_with('$') => return Err(Stop::Unfit),
            _ => {}
        }
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: Name,
        _: u32,
        variant: Name,
        value: &T,
    ) -> Done {
        value.serialize(self.variant(variant))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Parts<'a>, Stop> {
        self.open(Event::List)
    }

    fn serialize_tuple(self, _: usize) -> Result<Parts<'a>, Stop> {
        self.open(Event::List)
    }

    fn serialize_tuple_struct(self, _: Name, _: usize) -> Result<Parts<'a>, Stop> {
        self.open(Event::List)
    }

    fn serialize_tuple_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Parts<'a>, Stop> {
        self.variant(variant).open(Event::List)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Parts<'a>, Stop> {
        self.open(Event::Map)
    }

    #[inline]
    fn serialize_struct(self, _: Name, _: usize) -> Result<Parts<'a>, Stop> {
        self.open(Event::Record)
    }

    fn serialize_struct_variant(
        self,
        _: Name,
        _: u32,
        variant: Name,
        _: usize,
    ) -> Result<Parts<'a>, Stop> {
        self.variant(variant).open(Event::Record)
    }
}

pub(in crate::stash) struct Parts<'a> {
    tape: &'a mut Tape,
    kind: fn(usize) -> Event,
    start: usize,
    len: usize,
}

impl Parts<'_> {
    #[inline]
    fn add<T: Serialize + ?Sized>(&mut self, value: &T) -> Done {
        self.len += 1;
        value.serialize(&mut *self.tape)
    }

    #[inline]
    fn close(self) -> Done {
        self.tape.events[self.start] = (self.kind)(self.len);
        Ok(())
    }
}

macro_rules! parts {
    ($($state:ident::$method:ident($($name:ident)?);)*) => {$(
        impl ser::$state for Parts<'_> {
            type Ok = ();
            type Error = Stop;

            #[inline]
            fn $method<T: Serialize + ?Sized>(&mut self, $($name: Name,)? value: &T) -> Done {
                $(self.tape.events.push(Event::Name($name));)?
                self.add(value)
            }

            #[inline]
            fn end(self) -> Done {
                self.close()
            }
        }
    )*};
}

parts! {
    SerializeSeq::serialize_element();
    SerializeTuple::serialize_element();
    SerializeTupleStruct::serialize_field();
    SerializeTupleVariant::serialize_field();
    SerializeStruct::serialize_field(name);
    SerializeStructVariant::serialize_field(name);
}

impl ser::SerializeMap for Parts<'_> {
    type Ok = ();
    type Error = Stop;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Done {
        self.add(key)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Done {
        value.serialize(&mut *self.tape)
    }

    fn end(self) -> Done {
        self.close()
    }
}

impl ser::Error for Stop {
    fn custom<T: Display>(cause: T) -> Self {
        Self::Failed(cause.to_string().into())
    }
}

impl std::error::Error for Stop {}

impl Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unfit => "the value does not fit on a tape",
            Self::Failed(cause) => cause,
        })
    }
}
