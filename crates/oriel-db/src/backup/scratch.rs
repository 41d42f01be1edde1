use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    time::Duration,
};

use tempfile::TempDir;

use crate::{ErrorKind, Result, files::failure};

const PREFIX: &str = ".oriel-backup-";
/// Long enough for a new folder's maker to have locked it.
const YOUTH: Duration = Duration::from_secs(60);

/// An empty file in a hidden folder, both for their owner alone and gone when this is dropped.
/// What a killed process leaves is removed when another is made in the same place.
#[derive(Debug)]
pub struct Scratch {
    file: PathBuf,
    _lock: File,
    _folder: TempDir,
}

impl Scratch {
    /// One in `parent`, which is made if it is missing.
    pub fn within(parent: &Path) -> Result<Self> {
        let create = || {
            fs::create_dir_all(parent)?;
            clear_abandoned(parent);
            let folder = TempDir::with_prefix_in(PREFIX, parent)?;
            set_mode(folder.path(), 0o700);
            let lock = File::create(folder.path().join("lock"))?;
            // Where locks do not work, no folder is taken for abandoned either.
            let _ = lock.try_lock();
            let file = folder.path().join("copy");
            File::create(&file)?;
            set_mode(&file, 0o600);
            Ok(Self {
                file,
                _lock: lock,
                _folder: folder,
            })
        };
        create().map_err(failure(ErrorKind::Other, parent))
    }

    /// One that a rename can move to `place`.
    pub(super) fn beside(place: &Path) -> Result<Self> {
        Self::within(place.parent().unwrap_or(place))
    }

    /// The file.
    pub fn path(&self) -> &Path {
        &self.file
    }

    /// Gives the file its name once all of it is on the disk, and returns its length.
    pub(super) fn move_to(self, place: &Path) -> Result<u64> {
        let publish = || -> io::Result<u64> {
            let file = File::options().write(true).open(&self.file)?;
            file.sync_all()?;
            let length = file.metadata()?.len();
            fs::rename(&self.file, place)?;
            // Not every system can open a folder, or sync one.
            let _ = (place.parent()).map(|folder| File::open(folder)?.sync_all());
            Ok(length)
        };
        publish().map_err(failure(ErrorKind::Other, place))
    }
}

/// A disk without modes, such as FAT, has one for all its files and refuses any other.
#[cfg_attr(not(unix), expect(unused_variables))]
pub(super) fn set_mode(path: &Path, mode: u32) {
    #[cfg(unix)]
    let _ = fs::set_permissions(path, std::os::unix::fs::PermissionsExt::from_mode(mode));
}

fn clear_abandoned(parent: &Path) {
    let is_abandoned = |folder: &Path| {
        let lock = File::open(folder.join("lock")).ok()?;
        let age = lock.metadata().ok()?.modified().ok()?.elapsed().ok()?;
        Some(age > YOUTH && lock.try_lock().is_ok())
    };
    for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
        let is_ours = entry.file_name().to_string_lossy().starts_with(PREFIX);
        if is_ours && is_abandoned(&entry.path()) == Some(true) {
            // One that stays costs only room.
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
