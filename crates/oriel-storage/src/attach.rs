use std::fmt;

use futures_util::future::LocalBoxFuture;
use oriel_dispatch::{Application, Error, Result};

use crate::{FileStore, NewFile, NewImage, StoredFile};

/// A file about to be attached. Await it for the value to put in the column.
#[must_use = "nothing is attached until this is awaited"]
pub struct Attach<'a, F> {
    terms: Terms<'a>,
    file: F,
}

/// A [`NewFile`] or [`NewImage`], which becomes a [`StoredFile`], or an `Option` of one.
pub trait Attachable: Sized + 'static {
    /// What it becomes.
    type Stored;

    #[doc(hidden)]
    fn attach_on(self, terms: Terms<'_>) -> LocalBoxFuture<'_, Result<Self::Stored>>;
}

/// No other crate can name it, and so implement [`Attachable`].
pub struct Terms<'a> {
    app: &'a Application,
    column: &'a str,
    is_private: bool,
}

impl<'a> FileStore<'a> {
    /// As [`StorageExt::attach`](crate::StorageExt::attach).
    pub fn attach<F: Attachable>(self, column: &'a str, file: F) -> Attach<'a, F> {
        Attach::new(self.app, column, file)
    }
}

impl<'a, F> Attach<'a, F> {
    pub(crate) fn new(app: &'a Application, column: &'a str, file: F) -> Self {
        let terms = Terms {
            app,
            column,
            is_private: false,
        };
        Self { terms, file }
    }

    /// Has the file's links answer 404 unless they are [signed](crate::StorageExt::signed).
    pub fn private(mut self) -> Self {
        self.terms.is_private = true;
        self
    }
}

impl<'a, F: Attachable> IntoFuture for Attach<'a, F> {
    type Output = Result<F::Stored>;
    type IntoFuture = LocalBoxFuture<'a, Self::Output>;

    fn into_future(self) -> Self::IntoFuture {
        self.file.attach_on(self.terms)
    }
}

impl<F> fmt::Debug for Attach<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Attach({:?})", self.terms.column)
    }
}

impl Attachable for NewFile {
    type Stored = StoredFile;

    fn attach_on(self, terms: Terms<'_>) -> LocalBoxFuture<'_, Result<StoredFile>> {
        Box::pin(attach(self, terms))
    }
}

impl Attachable for NewImage {
    type Stored = StoredFile;

    fn attach_on(self, terms: Terms<'_>) -> LocalBoxFuture<'_, Result<StoredFile>> {
        self.0.attach_on(terms)
    }
}

impl<F: Attachable> Attachable for Option<F> {
    type Stored = Option<F::Stored>;

    fn attach_on(self, terms: Terms<'_>) -> LocalBoxFuture<'_, Result<Self::Stored>> {
        Box::pin(async move {
            match self {
                Some(file) => file.attach_on(terms).await.map(Some),
                None => Ok(None),
            }
        })
    }
}

async fn attach(new: NewFile, terms: Terms<'_>) -> Result<StoredFile> {
    let files = FileStore::of(terms.app)?;
    let holder = files.holder(terms.column).await?;
    let gone = || Error::internal(format!("the upload for `{holder}` is not in the store"));
    let arrival = new.arrival.ok_or_else(gone)?;
    let file = StoredFile {
        id: arrival.id.clone(),
        bytes: new.bytes,
        content_type: new.content_type.to_owned(),
        name: new.name,
        pass: None,
    };
    // A file that is attached twice stays private if either asked for that.
    let sql = "UPDATE oriel_files SET handle = $2, state = 'attached', holder = $3, is_image = $4, \
               is_private = (is_private OR $5), clear_at = NULL \
               WHERE id = $1 AND state <> 'clearing'";
    let update = files.db.query(sql).bind(file.id()).bind(&file);
    let update = update.bind(&holder).bind(new.is_image);
    if update.bind(terms.is_private).execute().await? == 0 {
        return Err(gone());
    }
    files.db.after_commit(move || arrival.keep());
    Ok(file)
}
