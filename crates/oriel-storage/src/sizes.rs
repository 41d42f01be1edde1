//! Sizes of images, each made when it is first asked for and then kept beside the original.

use futures_util::stream;
use object_store::ObjectMeta;
use oriel_dispatch::{Application, Error, Result};

use crate::FileStore;
use crate::picture::{self, Turn};
use crate::store::ORIGINAL;

/// A size of images, in pixels, to name with [`Storage::size`](crate::Storage::size).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub(crate) width: u16,
    pub(crate) height: u16,
    pub(crate) is_cropped: bool,
}

impl Size {
    /// The whole image, shrunk until it fits. A smaller one keeps its size.
    pub const fn within(width: u16, height: u16) -> Self {
        Self {
            width,
            height,
            is_cropped: false,
        }
    }

    /// Exactly this size, from as much of the image's middle as has that shape.
    pub const fn cropped(width: u16, height: u16) -> Self {
        Self {
            is_cropped: true,
            ..Self::within(width, height)
        }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0
    }
}

/// A size's name in the store says what it is, so that one whose measures change is made afresh.
fn version(size: Option<Size>) -> String {
    size.map_or_else(
        || "full".to_owned(),
        |size| {
            let how = if size.is_cropped { "cropped" } else { "within" };
            format!("{how}-{}x{}", size.width, size.height)
        },
    )
}

/// The name in the store of this size, or of the full one, and what is there.
pub(crate) async fn find_or_make(
    files: FileStore<'_>,
    id: &str,
    size: Option<Size>,
) -> Result<(String, ObjectMeta)> {
    let (store, version) = (&files.state.store, version(size));
    if let Some(found) = store.find(id, &version).await? {
        return Ok((version, found));
    }
    let turn = files.state.lanes.turn(id).await;
    // In a task of its own, so that the work is not lost with a client that leaves.
    let made = tokio::spawn(make(files.app.clone(), id.to_owned(), size, turn));
    Ok((version, made.await??))
}

async fn make(app: Application, id: String, size: Option<Size>, turn: Turn) -> Result<ObjectMeta> {
    let (store, version) = (&FileStore::of(&app)?.state.store, version(size));
    // Another request may have made it while this one waited.
    if let Some(found) = store.find(&id, &version).await? {
        return Ok(found);
    }
    let failed = |why: &dyn std::fmt::Display| {
        Error::internal(format!("cannot make `{version}` of the image {id}: {why}"))
    };
    let original = store.read_whole(&id, ORIGINAL).await?;
    // It passed the limit that held when it came.
    let made = turn.run(move || picture::decode(&original, u64::MAX)?.resize(size).encode());
    let made = made.await.map_err(|flaw| failed(&flaw))?;
    store.write(&id, &version, stream::iter([Ok(made)])).await?;
    let found = store.find(&id, &version).await?;
    found.ok_or_else(|| failed(&"the store did not keep it"))
}
