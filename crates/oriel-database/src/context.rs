use oriel_db::Db;
use oriel_dispatch::{Application, Context, Result};

/// Gives actions `c.db()` and `c.transaction(…)`.
#[expect(
    async_fn_in_trait,
    reason = "a request's futures run on one thread, so need not be `Send`"
)]
pub trait DbExt: sealed::Sealed {
    /// The application's database.
    ///
    /// # Panics
    ///
    /// If the application lacks the [`Database`](crate::Database) plugin.
    fn db(&self) -> &Db;

    /// [`Db::transaction`], for a body that fails with an action's [`Error`](oriel_dispatch::Error).
    async fn transaction<T>(&self, body: impl AsyncFnOnce(&Db) -> Result<T>) -> Result<T> {
        self.db().transaction(body).await
    }
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for oriel_dispatch::Application {}
    impl Sealed for oriel_dispatch::Context {}
}

impl DbExt for Application {
    #[track_caller]
    fn db(&self) -> &Db {
        self.state()
            .expect("`db()` needs `.plugin(Database::new())` on the app")
    }
}

impl DbExt for Context {
    #[track_caller]
    fn db(&self) -> &Db {
        self.app().db()
    }
}
