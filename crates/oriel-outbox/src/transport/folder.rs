use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use uuid::Uuid;

use super::{Failure, Outcome, Parcel};
use crate::Sent;

/// One `.eml` file for each message, named so that they sort by time.
#[derive(Clone)]
pub(crate) struct Folder {
    pub(super) path: PathBuf,
    keep: Option<usize>,
}

impl Folder {
    pub(crate) fn new(path: PathBuf) -> Self {
        Self { path, keep: None }
    }

    /// Has all but the newest messages removed.
    pub(crate) fn keeping(self, newest: usize) -> Self {
        Self {
            keep: Some(newest),
            ..self
        }
    }

    pub(super) async fn save(&self, parcel: Parcel<'_>) -> Outcome {
        let (folder, content) = (self.clone(), Sent::new(parcel).to_file());
        let time = chrono::Utc::now().format("%Y%m%dT%H%M%S%.9f");
        let name = format!("{time}-{:08x}.eml", Uuid::new_v4().as_fields().0);
        blocking(move || folder.write(&name, &content))
            .await
            .map_err(|cause| {
                Failure::temporary(format_args!(
                    "cannot write to `{}`: {cause}",
                    self.path.display()
                ))
            })
    }

    pub(super) async fn read(&self) -> io::Result<Vec<Sent>> {
        let path = self.path.clone();
        // A file that is pruned meanwhile is not an error.
        let read = |file: &PathBuf| match fs::read(file) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            other => Some(other.map(|content| Sent::from_file(&content))),
        };
        blocking(move || list(&path)?.iter().filter_map(read).collect()).await
    }

    fn write(&self, name: &str, content: &[u8]) -> io::Result<()> {
        fs::create_dir_all(&self.path)?;
        // Whoever watches the folder never sees half a message.
        let partial = self.path.join(format!(".{name}.partial"));
        let mut file = fs::File::create(&partial)?;
        file.write_all(content)?;
        file.sync_data()?;
        fs::rename(partial, self.path.join(name))?;
        if let Some(keep) = self.keep {
            for old in list(&self.path)?.iter().rev().skip(keep) {
                // Another task may have been quicker.
                let _ = fs::remove_file(old);
            }
        }
        Ok(())
    }
}

fn list(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Vec::new(),
        entries => entries?
            .map(|entry| Ok(entry?.path()))
            .collect::<io::Result<_>>()?,
    };
    files.retain(|file: &PathBuf| file.extension().is_some_and(|extension| extension == "eml"));
    files.sort_unstable();
    Ok(files)
}

async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> io::Result<T> + Send + 'static,
) -> io::Result<T> {
    tokio::task::spawn_blocking(work).await?
}
