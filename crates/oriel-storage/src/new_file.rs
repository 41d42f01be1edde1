use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use oriel_dispatch::streamed::{self, FILE, IMAGE};
use serde::{Deserialize, Deserializer, Serialize};

use crate::receive::Arrival;

/// A form's field for a file of any kind, which streams to the store as it arrives. Unless it is
/// [attached](crate::StorageExt::attach), it is removed when dropped.
#[derive(Clone, Serialize)]
pub struct NewFile {
    pub(crate) name: String,
    pub(crate) content_type: &'static str,
    pub(crate) bytes: u64,
    #[serde(skip)]
    pub(crate) is_image: bool,
    /// `None` in the stand-in that lets a form with mistakes be validated.
    #[serde(skip)]
    pub(crate) arrival: Option<Arc<Arrival>>,
}

/// A [`NewFile`] that is a sound JPEG, PNG, GIF or WebP image within the limits. Anything else is a
/// mistake in its field.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct NewImage(pub(crate) NewFile);

impl NewFile {
    /// The name that the visitor's file had, without folders. It is only a label.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The media type, as its bytes show it.
    pub fn content_type(&self) -> &str {
        self.content_type
    }

    /// Its length.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    fn read<'de, D: Deserializer<'de>>(input: D, kind: &'static str) -> Result<Self, D::Error> {
        let received = streamed::deserialize(input, kind)?;
        let file = received.and_then(|received| received.downcast_ref::<Self>().cloned());
        Ok(file.unwrap_or(Self {
            name: String::new(),
            content_type: "",
            bytes: 0,
            is_image: false,
            arrival: None,
        }))
    }
}

impl<'de> Deserialize<'de> for NewFile {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Self::read(input, FILE)
    }
}

impl<'de> Deserialize<'de> for NewImage {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        NewFile::read(input, IMAGE).map(Self)
    }
}

impl Deref for NewImage {
    type Target = NewFile;

    fn deref(&self) -> &NewFile {
        &self.0
    }
}

impl fmt::Debug for NewFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "NewFile({:?}, {} bytes)", self.name, self.bytes)
    }
}
