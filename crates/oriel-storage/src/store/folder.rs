//! `file:FOLDER`

use std::fs;
use std::io::ErrorKind;
use std::path::{self, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use futures_util::future::BoxFuture;
use object_store::local::LocalFileSystem;
use object_store::path::Path;
use oriel_dispatch::{Error, Result};
use percent_encoding::percent_decode_str;

use super::{Backend, Objects, unavailable};

/// A half-written file that has not grown for this long was left by a crash.
const STALLED: Duration = Duration::from_hours(1);

pub(super) struct Folder {
    root: PathBuf,
    /// The folder is made on first use, since most commands need none.
    objects: OnceLock<Objects>,
}

impl Folder {
    pub(super) fn new(root: PathBuf) -> Self {
        let objects = OnceLock::new();
        Self { root, objects }
    }

    /// From what follows `file:`: a path as it is, or after `//` one that is percent-encoded.
    pub(super) fn at(place: &str, home: &path::Path) -> Result<Self> {
        let path = match place.strip_prefix("//") {
            Some(encoded) => percent_decode_str(encoded).decode_utf8_lossy(),
            None => place.into(),
        };
        match path.is_empty() {
            true => Err(Error::internal("STORAGE_URL names no folder after `file:`")),
            false => Ok(Self::new(home.join(&*path))),
        }
    }
}

impl Backend for Folder {
    fn objects(&self) -> Result<Objects> {
        if let Some(objects) = self.objects.get() {
            return Ok(Arc::clone(objects));
        }
        fs::create_dir_all(&self.root).map_err(|cause| {
            let root = self.root.display();
            Error::internal(format!(
                "cannot keep files in {root} (STORAGE_URL): {cause}"
            ))
        })?;
        let objects = LocalFileSystem::new_with_prefix(&self.root).map_err(unavailable)?;
        // A row that survives a power cut must find its file.
        let objects = Arc::new(objects.with_fsync(true));
        Ok(Arc::clone(self.objects.get_or_init(|| objects)))
    }

    fn part_bytes(&self) -> usize {
        1 << 20
    }

    fn read_bytes(&self) -> u64 {
        256 << 10
    }

    /// `object_store` does not list the half-written file that a crash leaves.
    fn erase(&self, folder: Path) -> BoxFuture<'_, Result> {
        let folder = self.root.join(folder.as_ref());
        Box::pin(async move {
            match tokio::task::spawn_blocking(|| fs::remove_dir_all(folder)).await? {
                Err(cause) if cause.kind() != ErrorKind::NotFound => Err(cause.into()),
                _ => Ok(()),
            }
        })
    }

    fn seclude(&self, folder: &str) -> Result {
        let folder = self.root.join(folder);
        let seclude = || -> std::io::Result<()> {
            fs::create_dir_all(&folder)?;
            let root = fs::metadata(&self.root)?;
            give_to_owner(&folder, &root, 0o700);
            for entry in fs::read_dir(&folder)?.flatten() {
                let Some(file) = entry.metadata().ok().filter(fs::Metadata::is_file) else {
                    continue;
                };
                give_to_owner(&entry.path(), &root, 0o600);
                if is_half_written(&entry.file_name().to_string_lossy())
                    && file.modified()?.elapsed().is_ok_and(|age| age > STALLED)
                {
                    // Another process may have been quicker.
                    let _ = fs::remove_file(entry.path());
                }
            }
            Ok(())
        };
        seclude().map_err(|cause| Error::internal(format!("{}: {cause}", folder.display())))
    }
}

/// `object_store` writes to `NAME#1`, and then renames that.
fn is_half_written(name: &str) -> bool {
    (name.rsplit_once('#')).is_some_and(|(_, number)| number.parse::<u32>().is_ok())
}

/// The store's owner must be able to use what a command that root ran has made. Both calls fail on
/// a disk without owners and modes, and the first is needless for any other user.
#[cfg_attr(not(unix), expect(unused_variables))]
fn give_to_owner(path: &path::Path, root: &fs::Metadata, mode: u32) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, lchown};
        let _ = lchown(path, Some(root.uid()), Some(root.gid()));
        let _ = fs::set_permissions(path, fs::Permissions::from_mode(mode));
    }
}
