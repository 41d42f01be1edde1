use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;
use std::{fmt, fs, io};

use bytes::Bytes;

use super::survey::{Stamp, Survey};
use crate::{Error, ErrorKind, Place, Result, Source};

/// A folder of files, on disk or in memory.
///
/// Names are relative and use `/`. No name reaches outside the folder, by `..` or by a link.
#[derive(Clone)]
pub struct Files {
    label: String,
    store: Store,
    pub(super) survey: Option<Arc<Survey>>,
}

#[derive(Clone)]
enum Store {
    Disk(PathBuf),
    Memory(Arc<BTreeMap<String, Bytes>>),
}

#[derive(Clone, Copy, PartialEq)]
enum Found {
    File,
    UnfollowedLink,
}

/// What is known of a file without reading it.
#[derive(Clone, Debug, Hash, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileInfo {
    /// Its length in bytes.
    pub len: u64,
    /// When it last changed, if it is on disk.
    pub modified: Option<SystemTime>,
    /// Where it is, if it is on disk.
    pub path: Option<PathBuf>,
}

impl Files {
    /// A folder on disk. One that does not exist holds no files.
    pub fn disk(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self {
            label: path.display().to_string(),
            store: Store::Disk(path),
            survey: None,
        }
    }

    /// Files given as pairs of name and content.
    pub fn memory(files: impl IntoIterator<Item = (impl Into<String>, impl Into<Bytes>)>) -> Self {
        let files = files
            .into_iter()
            .map(|(name, bytes)| (name.into(), bytes.into()));
        Self {
            label: String::new(),
            store: Store::Memory(Arc::new(files.collect())),
            survey: None,
        }
    }

    pub(super) fn labelled(self, label: String) -> Self {
        Self { label, ..self }
    }

    /// Whether the folder is there.
    pub fn exists(&self) -> bool {
        match &self.store {
            Store::Disk(root) => root.is_dir(),
            Store::Memory(files) => !files.is_empty(),
        }
    }

    /// A file's name as messages show it: with the folder's in front.
    pub fn display(&self, name: &str) -> String {
        match self.label.trim_end_matches('/') {
            "" | "." => name.to_owned(),
            label => format!("{label}/{name}"),
        }
    }

    /// The names of all files, sorted. Left out are hidden files and folders other than
    /// `.well-known`, `node_modules`, folders tagged as caches (such as cargo's `target`), and
    /// [unfollowed links](Self::unfollowed_links).
    pub fn list(&self) -> Result<Vec<String>> {
        match &self.store {
            Store::Memory(files) => Ok(files.keys().cloned().collect()),
            Store::Disk(root) => self.names(root, Found::File),
        }
    }

    /// The names of the links that lead to a folder, to nothing, or out of this folder, sorted.
    pub fn unfollowed_links(&self) -> Result<Vec<String>> {
        match &self.store {
            Store::Memory(_) => Ok(Vec::new()),
            Store::Disk(root) => self.names(root, Found::UnfollowedLink),
        }
    }

    fn names(&self, root: &Path, wanted: Found) -> Result<Vec<String>> {
        if let Some(survey) = &self.survey {
            return Ok(match wanted {
                Found::File => survey.files.iter().map(|(name, _)| name.clone()).collect(),
                Found::UnfollowedLink => survey.links.clone(),
            });
        }
        let mut names = Vec::new();
        self.walk(root, "", &mut |name, _, found| {
            names.extend((found == wanted).then_some(name));
        })?;
        names.sort_unstable();
        Ok(names)
    }

    /// The size and age of a file, or `None` if there is no such file.
    pub fn info(&self, name: &str) -> Option<FileInfo> {
        match &self.store {
            Store::Memory(files) => files.get(name).map(|bytes| FileInfo {
                len: bytes.len() as u64,
                modified: None,
                path: None,
            }),
            Store::Disk(root) => {
                if self.survey.is_some() {
                    self.surveyed_stamp(name);
                }
                let found = |path: PathBuf| {
                    let metadata = path.symlink_metadata().ok().filter(fs::Metadata::is_file)?;
                    Some((metadata, path))
                };
                let listed = (self.survey.as_ref()).and_then(|survey| survey.path_of(name));
                let (metadata, path) =
                    (listed.and_then(found)).or_else(|| found(confine(root, name)?))?;
                Some(FileInfo {
                    len: metadata.len(),
                    modified: metadata.modified().ok(),
                    path: Some(path),
                })
            }
        }
    }

