mod held;
mod tape;

use std::any::{Any, type_name};
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};

use self::held::{Held, Opaque, Stored};
use crate::{Error, ErrorKind, Name, Result, did_you_mean};

/// The values that an action hands to its view, by name.
///
/// Values keep their Rust types. They are serialised only if a view asks for that, and a clone of
/// the stash shares them.
///
/// ```
/// let mut stash = oriel_view::Stash::new();
/// stash.set("title", "Book List").set("ratings", vec![5, 4]);
/// assert_eq!(stash.get_slice::<i32>("ratings")?, [5, 4]);
/// assert_eq!(
///     stash.get::<u8>("title").unwrap_err().to_string(),
///     "`title` in the stash is a `&str`, but a `u8` is needed",
/// );
/// # Ok::<(), oriel_view::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Stash {
    // A page has a handful of keys, which a scan finds sooner than a hash.
    entries: Vec<(Name, Held)>,
}

impl Stash {
    /// An empty stash.
    pub const fn new() -> Self {
        Self {
            entries: Vec::new(),
        }
    }

    /// Stores a value, replacing any under the same key.
    pub fn set<T>(&mut self, key: impl Into<Cow<'static, str>>, value: T) -> &mut Self
    where
        T: Serialize + Send + Sync + 'static,
    {
        self.insert(key.into(), Held::new(value))
    }

    /// Stores a value that cannot be serialised. Only code that knows its type can read it.
    pub fn set_opaque<T>(&mut self, key: impl Into<Cow<'static, str>>, value: T) -> &mut Self
    where
        T: Send + Sync + 'static,
    {
        self.insert(key.into(), Held::Shared(Arc::new(Opaque(value))))
    }

    /// Takes over every value of `other`, which wins where both have a key.
    pub fn merge(&mut self, other: &Self) -> &mut Self {
        for (key, value) in &other.entries {
            self.insert(key.clone(), value.clone());
        }
        self
    }

    fn insert(&mut self, key: Name, value: Held) -> &mut Self {
        match self.entries.iter_mut().find(|(known, _)| *known == key) {
            Some((_, slot)) => *slot = value,
            None => self.entries.push((key, value)),
        }
        self
    }

    /// Whether it has every value of `other`, as after a [`merge`](Self::merge).
    #[doc(hidden)]
    pub fn includes(&self, other: &Self) -> bool {
        (other.entries.iter()).all(|entry| self.entries.contains(entry))
    }

    /// Removes a key, if it is there.
    pub fn remove(&mut self, key: &str) -> &mut Self {
        self.entries.retain(|(known, _)| known != key);
        self
    }

    /// The value of type `T`, whether stored as `T`, `Arc<T>` or `&'static T`.
    pub fn get<T: Any>(&self, key: &str) -> Result<&T> {
        self.read(key, type_name::<T>(), Value::downcast)
    }

    /// Text, stored as any of Rust's string types or as a JSON string.
    pub fn get_str(&self, key: &str) -> Result<&str> {
        self.read(key, "&str", Value::as_str)
    }

    /// A list, stored as a `Vec<T>` or a shared or static slice.
    pub fn get_slice<T: Any>(&self, key: &str) -> Result<&[T]> {
        self.read(key, type_name::<&[T]>(), Value::as_slice)
    }

    /// A `T` made from the value's serialised form, whatever type it was stored as.
    pub fn parse<T: DeserializeOwned>(&self, key: &str) -> Result<T> {
        let value = self.read(key, type_name::<T>(), Some)?;
        serde_json::to_value(value)
            .and_then(serde_json::from_value)
            .map_err(|cause| Error::new(ErrorKind::Data, format!("`{key}` in the stash: {cause}")))
    }

    /// The value under `key`, of whatever type.
    pub fn value(&self, key: &str) -> Option<Value<'_>> {
        self.iter()
            .find_map(|(known, value)| (known == key).then_some(value))
    }

    /// Whether there is a value under `key`.
    pub fn contains(&self, key: &str) -> bool {
        self.value(key).is_some()
    }

    /// Whether there is no value at all.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The keys and values, in the order in which they were first set.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Value<'_>)> {
        self.entries
            .iter()
            .map(|(key, value)| (&**key, Value(value.stored())))
    }

    fn read<'a, T>(
        &'a self,
        key: &str,
        wanted: &str,
        view: impl FnOnce(Value<'a>) -> Option<T>,
    ) -> Result<T> {
        self.value(key)
            .and_then(view)
            .ok_or_else(|| self.misfit(key, wanted))
    }

    #[cold]
    fn misfit(&self, key: &str, wanted: &str) -> Error {
        let wanted = without_paths(wanted);
        let message = match self.value(key) {
            Some(value) => {
                let found = value.type_name();
                format!("`{key}` in the stash is a `{found}`, but a `{wanted}` is needed")
            }
            None => {
                let hint = did_you_mean(key, self.iter().map(|(key, _)| key));
                format!("`{key}` is not in the stash, but a `{wanted}` is needed{hint}")
            }
        };
        Error::new(ErrorKind::Data, message)
    }
}

// Values may be secrets, so only their types are shown.
impl fmt::Debug for Stash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

/// One value of a [`Stash`]. Serialising it serialises the stored value.
#[derive(Clone, Copy)]
pub struct Value<'a>(&'a dyn Stored);

impl<'a> Value<'a> {
    /// The value as a `T`, if it was stored as `T`, `Arc<T>` or `&'static T`.
    pub fn downcast<T: Any>(self) -> Option<&'a T> {
        self.0
            .any()
            .downcast_ref()
            .or_else(|| self.behind_pointer())
    }

    /// The value as text, if it is of a string type or a JSON string.
    pub fn as_str(self) -> Option<&'a str> {
        self.behind_pointer()
            .or_else(|| self.downcast::<String>().map(String::as_str))
            .or_else(|| self.downcast::<Name>().map(|text| &**text))
            .or_else(|| self.downcast::<serde_json::Value>()?.as_str())
    }

    /// The value as a list of `T`.
    pub fn as_slice<T: Any>(self) -> Option<&'a [T]> {
        self.downcast::<Vec<T>>()
            .map(Vec::as_slice)
            .or_else(|| self.behind_pointer())
    }

    fn behind_pointer<T: ?Sized + 'static>(self) -> Option<&'a T> {
        let any = self.0.any();
        (any.downcast_ref::<&'static T>().copied())
            .or_else(|| any.downcast_ref::<Arc<T>>().map(|shared| &**shared))
            .or_else(|| any.downcast_ref::<Box<T>>().map(|boxed| &**boxed))
    }

    /// Whether it was stored by [`Stash::set_opaque`], so that serialising it fails.
    pub fn is_opaque(self) -> bool {
        self.0.serialisable().is_none()
    }

    /// The value as plain data, for an engine that makes values of its own from it. That is
    /// quicker than serialising the value itself.
    #[doc(hidden)]
    pub fn plain(self) -> impl Serialize {
        tape::Plain(self)
    }

    /// The name of the stored type, without module paths.
    pub fn type_name(self) -> String {
        without_paths(self.0.type_name())
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.serialisable() {
            Some(value) => value.serialize(serializer),
            None => Err(serde::ser::Error::custom(format_args!(
                "a `{}` was stored with `set_opaque`, so this view cannot read it",
                self.type_name()
            ))),
        }
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.type_name())
    }
}

/// `alloc::vec::Vec<shop::Book>` as `Vec<Book>`.
fn without_paths(type_name: &str) -> String {
    let mut short = String::new();
    for piece in type_name.split("::") {
        let kept = short.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        short.truncate(kept.len());
        short.push_str(piece);
    }
    short
}
