use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use bytes::Bytes;
use futures_util::stream::{self, Stream, StreamExt, TryStreamExt};
use oriel_db::Db;
use oriel_dispatch::{Application, Error, Result};

use crate::holders::Holders;
use crate::picture::Lanes;
use crate::settings::Settings;
use crate::store::{ORIGINAL, Store, unavailable};
use crate::{NewFile, NewImage, Size, StoredFile};

pub(crate) struct State {
    pub(crate) settings: Settings,
    pub(crate) store: Store,
    pub(crate) sizes: BTreeMap<String, Size>,
    pub(crate) lanes: Lanes,
    pub(crate) holders: Mutex<Arc<Holders>>,
}

/// An application's files, for jobs, commands and tests. Actions have
/// [`StorageExt`](crate::StorageExt).
#[derive(Clone, Copy)]
pub struct FileStore<'a> {
    pub(crate) app: &'a Application,
    pub(crate) db: &'a Db,
    pub(crate) state: &'a State,
}

impl<'a> FileStore<'a> {
    /// Fails if the application lacks the [`Storage`](crate::Storage) plugin or a database.
    pub fn of(app: &'a Application) -> Result<Self> {
        let lacks = |what, plugin| {
            Error::internal(format!(
                "the app has no {what}: add `.plugin({plugin}::new())` to it"
            ))
        };
        Ok(Self {
            app,
            state: (app.state()).map_err(|_| lacks("file store", "Storage"))?,
            db: (app.state()).map_err(|_| lacks("database to list its files in", "Database"))?,
        })
    }

    /// Stores a file that comes from no form, ready to [attach](Self::attach). Call it before the
    /// transaction.
    pub async fn add_file(self, name: &str, content: impl Into<Bytes>) -> Result<NewFile> {
        self.receive_file(name, self.whole(content.into())?).await
    }

    /// Like [`add_file`](Self::add_file), for an image. One that a form would refuse is an error.
    pub async fn add_image(self, name: &str, content: impl Into<Bytes>) -> Result<NewImage> {
        let image = self.receive_image(name, self.whole(content.into())?);
        let refused = |why| Error::internal(format!("cannot store the image {name:?}: {why}"));
        image.await?.map(NewImage).map_err(refused)
    }

    /// A file's bytes as they were uploaded, an image's metadata included.
    pub async fn read(
        self,
        file: &StoredFile,
    ) -> Result<impl Stream<Item = Result<Bytes>> + use<>> {
        let chunks = self
            .state
            .store
            .read(file.id(), ORIGINAL, 0..file.bytes())?;
        Ok(chunks.map_err(unavailable))
    }

    fn whole(self, content: Bytes) -> Result<stream::LocalBoxStream<'static, Result<Bytes>>> {
        let limit = self.state.settings.file_bytes;
        if content.len() > limit {
            return Err(Error::internal(format!(
                "the file is over the limit of {limit} bytes (`storage.file_bytes`)"
            )));
        }
        Ok(stream::iter([Ok(content)]).boxed_local())
    }

    /// A time from now, by the application's clock, in milliseconds since 1970.
    pub(crate) fn after(self, wait: Duration) -> i64 {
        let now = self.app.now().duration_since(SystemTime::UNIX_EPOCH);
        let then = now.unwrap_or_default().saturating_add(wait);
        then.as_millis().try_into().unwrap_or(i64::MAX)
    }
}

impl fmt::Debug for FileStore<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FileStore").finish_non_exhaustive()
    }
}
