//! What a folder held at one moment.

use std::collections::HashMap;
use std::fs::Metadata;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::Files;
use crate::Result;

/// For those who load a whole folder, and load again only what has changed.
#[doc(hidden)]
impl Files {
    /// The same folder, which keeps to the names and stamps that its files have now.
    pub fn surveyed(&self) -> Result<Self> {
        let mut files = self.clone();
        files.survey = Some(Arc::new(self.take_survey()?));
        Ok(files)
    }

    /// The stamp that a file had at the survey, or when it was first asked for.
    pub fn surveyed_stamp(&self, name: &str) -> Option<Stamp> {
        let look = || self.present_stamp(name);
        (self.survey.as_ref()).map_or_else(look, |survey| survey.stamp(name, look))
    }

    /// What was added, removed or saved between an earlier survey and this one, sorted. A hidden file
    /// counts if the earlier one was asked for it.
    pub fn changes_since(&self, earlier: &Self) -> Vec<String> {
        let (Some(now), Some(then)) = (&self.survey, &earlier.survey) else {
            return Vec::new();
        };
        let listed = now.differing(then).chain(then.differing(now));
        let mut names = Vec::from_iter(listed.map(str::to_owned));
        let is_new = |(name, stamp): &(String, _)| self.surveyed_stamp(name) != *stamp;
        names.extend(then.unlisted().into_iter().filter(is_new).map(|it| it.0));
        if now.links != then.links {
            names.extend(now.links.iter().chain(&then.links).cloned());
        }
        names.sort_unstable();
        names.dedup();
        names
    }
}

/// What tells one version of a file from another, without reading it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp {
    len: u64,
    /// Since 1970.
    changed: Duration,
    /// Two files of one length and age differ in this, when one is moved over the other.
    inode: u64,
}

impl Stamp {
    pub(super) fn of(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        let (changed, inode) = {
            use std::os::unix::fs::MetadataExt;
            // Unlike the time of modification, no program can set this back.
            let time = Duration::new(metadata.ctime() as u64, metadata.ctime_nsec() as u32);
            (time, metadata.ino())
        };
        #[cfg(not(unix))]
        let (changed, inode) = (metadata.modified().map_or(Duration::ZERO, since_1970), 0);
        Self {
            len: metadata.len(),
            changed,
            inode,
        }
    }

    /// Whether a save after `time` is sure to give another stamp, however coarse the disk's clock.
    pub fn is_settled_at(self, time: SystemTime) -> bool {
        let tick = match self.changed.subsec_nanos() {
            0 => Duration::from_secs(2),
            _ => Duration::from_millis(20),
        };
        since_1970(time).abs_diff(self.changed) > tick
    }
}

fn since_1970(time: SystemTime) -> Duration {
    time.duration_since(UNIX_EPOCH).unwrap_or_default()
}

#[derive(Default)]
pub(super) struct Survey {
    /// The folder's real path.
    pub(super) root: Option<PathBuf>,
    /// Sorted.
    pub(super) files: Vec<(String, Stamp)>,
    pub(super) links: Vec<String>,
    /// The names that were asked for though they are not listed, such as those of hidden files.
    unlisted: Mutex<HashMap<String, Option<Stamp>>>,
}

impl Survey {
    fn listed(&self, name: &str) -> Option<Stamp> {
        let at = self.files.binary_search_by(|(it, _)| (**it).cmp(name));
        Some(self.files[at.ok()?].1)
    }

    /// Where a listed file is. No link led to its folder, so only the file itself may be one.
    pub(super) fn path_of(&self, name: &str) -> Option<PathBuf> {
        self.listed(name).filter(|_| !name.contains('\\'))?;
        Some(self.root.as_ref()?.join(name))
    }

    /// A name that is not listed keeps the stamp that `look` first gives it.
    fn stamp(&self, name: &str, look: impl FnOnce() -> Option<Stamp>) -> Option<Stamp> {
        if let Some(stamp) = self.listed(name) {
            return Some(stamp);
        }
        let mut unlisted = self.unlisted.lock().unwrap_or_else(PoisonError::into_inner);
        *unlisted.entry(name.to_owned()).or_insert_with(look)
    }

    fn unlisted(&self) -> HashMap<String, Option<Stamp>> {
        (self.unlisted.lock().unwrap_or_else(PoisonError::into_inner)).clone()
    }

    /// The listed names whose files differ from those of another survey, or are not in it.
    fn differing<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a str> {
        let mut others = other.files.iter().peekable();
        let differs = move |file: &&(String, Stamp)| {
            while others.next_if(|it| it.0 < file.0).is_some() {}
            others.peek() != Some(file)
        };
        self.files.iter().filter(differs).map(|(name, _)| &**name)
    }
}
