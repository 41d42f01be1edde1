use oriel_db::{BoxError, FromSql, SqlType, ToSql, Value};
use oriel_view::{Link, url};
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// A file as a column holds it, one declared `TEXT REFERENCES oriel_files`.
///
/// The column's text describes the file, so reading it takes no join. It serialises as `id`, `name`,
/// `content_type` and `bytes`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredFile {
    pub(crate) id: String,
    pub(crate) bytes: u64,
    pub(crate) content_type: String,
    pub(crate) name: String,
    /// Takes the id's place in links, once it is signed.
    pub(crate) pass: Option<String>,
}

impl StoredFile {
    /// The name that the visitor's file had, without folders. It is only a label.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The media type, as its bytes show it.
    pub fn content_type(&self) -> &str {
        &self.content_type
    }

    /// Its length.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// A link to the file. An image comes at its full size, upright and without metadata.
    pub fn link(&self) -> Link {
        url("oriel/file").param(self.address()).param(&self.name)
    }

    /// A link to a [named size](crate::Storage::size) of an image.
    pub fn sized(&self, size: &str) -> Link {
        url("oriel/image").param(self.address()).param(size)
    }

    pub(crate) fn id(&self) -> &str {
        &self.id
    }

    fn address(&self) -> &str {
        self.pass.as_deref().unwrap_or(&self.id)
    }

    fn from_handle(handle: &str) -> Option<Self> {
        let mut parts = handle.splitn(4, ':');
        Some(Self {
            id: parts.next().filter(|id| is_id(id))?.to_owned(),
            bytes: parts.next()?.parse().ok()?,
            content_type: parts.next()?.to_owned(),
            name: parts.next()?.to_owned(),
            pass: None,
        })
    }
}

/// 122 random bits, as 32 hexadecimal digits.
pub(crate) fn random_id() -> String {
    uuid::Uuid::new_v4().simple().to_string()
}

/// An id becomes part of a path, and a fixture can put any text in the table.
pub(crate) fn is_id(text: &str) -> bool {
    text.len() == 32 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

impl ToSql for StoredFile {
    const TYPE: SqlType = SqlType::Text;

    fn to_sql(&self) -> Result<Value<'_>, BoxError> {
        let (id, bytes, name) = (&self.id, self.bytes, &self.name);
        let handle = format!("{id}:{bytes}:{}:{name}", self.content_type);
        Ok(Value::Text(handle.into()))
    }
}

impl FromSql for StoredFile {
    fn from_sql(value: Value<'_>) -> Result<Self, BoxError> {
        let handle = String::from_sql(value)?;
        Self::from_handle(&handle).ok_or_else(|| format!("{handle:?} is no stored file").into())
    }
}

impl Serialize for StoredFile {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut file = serializer.serialize_struct("StoredFile", 4)?;
        file.serialize_field("id", self.address())?;
        file.serialize_field("name", &self.name)?;
        file.serialize_field("content_type", &self.content_type)?;
        file.serialize_field("bytes", &self.bytes)?;
        file.end()
    }
}
