//! Where the bytes are. A file is a folder named for its id, with the original and any sizes.

mod archive;
mod folder;
#[cfg(feature = "s3")]
mod s3;
mod write;

use std::ops::Range;
use std::sync::Arc;

use actix_web::http::StatusCode;
use bytes::Bytes;
use futures_util::future::BoxFuture;
use futures_util::stream::{self, BoxStream, StreamExt, TryStreamExt};
use object_store::path::Path;
use object_store::{GetOptions, ObjectMeta, ObjectStore, ObjectStoreExt};
use oriel_dispatch::{Error, Installer, Result};

pub use self::archive::Archive;
use self::folder::Folder;
use crate::settings::{Settings, given};
use crate::stored_file::is_id;

pub(crate) const ORIGINAL: &str = "original";

type Objects = Arc<dyn ObjectStore>;

/// What differs between kinds of store.
trait Backend: Send + Sync {
    fn objects(&self) -> Result<Objects>;

    /// How much of an upload is gathered for one write.
    fn part_bytes(&self) -> usize;

    /// How much of a download one request to the store asks for.
    fn read_bytes(&self) -> u64;

    /// Removes a folder with all in it, if it is there.
    fn erase(&self, folder: Path) -> BoxFuture<'_, Result>;

    /// Keeps a folder and its files from the machine's other users, and clears what crashes left.
    fn seclude(&self, folder: &str) -> Result;
}

#[derive(Clone)]
pub(crate) struct Store(Arc<dyn Backend>);

impl Store {
    pub(crate) fn open(settings: &Settings, app: &Installer) -> Result<Self> {
        let Some(url) = given(&settings.url) else {
            let folder = app.data_folder().join("storage");
            let folder = Folder::new(folder.join(app.environment().to_string()));
            return Ok(Self(Arc::new(folder)));
        };
        let (scheme, rest) = url.split_once(':').unwrap_or_default();
        match scheme.to_ascii_lowercase().as_str() {
            "file" => Ok(Self(Arc::new(Folder::at(rest, app.home().path())?))),
            #[cfg(feature = "s3")]
            "s3" => Ok(Self(Arc::new(s3::Bucket::at(rest, settings)?))),
            #[cfg(not(feature = "s3"))]
            "s3" => Err(Error::internal(
                "STORAGE_URL names a bucket, which needs the cargo feature `s3` of `oriel`",
            )),
            _ => Err(Error::internal(
                "STORAGE_URL must be `file:FOLDER` or `s3://BUCKET/PREFIX`",
            )),
        }
    }

    pub(crate) async fn find(&self, id: &str, version: &str) -> Result<Option<ObjectMeta>> {
        let (objects, path) = self.locate(id, version)?;
        match objects.head(&path).await {
            Ok(found) => Ok(Some(found)),
            Err(object_store::Error::NotFound { .. }) => Ok(None),
            Err(cause) => Err(unavailable(cause)),
        }
    }

    /// Asks the store for nothing until it is polled, which for HEAD or a 304 is never.
    pub(crate) fn read(
        &self,
        id: &str,
        version: &str,
        range: Range<u64>,
    ) -> Result<BoxStream<'static, object_store::Result<Bytes>>> {
        self.read_at(path_of(id, version)?, range)
    }

    fn read_at(
        &self,
        path: Path,
        range: Range<u64>,
    ) -> Result<BoxStream<'static, object_store::Result<Bytes>>> {
        let (objects, step) = (self.0.objects()?, self.0.read_bytes());
        let starts = range.clone().step_by(step as usize);
        let pieces = stream::iter(starts).then(move |start| {
            let piece = start..range.end.min(start + step);
            read_piece(Arc::clone(&objects), path.clone(), piece)
        });
        Ok(pieces.try_flatten().boxed())
    }

    pub(crate) async fn read_whole(&self, id: &str, version: &str) -> Result<Bytes> {
        let (objects, path) = self.locate(id, version)?;
        let found = objects.get(&path).await.map_err(unavailable)?;
        found.bytes().await.map_err(unavailable)
    }

    pub(crate) async fn erase(&self, id: &str) -> Result {
        self.0.erase(folder_of(id)?).await
    }

    fn locate(&self, id: &str, version: &str) -> Result<(Objects, Path)> {
        Ok((self.0.objects()?, path_of(id, version)?))
    }
}

async fn read_piece(
    objects: Objects,
    path: Path,
    range: Range<u64>,
) -> object_store::Result<BoxStream<'static, object_store::Result<Bytes>>> {
    let options = GetOptions::new().with_range(Some(range));
    let found = objects.get_opts(&path, options).await?;
    Ok(match found.payload {
        object_store::GetResultPayload::Stream(chunks) => chunks,
        // As a stream, a file would come 8 KiB at a time, each by way of another thread.
        _ => stream::iter([found.bytes().await]).boxed(),
    })
}

fn path_of(id: &str, version: &str) -> Result<Path> {
    Ok(Path::from(format!("{}/{version}", folder_of(id)?)))
}

/// Under its first two digits, so that no one folder grows too long.
fn folder_of(id: &str) -> Result<Path> {
    match is_id(id) {
        true => Ok(Path::from_iter([&id[..2], id])),
        false => Err(Error::internal(format!("{id:?} is no file's id"))),
    }
}

pub(crate) fn unavailable(cause: object_store::Error) -> Error {
    Error::internal(cause).with_status(StatusCode::SERVICE_UNAVAILABLE)
}
