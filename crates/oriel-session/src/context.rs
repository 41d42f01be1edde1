use std::any::type_name;
use std::fmt::Display;
use std::str::FromStr;

use oriel_dispatch::{Context, Error, Result};
use oriel_view::Text;

use crate::session::store;
use crate::{Session, flash};

/// In a request's locals, the user whose API token a guard has accepted.
#[cfg_attr(
    not(feature = "db"),
    allow(dead_code, reason = "tokens need a database")
)]
pub(crate) struct Bearer(pub(crate) String);

mod sealed {
    pub trait Sealed {}
    impl Sealed for oriel_dispatch::Context {}
}

/// The session and the flash, as methods of [`Context`].
///
/// A response that has used either is marked `private`, so that no shared cache keeps it.
#[expect(
    async_fn_in_trait,
    reason = "the futures run on one thread, so need not be `Send`"
)]
pub trait SessionExt: sealed::Sealed {
    /// The visitor's session, loaded at the first call. Reading it sets no cookie.
    async fn session(&mut self) -> Result<&mut Session>;

    /// Records who the visitor is. The session gets a new id and a new lifetime, and keeps its
    /// values unless they were another user's.
    async fn sign_in(&mut self, user_id: impl Display) -> Result;

    /// The id given to [`sign_in`](Self::sign_in), or `None` if nobody is signed in. An id that is
    /// not a `T` is an error. Behind a guard that has accepted an API token, it is that token's user.
    async fn user_id<T: FromStr>(&mut self) -> Result<Option<T>>;

    /// Ends this session, and forgets its values.
    async fn sign_out(&mut self) -> Result;

    /// Ends all of a user's sessions, this one too if it is theirs: after a password reset, say.
    ///
    /// It fails in an application without a database, whose sessions are out of its reach.
    async fn end_sessions(&mut self, user_id: impl Display) -> Result;

    /// Ends the signed-in user's sessions in all other browsers. Like
    /// [`end_sessions`](Self::end_sessions), it needs a database.
    async fn end_other_sessions(&mut self) -> Result;

    /// Leaves a status message for the next whole HTML page, which may be this request's.
    fn flash(&mut self, message: impl Into<Text>) -> Result;

    /// Leaves an error message, as [`flash`](Self::flash) does.
    fn flash_error(&mut self, message: impl Into<Text>) -> Result;
}

impl SessionExt for Context {
    async fn session(&mut self) -> Result<&mut Session> {
        Session::of(self).await
    }

    async fn sign_in(&mut self, user_id: impl Display) -> Result {
        self.session().await?.sign_in(user_id.to_string());
        Ok(())
    }

    async fn user_id<T: FromStr>(&mut self) -> Result<Option<T>> {
        let id = match self.locals().get::<Bearer>() {
            Some(Bearer(user)) => user.parse().map(Some),
            None => self.session().await?.user().map(str::parse).transpose(),
        };
        id.map_err(|_| {
            let wanted = type_name::<T>();
            Error::internal(format!("the id given to `sign_in` is not a `{wanted}`"))
        })
    }

    async fn sign_out(&mut self) -> Result {
        self.session().await?.sign_out();
        Ok(())
    }

    async fn end_sessions(&mut self, user_id: impl Display) -> Result {
        let user = user_id.to_string();
        store::end_all(self.app(), &user, None).await?;
        let session = self.session().await?;
        if session.user() == Some(&user) {
            session.sign_out();
        }
        Ok(())
    }

    async fn end_other_sessions(&mut self) -> Result {
        let app = self.app().clone();
        let session = &*self.session().await?;
        match session.user() {
            Some(user) => store::end_all(&app, user, Some(session)).await,
            None => Ok(()),
        }
    }

    fn flash(&mut self, message: impl Into<Text>) -> Result {
        flash::leave(self, |flash| &mut flash.status, self.text(message.into()))
    }

    fn flash_error(&mut self, message: impl Into<Text>) -> Result {
        flash::leave(self, |flash| &mut flash.error, self.text(message.into()))
    }
}
