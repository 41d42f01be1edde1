//! Takes a template's arguments from the stash.

use std::any::Any;
use std::marker::PhantomData;
use std::ops::Deref;

use oriel_view::{Error, ErrorKind, Render, Result, Stash, Value};
use serde::de::DeserializeOwned;

/// A type that can be borrowed from the stash.
pub trait Argument: 'static {
    fn get<'a>(stash: &'a Stash, key: &str) -> Result<&'a Self>;

    /// The content of a stored `Option` of this type.
    fn in_option(value: Value<'_>) -> Option<Option<&Self>>;
}

impl Argument for str {
    fn get<'a>(stash: &'a Stash, key: &str) -> Result<&'a Self> {
        stash.get_str(key)
    }

    fn in_option(value: Value<'_>) -> Option<Option<&Self>> {
        value.downcast::<Option<String>>().map(Option::as_deref)
    }
}

impl<T: Any> Argument for [T] {
    fn get<'a>(stash: &'a Stash, key: &str) -> Result<&'a Self> {
        stash.get_slice(key)
    }

    fn in_option(value: Value<'_>) -> Option<Option<&Self>> {
        value.downcast::<Option<Vec<T>>>().map(Option::as_deref)
    }
}

impl<T: Any> Argument for T {
    fn get<'a>(stash: &'a Stash, key: &str) -> Result<&'a Self> {
        stash.get(key)
    }

    fn in_option(value: Value<'_>) -> Option<Option<&Self>> {
        value.downcast::<Option<T>>().map(Option::as_ref)
    }
}

pub enum Held<'a, T: ?Sized> {
    Borrowed(&'a T),
    Converted(Box<T>),
}

impl<T: ?Sized> Deref for Held<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        match self {
            Self::Borrowed(value) => value,
            Self::Converted(value) => value,
        }
    }
}

pub fn required<'a, T: Argument + ?Sized>(
    job: &Render<'a>,
    key: &str,
    parser: Option<Parser<T>>,
) -> Result<Held<'a, T>> {
    match optional(job, key, parser)? {
        Some(held) => Ok(held),
        // The stash says best what is missing.
        None => T::get(job.stash(), key).map(Held::Borrowed),
    }
}

pub fn optional<'a, T: Argument + ?Sized>(
    job: &Render<'a>,
    key: &str,
    parser: Option<Parser<T>>,
) -> Result<Option<Held<'a, T>>> {
    let Some(value) = job.stash().value(key) else {
        return Ok(None);
    };
    if let Some(option) = T::in_option(value) {
        return Ok(option.map(Held::Borrowed));
    }
    match (T::get(job.stash(), key), parser) {
        (Ok(found), _) => Ok(Some(Held::Borrowed(found))),
        (Err(misfit), None) => Err(misfit),
        (Err(misfit), Some(parse)) => match parse(value) {
            Ok(converted) => Ok(converted.map(Held::Converted)),
            Err(cause) => Err(Error::new(ErrorKind::Data, format!("{misfit}: {cause}"))),
        },
    }
}

/// Converts a value of another type, such as an argument that a Tera template passed.
pub type Parser<T> = fn(Value<'_>) -> serde_json::Result<Option<Box<T>>>;

/// Gives a [`Parser`] if `T` can have one: method look-up tries `Probe` before `&Probe`.
pub struct Probe<T: ?Sized>(pub PhantomData<T>);

pub trait ViaDeserialize<T: ?Sized> {
    fn parser(&self) -> Option<Parser<T>>;
}

impl<T: ?Sized> ViaDeserialize<T> for Probe<T>
where
    Box<T>: DeserializeOwned,
{
    fn parser(&self) -> Option<Parser<T>> {
        Some(|value| serde_json::from_value(serde_json::to_value(value)?))
    }
}

pub trait ViaNothing<T: ?Sized> {
    fn parser(&self) -> Option<Parser<T>> {
        None
    }
}

impl<T: ?Sized> ViaNothing<T> for &Probe<T> {}
