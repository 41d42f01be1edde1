//! Writes a stream in parts, with one of them in memory.

use std::mem::take;
use std::pin::pin;

use bytes::Bytes;
use futures_util::{Stream, TryStreamExt};
use object_store::path::Path;
use object_store::{MultipartUpload, ObjectStoreExt};
use oriel_dispatch::Result;

use super::{Store, path_of, unavailable};

impl Store {
    /// Returns the length. The object appears whole or not at all.
    pub(crate) async fn write(
        &self,
        id: &str,
        version: &str,
        chunks: impl Stream<Item = Result<Bytes>>,
    ) -> Result<u64> {
        self.write_at(&path_of(id, version)?, chunks).await
    }

    pub(super) async fn write_at(
        &self,
        path: &Path,
        chunks: impl Stream<Item = Result<Bytes>>,
    ) -> Result<u64> {
        let (objects, part_bytes) = (self.0.objects()?, self.0.part_bytes());
        let (mut chunks, mut part, mut length) = (pin!(chunks), Vec::new(), 0);
        let mut unfinished = Unfinished(None);
        while let Some(mut chunk) = chunks.try_next().await? {
            length += chunk.len() as u64;
            // Some stores insist on parts of one length.
            while part.len() + chunk.len() > part_bytes {
                part.extend_from_slice(&chunk.split_to(part_bytes - part.len()));
                let upload = match &mut unfinished.0 {
                    Some(upload) => upload,
                    none => none.insert(objects.put_multipart(path).await.map_err(unavailable)?),
                };
                let written = upload.put_part(take(&mut part).into());
                written.await.map_err(unavailable)?;
                part.reserve_exact(part_bytes);
            }
            part.extend_from_slice(&chunk);
        }
        match &mut unfinished.0 {
            Some(upload) => {
                upload.put_part(part.into()).await.map_err(unavailable)?;
                upload.complete().await
            }
            None => objects.put(path, part.into()).await,
        }
        .map_err(unavailable)?;
        unfinished.0 = None;
        Ok(length)
    }
}

/// A bucket keeps the parts of an upload, unseen, until it is told to drop them.
struct Unfinished(Option<Box<dyn MultipartUpload>>);

impl Drop for Unfinished {
    fn drop(&mut self) {
        if let Some(mut upload) = self.0.take()
            && let Ok(runtime) = tokio::runtime::Handle::try_current()
        {
            runtime.spawn(async move {
                if let Err(error) = upload.abort().await {
                    tracing::debug!("cannot drop the parts of an unfinished upload: {error}");
                }
            });
        }
    }
}
