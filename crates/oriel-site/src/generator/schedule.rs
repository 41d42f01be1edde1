//! What a page's front matter says of when it shows.

use oriel_view::{Error, ErrorKind, Result};

use super::Page;
use super::dates::{Date, Zone};
use crate::path::in_folder;

/// When a page appears and expires, each with the key of the front matter that says so.
#[derive(Default)]
pub(crate) struct Schedule {
    pub(crate) start: Option<(Date, String)>,
    pub(crate) end: Option<(Date, String)>,
}

impl Page {
    pub(super) fn is_marked_draft(&self) -> Result<bool> {
        Ok(self.switch("draft")? == Some(true)
            || self.front.flag("published") == Some(false)
            || in_folder(&self.name, "_drafts"))
    }

    /// A key of the front matter that has to be true or false.
    pub(super) fn switch(&self, key: &str) -> Result<Option<bool>> {
        let is_set = self
            .front
            .get(key)
            .is_some_and(|value| value.is_array() || value.is_object());
        match (self.front.flag(key), self.front.text(key).as_deref()) {
            (Some(flag), _) => Ok(Some(flag)),
            (_, Some(digit @ ("0" | "1"))) => Ok(Some(digit == "1")),
            (_, None) if !is_set => Ok(None),
            _ => {
                let message = format!("`{key}` is neither `true` nor `false`");
                Err(Error::new(ErrorKind::Data, message).at(self.place_of(key)))
            }
        }
    }

    /// The date under the first of these keys that is set.
    pub(super) fn moment(
        &self,
        keys: &[impl AsRef<str>],
        zone: Zone,
    ) -> Result<Option<(Date, String)>> {
        let mut keys = keys
            .iter()
            .map(AsRef::as_ref)
            .filter(|key| self.front.flag(key).is_none());
        let Some((key, text)) = keys.find_map(|key| Some((key, self.front.text(key)?))) else {
            return Ok(None);
        };
        let date = zone
            .parse(&text)
            .map_err(|error| error.at(self.place_of(key)))?;
        Ok(Some((date, key.to_owned())))
    }

    /// Its date, as the start of a schedule.
    pub(super) fn due(&self) -> Option<(Date, String)> {
        Some((self.date?, "date".to_owned()))
    }
}
