//! From a stream of bytes to a file in the store.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use bytes::Bytes;
use futures_util::stream::{self, LocalBoxStream, StreamExt, TryStreamExt};
use oriel_dispatch::streamed::{IMAGE, Part, Receipt};
use oriel_dispatch::{Application, Error, Result};

use crate::picture::{self, Flaw};
use crate::store::ORIGINAL;
use crate::stored_file::random_id;
use crate::{FileStore, NewFile, label, media_type};

/// After this, a file that is not yet attached counts as left by a crash.
const LONGEST_ARRIVAL: Duration = Duration::from_hours(24);
/// Enough to tell an office document from any other zip file.
const START_BYTES: usize = 8192;

type Chunks<'a> = LocalBoxStream<'a, Result<Bytes>>;

pub(crate) async fn part(app: &Application, part: Part<'_>) -> Result<Receipt> {
    let files = FileStore::of(app)?;
    let file = match part.kind {
        IMAGE => files.receive_image(part.file_name, part.chunks).await?,
        _ => Ok(files.receive_file(part.file_name, part.chunks).await?),
    };
    Ok(match file {
        Ok(file) => Ok(Arc::new(file)),
        Err(flaw) => Err(flaw.message()),
    })
}

impl FileStore<'_> {
    pub(crate) async fn receive_file(self, name: &str, chunks: Chunks<'_>) -> Result<NewFile> {
        let (start, chunks) = peek(chunks).await?;
        let arrival = Arrival::announce(self).await?;
        Ok(NewFile {
            name: label::tidy(name),
            content_type: media_type::of(&start),
            bytes: (self.state.store.write(&arrival.id, ORIGINAL, chunks)).await?,
            is_image: false,
            arrival: Some(Arc::new(arrival)),
        })
    }

    /// An image goes to the store first and is read back in its turn, so that those which wait take
    /// no memory.
    pub(crate) async fn receive_image(
        self,
        name: &str,
        chunks: Chunks<'_>,
    ) -> Result<Result<NewFile, Flaw>> {
        let (start, chunks) = peek(chunks).await?;
        let Some(format) = picture::format_of(&start) else {
            return Ok(Err(Flaw::NoImage));
        };
        let (store, settings) = (&self.state.store, &self.state.settings);
        let arrival = Arrival::announce(self).await?;
        let mut bytes = 0;
        let within_limit = chunks.take_while(|chunk| {
            bytes += chunk.as_ref().map_or(0, |chunk| chunk.len() as u64);
            std::future::ready(bytes <= settings.image_bytes)
        });
        store.write(&arrival.id, ORIGINAL, within_limit).await?;
        if bytes > settings.image_bytes {
            return Ok(Err(Flaw::Bytes(settings.image_bytes)));
        }

        let turn = self.state.lanes.turn(&arrival.id).await;
        let content = store.read_whole(&arrival.id, ORIGINAL).await?;
        let pixels = settings.image_pixels;
        let verdict = turn.run(move || picture::decode(&content, pixels).map(drop));
        Ok(verdict.await.map(|()| NewFile {
            name: label::tidy(name),
            content_type: format.to_mime_type(),
            bytes,
            is_image: true,
            arrival: Some(Arc::new(arrival)),
        }))
    }
}

/// The first bytes, and the stream with those still in it.
async fn peek(chunks: Chunks<'_>) -> Result<(Vec<u8>, Chunks<'_>)> {
    let (mut start, mut taken, mut chunks) = (Vec::new(), Vec::new(), chunks.fuse());
    while start.len() < START_BYTES
        && let Some(chunk) = chunks.try_next().await?
    {
        start.extend(chunk.iter().take(START_BYTES - start.len()));
        taken.push(Ok(chunk));
    }
    Ok((start, stream::iter(taken).chain(chunks).boxed_local()))
}

/// A file's place in the store, which is given up on drop unless an attachment has committed.
pub(crate) struct Arrival {
    app: Application,
    pub(crate) id: String,
    is_kept: AtomicBool,
}

impl Arrival {
    /// The row is committed before any byte is written. So the table knows all that a crash can
    /// leave behind, and a sweep never has to judge what else is in the store.
    async fn announce(files: FileStore<'_>) -> Result<Self> {
        if files.db.in_transaction() {
            return Err(Error::internal(
                "a file must be stored before the transaction that attaches it begins",
            ));
        }
        let id = random_id();
        let sql = "INSERT INTO oriel_files (handle, id, secret, clear_at) VALUES ($1, $1, $2, $3)";
        let insert = files.db.query(sql).bind(&id).bind(random_id());
        (insert.bind(files.after(LONGEST_ARRIVAL)).execute()).await?;
        Ok(Self {
            app: files.app.clone(),
            id,
            is_kept: false.into(),
        })
    }

    pub(crate) fn keep(&self) {
        self.is_kept.store(true, Relaxed);
    }
}

impl Drop for Arrival {
    fn drop(&mut self) {
        if !self.is_kept.load(Relaxed)
            && let Ok(runtime) = tokio::runtime::Handle::try_current()
        {
            let (app, id) = (self.app.clone(), self.id.clone());
            runtime.spawn(async move {
                if let Err(error) = withdraw(&app, &id).await {
                    tracing::warn!("the file {id} is left for a sweep: {error}");
                }
            });
        }
    }
}

/// Only the row can tell whether a commit got through. It stays until a sweep, in case a write that
/// was under way lands after this.
async fn withdraw(app: &Application, id: &str) -> Result {
    let files = FileStore::of(app)?;
    let sql = "UPDATE oriel_files SET state = 'clearing' WHERE id = $1 AND state = 'arriving'";
    if files.db.query(sql).bind(id).execute().await? > 0 {
        files.state.store.erase(id).await?;
    }
    Ok(())
}