    /// The bytes of a file.
    pub fn read(&self, name: &str) -> Result<Bytes> {
        let found = match &self.store {
            Store::Memory(files) => files.get(name).cloned(),
            Store::Disk(_) => (self.info(name).and_then(|info| info.path))
                .map(|path| fs::read(path).map_err(|cause| self.unreadable(name, &cause)))
                .transpose()?
                .map(Bytes::from),
        };
        found.ok_or_else(|| {
            let message = format!("there is no file `{}`", self.display(name));
            Error::new(ErrorKind::NotFound, message)
        })
    }

    /// The text of a file: see [`Source::decode`].
    pub fn source(&self, name: &str) -> Result<Source> {
        Source::decode(self.display(name), &self.read(name)?)
    }

    /// A number that changes when a file is added, removed or saved.
    pub(super) fn stamp(&self) -> u64 {
        let mut stamp = 0u64;
        if let Store::Disk(root) = &self.store {
            // An unreadable folder is reported by whoever loads from it.
            let _ = self.walk(root, "", &mut |name, entry, _| {
                let mut hasher = DefaultHasher::new();
                (
                    name,
                    entry
                        .path()
                        .metadata()
                        .ok()
                        .map(|m| (m.len(), m.modified().ok())),
                )
                    .hash(&mut hasher);
                stamp = stamp.wrapping_add(hasher.finish());
            });
        }
        stamp
    }

    /// The stamp that a file has now.
    #[doc(hidden)]
    pub fn present_stamp(&self, name: &str) -> Option<Stamp> {
        match &self.store {
            Store::Memory(files) => files.get(name).map(|_| Stamp::default()),
            Store::Disk(root) => Some(Stamp::of(&confine(root, name)?.metadata().ok()?)),
        }
    }

    pub(super) fn take_survey(&self) -> Result<Survey> {
        let mut survey = Survey::default();
        if let Store::Disk(root) = &self.store {
            survey.root = root.canonicalize().ok();
            self.walk(root, "", &mut |name, entry, found| {
                // Asking the entry spares the system a walk along the path, but follows no link.
                let metadata = entry.metadata().ok().filter(fs::Metadata::is_file);
                let metadata = metadata.or_else(|| entry.path().metadata().ok());
                let stamp = metadata.as_ref().map(Stamp::of).unwrap_or_default();
                match found {
                    Found::File => survey.files.push((name, stamp)),
                    Found::UnfollowedLink => survey.links.push(name),
                }
            })?;
        }
        survey.files.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        survey.links.sort_unstable();
        Ok(survey)
    }

    fn walk(
        &self,
        root: &Path,
        folder: &str,
        visit: &mut dyn FnMut(String, &fs::DirEntry, Found),
    ) -> Result<()> {
        let entries = match fs::read_dir(root.join(folder)) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => return Ok(()),
            other => other.map_err(|cause| self.unreadable(folder, &cause))?,
        };
        for entry in entries {
            let entry = entry.map_err(|cause| self.unreadable(folder, &cause))?;
            let file_name = entry.file_name();
            let file_name = file_name.to_string_lossy();
            let is_hidden = file_name.starts_with('.') && file_name != ".well-known";
            if is_hidden || file_name == "node_modules" {
                continue;
            }
            let name = [folder, &file_name].concat();
            match entry.file_type() {
                Ok(kind) if kind.is_dir() && !entry.path().join("CACHEDIR.TAG").exists() => {
                    self.walk(root, &format!("{name}/"), visit)?;
                }
                Ok(kind) if kind.is_file() || self.info(&name).is_some() => {
                    visit(name, &entry, Found::File)
                }
                Ok(kind) if kind.is_symlink() => visit(name, &entry, Found::UnfollowedLink),
                _ => {}
            }
        }
        Ok(())
    }

    fn unreadable(&self, name: &str, cause: &io::Error) -> Error {
        Error::new(ErrorKind::Io, format!("cannot be read: {cause}"))
            .at(Place::new(self.display(name)))
    }
}

impl fmt::Debug for Files {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Files").field(&self.label).finish()
    }
}

/// The real path of `name`, if that is inside `root`.
fn confine(root: &Path, name: &str) -> Option<PathBuf> {
    let is_plain = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    if name.contains('\\') || !Path::new(name).components().all(is_plain) {
        return None;
    }
    let path = root.join(name).canonicalize().ok()?;
    path.starts_with(root.canonicalize().ok()?).then_some(path)
}
