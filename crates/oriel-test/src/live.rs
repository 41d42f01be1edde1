use oriel_live::Entry;
use serde::de::DeserializeOwned;

use crate::failure::OrFail;
use crate::{Client, Document};

/// An update that the application published, as a client would get it.
#[derive(Clone, Debug)]
pub struct Published {
    topic: String,
    entry: Entry,
}

/// Live updates.
impl Client {
    /// All that has been published to a topic and committed, oldest first.
    #[track_caller]
    pub fn published(&self, topic: &str) -> Vec<Published> {
        let entries = self.run(oriel_live::kept(self.application(), topic));
        let published = |entry| Published {
            topic: topic.to_owned(),
            entry,
        };
        entries.or_fail().into_iter().map(published).collect()
    }
}

impl Published {
    /// The event's name: `message`, unless it was given another.
    pub fn event(&self) -> &str {
        self.entry.event.as_deref().unwrap_or("message")
    }

    /// The data.
    pub fn text(&self) -> &str {
        &self.entry.data
    }

    /// The data, read from JSON.
    #[track_caller]
    pub fn json<T: DeserializeOwned>(&self) -> T {
        let value = serde_json::from_str(self.text());
        (value.map_err(|cause| format!("{} is not that JSON: {cause}", self.name()))).or_fail()
    }

    /// The data as HTML, to make assertions on.
    pub fn html(&self) -> Document {
        Document::new("text/html", self.text(), self.name())
    }

    fn name(&self) -> String {
        format!("the update to `{}`", self.topic)
    }
}
