//! Recent updates of all topics, in the one order that every instance agrees on.

mod memory;
#[cfg(feature = "db")]
mod table;

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use oriel_dispatch::{Application, Result};
use tokio::sync::Notify;

pub(crate) use self::memory::Memory;
#[cfg(feature = "db")]
pub(crate) use self::table::Table;
use crate::shared::Shared;
use crate::versions;

/// An update's number in that order, which is also its id. There are no gaps.
pub(crate) type Place = i64;

const PAGE_LEN: usize = 500;
const PAGE_BYTES: usize = 512 << 10;

/// An update as it is kept.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    pub(crate) place: Place,
    pub(crate) topic: String,
    /// The event's name, if it has one.
    pub event: Option<String>,
    /// The event's data.
    pub data: String,
}

#[derive(Clone, Copy)]
pub(crate) enum Store<'a> {
    Memory(&'a Memory),
    #[cfg(feature = "db")]
    Table(Table<'a>),
}

impl<'a> Store<'a> {
    pub(crate) fn of(app: &'a Application) -> Result<Self> {
        let shared = Shared::of(app)?;
        #[cfg(feature = "db")]
        if let Ok(db) = app.state() {
            return Ok(Self::Table(Table(db)));
        }
        Ok(Self::Memory(&shared.memory))
    }

    /// Adds an update, and rings once others can see it.
    pub(crate) async fn append(self, entry: Entry, bell: &Arc<Notify>) -> Result {
        let bell = Arc::clone(bell);
        let ring = move || bell.notify_one();
        match self {
            Self::Memory(memory) => {
                memory.append(entry);
                ring();
            }
            #[cfg(feature = "db")]
            Self::Table(table) => {
                table.append(entry).await?;
                table.0.after_commit(ring);
            }
        }
        Ok(())
    }

    /// The last place, once all that is committed has one.
    pub(crate) async fn head(self) -> Result<Place> {
        match self {
            Self::Memory(memory) => Ok(memory.head()),
            #[cfg(feature = "db")]
            Self::Table(table) => table.head().await,
        }
    }

    /// The last place whose update is forgotten.
    pub(crate) async fn floor(self) -> Result<Place> {
        match self {
            Self::Memory(memory) => Ok(memory.floor()),
            #[cfg(feature = "db")]
            Self::Table(table) => table.floor().await,
        }
    }

    /// The next few updates, of one topic or of all.
    pub(crate) async fn page(self, after: Place, topic: Option<&str>) -> Result<Vec<Entry>> {
        match self {
            Self::Memory(memory) => Ok(memory.page(after, topic)),
            #[cfg(feature = "db")]
            Self::Table(table) => table.page(after, topic).await,
        }
    }

    pub(crate) async fn forget_older_than(self, age: Duration) -> Result {
        let cutoff = now() - age.as_millis() as i64;
        match self {
            Self::Memory(memory) => memory.forget_before(cutoff),
            #[cfg(feature = "db")]
            Self::Table(table) => table.forget_before(cutoff).await?,
        }
        Ok(())
    }
}

/// All of a topic's updates that are still kept, in the default language, for the test kit.
pub async fn kept(app: &Application, topic: &str) -> Result<Vec<Entry>> {
    let (store, mut all) = (Store::of(app)?, Vec::<Entry>::new());
    store.head().await?;
    loop {
        let after = all.last().map_or(0, |entry| entry.place);
        match store.page(after, Some(topic)).await? {
            page if page.is_empty() => return Ok(all),
            page => all.extend(page.into_iter().map(|entry| {
                Entry {
                    data: (versions::unpack(&entry.data).first())
                        .map_or_else(String::new, |(_, data)| data.to_string()),
                    ..entry
                }
            })),
        }
    }
}

/// Whether an update of each next size still goes on a page. The first always does.
fn page_has_room() -> impl FnMut(usize) -> bool {
    let mut bytes = 0;
    move |size| {
        let has_room = bytes < PAGE_BYTES;
        bytes += size;
        has_room
    }
}

/// Milliseconds since 1970.
fn now() -> i64 {
    let elapsed = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    elapsed.as_millis() as i64
}
