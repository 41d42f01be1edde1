use serde::Serialize;

use crate::Href;

/// A file that comes with an entry, such as a podcast's episode.
#[derive(Clone, Debug, Serialize)]
#[must_use]
pub struct Enclosure {
    pub(crate) url: Href,
    #[serde(rename = "type")]
    pub(crate) media_type: Option<String>,
    pub(crate) length: Option<u64>,
}

impl Enclosure {
    /// The file at `url`. A relative one resolves as URLs in the entry's content do.
    pub fn new(url: impl Into<Href>) -> Self {
        Self {
            url: url.into(),
            media_type: None,
            length: None,
        }
    }

    /// Sets the media type, such as `audio/mpeg`. By default the URL's extension decides.
    pub fn media_type(mut self, media_type: impl Into<String>) -> Self {
        self.media_type = Some(media_type.into());
        self
    }

    /// Sets the size in bytes.
    pub fn length(mut self, bytes: u64) -> Self {
        self.length = Some(bytes);
        self
    }
}
