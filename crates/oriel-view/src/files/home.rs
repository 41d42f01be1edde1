use std::fmt;
use std::path::{Path, PathBuf};

use bytes::Bytes;

use super::Files;

type Embedded = &'static [(&'static str, &'static [u8])];

/// The folder that an application's paths are relative to.
///
/// Some of its folders may be embedded in the program. Views read both kinds as [`Files`], so a
/// release build runs the same code as one that reads from disk.
#[derive(Clone)]
pub struct Home {
    path: PathBuf,
    embedded: Embedded,
}

impl Home {
    /// A home on disk.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            embedded: &[],
        }
    }

    /// Adds embedded files, named by their paths from the home. A folder with any embedded file is
    /// not looked for on disk.
    #[must_use]
    pub fn embedding(self, embedded: &'static [(&'static str, &'static [u8])]) -> Self {
        Self { embedded, ..self }
    }

    /// The same embedded files, with another folder on disk.
    #[must_use]
    #[doc(hidden)]
    pub fn moved_to(&self, path: impl Into<PathBuf>) -> Self {
        Self::new(path).embedding(self.embedded)
    }

    /// Where the home is on disk.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether any file is embedded.
    pub fn is_embedded(&self) -> bool {
        !self.embedded.is_empty()
    }

    /// A folder, given relative to the home or as an absolute path.
    pub fn files(&self, folder: &str) -> Files {
        let label = folder.trim_start_matches("./").trim_end_matches('/');
        let embedded = Files::memory(self.embedded.iter().filter_map(|(path, bytes)| {
            let name = path.strip_prefix(label)?.strip_prefix('/')?;
            Some((name, Bytes::from_static(bytes)))
        }));
        match embedded.exists() {
            true => embedded,
            false => Files::disk(self.path.join(folder)),
        }
        .labelled(label.to_owned())
    }
}

/// The current folder.
impl Default for Home {
    fn default() -> Self {
        Self::new(".")
    }
}

impl fmt::Debug for Home {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Home").field(&self.path).finish()
    }
}
