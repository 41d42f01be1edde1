use serde::Serialize;

/// An entry in a table of contents. It serialises as `{"level": 2, "id": "…", "text": "…"}`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Heading {
    level: u8,
    id: String,
    text: String,
    #[serde(skip)]
    offset: usize,
}

impl Heading {
    #[doc(hidden)]
    pub fn new(level: u8, id: String, text: String, offset: usize) -> Self {
        Self {
            level,
            id,
            text,
            offset,
        }
    }

    /// From 1 to 6.
    pub fn level(&self) -> u8 {
        self.level
    }

    /// The element's id.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The text, without markup.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where its section starts in the text of a Markdown document, in bytes. For POD it is 0.
    pub fn offset(&self) -> usize {
        self.offset
    }
}
