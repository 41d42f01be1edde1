use std::time::Duration;

use oriel_dispatch::{Context, Result};

use crate::{Attach, Attachable, FileStore, StoredFile, serve};

/// Gives actions `c.attach(…)`, and the ways to a private file.
#[expect(
    async_fn_in_trait,
    reason = "a request's futures run on one thread, so need not be `Send`"
)]
pub trait StorageExt: sealed::Sealed {
    /// Turns a form's file into the value for a column, named as `"table.column"`. It joins the
    /// transaction around it.
    fn attach<'a, F: Attachable>(&'a self, column: &'a str, file: F) -> Attach<'a, F>;

    /// The file, with links that work for this long even if it is private.
    async fn signed(&self, file: &StoredFile, lasting: Duration) -> Result<StoredFile>;

    /// Answers as the file's [link](StoredFile::link) would, even if it is private.
    async fn send_stored(&mut self, file: &StoredFile) -> Result;

    /// Answers with a named size of an image, even if it is private.
    async fn send_sized(&mut self, image: &StoredFile, size: &str) -> Result;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for oriel_dispatch::Context {}
}

impl StorageExt for Context {
    fn attach<'a, F: Attachable>(&'a self, column: &'a str, file: F) -> Attach<'a, F> {
        Attach::new(self.app(), column, file)
    }

    async fn signed(&self, file: &StoredFile, lasting: Duration) -> Result<StoredFile> {
        FileStore::of(self.app())?.signed(file, lasting).await
    }

    async fn send_stored(&mut self, file: &StoredFile) -> Result {
        serve::past_a_guard(self, file, None).await
    }

    async fn send_sized(&mut self, image: &StoredFile, size: &str) -> Result {
        serve::past_a_guard(self, image, Some(size)).await
    }
}
