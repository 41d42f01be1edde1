use std::fmt::Display;

use oriel_dispatch::{Application, Context, Result};

use self::sealed::{Origin, Sealed};
use crate::shared::Shared;
use crate::store::Store;
use crate::{Update, stream};

/// Publishing, from a request's [`Context`] or from an [`Application`], as in a job or a command.
#[expect(
    async_fn_in_trait,
    reason = "a `Context` is not `Send`, and an `Application`'s futures are"
)]
pub trait PublishExt: Origin {
    /// Sends an update to every client of a topic.
    ///
    /// With a database it is part of the transaction around this call, if there is one, and reaches
    /// all instances. Without, it goes at once, to this process's clients.
    async fn publish(&self, topic: impl Display, update: Update) -> Result {
        let app = self.publisher();
        let entry = update.into_entry(app, &topic.to_string())?;
        Store::of(app)?.append(entry, &Shared::of(app)?.bell).await
    }

    /// Like [`publish`](Self::publish), in this transaction of the application's database, from
    /// whichever task.
    #[cfg(feature = "db")]
    async fn publish_in(
        &self,
        transaction: &oriel_db::Db,
        topic: impl Display,
        update: Update,
    ) -> Result {
        let app = self.publisher();
        // Nothing would read another database's table.
        app.state::<oriel_db::Db>()?;
        let entry = update.into_entry(app, &topic.to_string())?;
        let store = Store::Table(crate::store::Table(transaction));
        store.append(entry, &Shared::of(app)?.bell).await
    }
}

impl PublishExt for Context {}

impl PublishExt for Application {}

/// Streams of updates, as methods of [`Context`].
#[expect(
    async_fn_in_trait,
    reason = "a request's futures run on one thread, so need not be `Send`"
)]
pub trait LiveExt: Sealed {
    /// Answers with a topic's updates as server-sent events, for as long as the client stays.
    ///
    /// They start after the header `Last-Event-ID`, else after `last_event_id` in the query, else now.
    async fn send_updates(&mut self, topic: impl Display) -> Result;

    /// The id of the latest update, of any topic. A page that reads it before its data, and gives
    /// it to its stream as `last_event_id`, misses nothing between the two requests.
    async fn last_event_id(&self) -> Result<String>;
}

impl LiveExt for Context {
    async fn send_updates(&mut self, topic: impl Display) -> Result {
        stream::answer(self, &topic.to_string()).await
    }

    async fn last_event_id(&self) -> Result<String> {
        Ok(Store::of(self.app())?.head().await?.to_string())
    }
}

mod sealed {
    use super::{Application, Context};

    pub trait Sealed {}

    impl Sealed for Context {}

    pub trait Origin {
        #[doc(hidden)]
        fn publisher(&self) -> &Application;
    }

    impl Origin for Context {
        fn publisher(&self) -> &Application {
            self.app()
        }
    }

    impl Origin for Application {
        fn publisher(&self) -> &Application {
            self
        }
    }
}
