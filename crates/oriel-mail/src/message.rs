use std::fmt;

use oriel_view::Bytes;

/// A finished message and its envelope. It is cheap to clone.
#[derive(Clone)]
pub struct Message {
    pub(crate) id: String,
    pub(crate) sender: String,
    pub(crate) recipients: Vec<String>,
    pub(crate) bytes: Bytes,
}

impl Message {
    /// The key under which the mail view exports it.
    pub(crate) const KEY: &str = "message";

    /// The `Message-ID`, without its angle brackets.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The envelope's sender, to whom bounces go.
    pub fn sender(&self) -> &str {
        &self.sender
    }

    /// The envelope's recipients: those of `To`, `Cc` and `Bcc`, each once.
    pub fn recipients(&self) -> &[String] {
        &self.recipients
    }

    /// The message as it goes on the wire.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The message as it goes on the wire, without a copy.
    pub fn into_bytes(self) -> Bytes {
        self.bytes
    }
}

// The body may hold a secret link, so it is left out.
impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Message")
            .field("id", &self.id)
            .field("sender", &self.sender)
            .field("recipients", &self.recipients)
            .finish_non_exhaustive()
    }
}
