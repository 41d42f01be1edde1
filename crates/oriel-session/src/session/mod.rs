//! One visitor's session, for the length of a request.

pub(crate) mod store;

use std::any::type_name;
use std::fmt;

use oriel_dispatch::{Context, Error, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::caching;

/// Values that last from one of a visitor's requests to the next. Get it with
/// [`session`](crate::SessionExt::session).
///
/// Changes are saved after the action and its `end` hook, even if they fail.
pub struct Session {
    record: Record,
    /// `None` until it is stored.
    stored: Option<Stored>,
    change: Change,
    /// Whether [`finish`] is still to run.
    will_finish: bool,
}

/// What a store keeps.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) user: Option<String>,
    pub(crate) values: Map<String, Value>,
}

struct Stored {
    #[cfg_attr(not(feature = "db"), expect(dead_code, reason = "only rows have ids"))]
    cookie: String,
    expiry: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    None,
    Values,
    /// It needs a new id and a new lifetime.
    User,
}

impl Session {
    /// The value under `key`. One that is not a `T`, as an earlier version of the application may
    /// have left, is logged and counts as missing.
    pub fn get<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        let value = T::deserialize(self.record.values.get(key)?).ok();
        if value.is_none() {
            tracing::warn!("`{key}` in the session is not a `{}`", type_name::<T>());
        }
        value
    }

    /// Keeps a value under `key`. It fails if the value cannot be written as JSON.
    pub fn set(&mut self, key: &str, value: impl Serialize) -> Result {
        let value = serde_json::to_value(value).map_err(|cause| {
            Error::internal(format!("cannot keep `{key}` in the session: {cause}"))
        })?;
        if self.record.values.get(key) != Some(&value) {
            self.record.values.insert(key.to_owned(), value);
            self.change = self.change.max(Change::Values);
        }
        Ok(())
    }

    /// Forgets the value under `key`.
    pub fn remove(&mut self, key: &str) {
        if self.record.values.remove(key).is_some() {
            self.change = self.change.max(Change::Values);
        }
    }

    pub(crate) fn user(&self) -> Option<&str> {
        self.record.user.as_deref()
    }

    pub(crate) fn sign_in(&mut self, user: String) {
        if self.user().is_some_and(|earlier| earlier != user) {
            self.record.values.clear();
        }
        self.record.user = Some(user);
        self.change = Change::User;
    }

    pub(crate) fn sign_out(&mut self) {
        self.record = Record::default();
        self.change = Change::User;
    }

    /// The request's session, loaded at the first call.
    pub(crate) async fn of(c: &mut Context) -> Result<&mut Self> {
        if !c.locals().contains::<Self>() {
            let (record, stored) = store::load(c).await?.unzip();
            c.locals_mut().insert(Self {
                record: record.unwrap_or_default(),
                stored,
                change: Change::None,
                will_finish: false,
            });
        }
        if !std::mem::replace(&mut Self::loaded(c).will_finish, true) {
            c.defer(finish);
        }
        Ok(Self::loaded(c))
    }

    fn loaded(c: &mut Context) -> &mut Self {
        let session = c.locals_mut().get_mut();
        session.expect("the session was put in the locals just before")
    }
}

async fn finish(c: &mut Context) -> Result {
    let Some(mut session) = c.locals_mut().remove::<Session>() else {
        return Ok(());
    };
    let saved = store::save(c, &mut session).await;
    // A hook that runs after this one may still use it.
    (session.change, session.will_finish) = (Change::None, false);
    c.locals_mut().insert(session);
    saved.and(caching::keep_private(c))
}

// Values may be secrets, so only keys are shown.
impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session")
            .field("user", &self.record.user)
            .field("keys", &self.record.values.keys().collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}
