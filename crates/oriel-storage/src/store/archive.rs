//! The store's folder `backups`. No row lists what is in it, so no sweep clears it, and no file's
//! id leads there, so no URL serves it.

use std::fs::File;
use std::io::{self, Read, Write};
use std::{fmt, iter, path};

use bytes::Bytes;
use futures_util::{TryStreamExt, stream};
use object_store::path::Path;
use object_store::{ObjectStore, ObjectStoreExt};
use oriel_dispatch::{Error, Installer, Result};

use super::{Store, unavailable};
use crate::settings::Settings;

const FOLDER: &str = "backups";
const CHUNK_BYTES: u64 = 256 << 10;

/// Named files beside the visitors', which need no database. It is glue between Oriel's crates,
/// and state of the application. Its futures block on files, so they belong in a command or a job.
pub struct Archive(pub(crate) Store);

impl Archive {
    /// Adds it to an application, as the [`Storage`](crate::Storage) plugin does.
    pub fn install(app: &mut Installer) -> Result {
        if app.state::<Self>().is_none() {
            let store = Store::open(&Settings::read(app)?, app)?;
            app.add_state(Self(store));
        }
        Ok(())
    }

    /// Each file's name and length, by name.
    pub async fn list(&self) -> Result<Vec<(String, u64)>> {
        let (objects, folder) = (self.0.0.objects()?, Path::from(FOLDER));
        let listing = objects.list_with_delimiter(Some(&folder)).await;
        let found = listing.map_err(unavailable)?.objects.into_iter();
        let mut files: Vec<_> = found
            .filter_map(|file| Some((file.location.filename()?.to_owned(), file.size)))
            .collect();
        files.sort();
        Ok(files)
    }

    /// Stores a copy of `source`, whole or not at all.
    pub async fn put(&self, name: &str, source: &path::Path) -> Result {
        let (backend, path, file) = (&self.0.0, place(name)?, File::open(source)?);
        let chunks = iter::from_fn(|| next_chunk(&file).map_err(Error::from).transpose());
        backend.seclude(FOLDER)?;
        let sent = self.0.write_at(&path, stream::iter(chunks)).await?;
        backend.seclude(FOLDER)?;
        let objects = backend.objects()?;
        match objects.head(&path).await.map_err(unavailable)?.size {
            kept if kept == sent => Ok(()),
            kept => {
                self.remove(name).await?;
                Err(Error::internal(format!(
                    "the store kept {kept} of the {sent} bytes of {path}"
                )))
            }
        }
    }

    /// Writes a file's bytes to `target`.
    pub async fn get(&self, name: &str, target: &path::Path) -> Result {
        let path = place(name)?;
        let found = self.0.0.objects()?.head(&path).await;
        let length = found.map_err(unavailable)?.size;
        let (mut chunks, mut file) = (self.0.read_at(path, 0..length)?, File::create(target)?);
        while let Some(chunk) = chunks.try_next().await.map_err(unavailable)? {
            file.write_all(&chunk)?;
        }
        Ok(())
    }

    /// Removes a file, if it is still there.
    pub async fn remove(&self, name: &str) -> Result {
        match self.0.0.objects()?.delete(&place(name)?).await {
            Ok(()) | Err(object_store::Error::NotFound { .. }) => Ok(()),
            Err(cause) => Err(unavailable(cause)),
        }
    }
}

impl fmt::Debug for Archive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Archive").finish_non_exhaustive()
    }
}

/// Parsing refuses a name with `..` in it.
fn place(name: &str) -> Result<Path> {
    Ok(Path::parse(format!("{FOLDER}/{name}"))?)
}

fn next_chunk(file: &File) -> io::Result<Option<Bytes>> {
    let mut chunk = Vec::new();
    let length = file.take(CHUNK_BYTES).read_to_end(&mut chunk)?;
    Ok((length > 0).then(|| chunk.into()))
}
