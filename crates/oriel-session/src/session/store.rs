//! Where a session is kept: in a row that its cookie names, or in the cookie itself.

use std::time::Duration;

use oriel_dispatch::{Application, Context, Cookie, Error, Result};

use super::{Change, Record, Session, Stored};
use crate::clock;
use crate::shared::Shared;
#[cfg(feature = "db")]
use crate::tables::Tables;

const PURPOSE: &str = "session cookie";

pub(super) async fn load(c: &Context) -> Result<Option<(Record, Stored)>> {
    let app = c.app();
    let Some(cookie) = c.cookie(&Shared::of(app)?.cookies(app).session) else {
        return Ok(None);
    };
    let found = read(app, &cookie).await?;
    Ok(found.map(|(record, expiry)| (record, Stored { cookie, expiry })))
}

async fn read(app: &Application, cookie: &str) -> Result<Option<(Record, i64)>> {
    #[cfg(feature = "db")]
    if let Some(tables) = Tables::of(app) {
        return rows::read(tables, cookie).await;
    }
    Ok(Shared::of(app)?
        .keys(app)?
        .open(PURPOSE, cookie, clock::now(app)))
}

pub(super) async fn save(c: &mut Context, session: &mut Session) -> Result {
    if session.change == Change::None {
        return Ok(());
    }
    let app = c.app().clone();
    let shared = Shared::of(&app)?;
    let name = &shared.cookies(&app).session;
    let is_empty = session.record.user.is_none() && session.record.values.is_empty();

    if (is_empty || session.change == Change::User) && session.stored.is_some() {
        #[cfg(feature = "db")]
        if let Some(tables) = Tables::of(&app) {
            rows::delete(tables, session).await?;
        }
        session.stored = None;
        c.set_cookie(&Cookie::removal(name))?;
    }
    if is_empty {
        return Ok(());
    }

    let expiry = match &session.stored {
        Some(stored) => stored.expiry,
        None => clock::after(&app, shared.settings.lifetime()),
    };
    if let Some(cookie) = write(&app, session, expiry).await? {
        let age = Duration::from_secs(clock::seconds_until(&app, expiry));
        (c.set_cookie(&Cookie::new(name, &cookie).max_age(age))).map_err(|cause| {
            Error::internal(format!(
                "cannot save the session: {cause}; keep less in it, or give the app a database"
            ))
        })?;
        session.stored = Some(Stored { cookie, expiry });
    }
    Ok(())
}

/// Returns the cookie's value, if that changes.
async fn write(app: &Application, session: &Session, expiry: i64) -> Result<Option<String>> {
    #[cfg(feature = "db")]
    if let Some(tables) = Tables::of(app) {
        return rows::write(tables, session, expiry).await;
    }
    let keys = Shared::of(app)?.keys(app)?;
    keys.seal(PURPOSE, &session.record, expiry).map(Some)
}

/// Ends every stored session of a user, or all but one.
#[cfg_attr(
    not(feature = "db"),
    expect(unused_variables, reason = "it can only fail")
)]
pub(crate) async fn end_all(app: &Application, user: &str, except: Option<&Session>) -> Result {
    #[cfg(feature = "db")]
    if let Some(tables) = Tables::of(app) {
        let except = except.and_then(rows::id_hash);
        return tables.delete_sessions_of(user, except.as_deref()).await;
    }
    Err(Error::internal(
        "cannot end sessions in other browsers, since they are kept in cookies: give the app a database",
    ))
}

#[cfg(feature = "db")]
mod rows {
    use super::{Record, Result, Session, Tables};
    use crate::random::{self, hash};

    /// Starts a cookie that holds an id.
    const ID: &str = "i1.";

    pub(super) fn id_hash(session: &Session) -> Option<String> {
        session.stored.as_ref().map(|stored| hash(&stored.cookie))
    }

    pub(super) async fn read(tables: Tables<'_>, cookie: &str) -> Result<Option<(Record, i64)>> {
        if !cookie.starts_with(ID) {
            return Ok(None);
        }
        tables.session(&hash(cookie)).await
    }

    pub(super) async fn write(
        tables: Tables<'_>,
        session: &Session,
        expiry: i64,
    ) -> Result<Option<String>> {
        if let Some(id_hash) = id_hash(session) {
            tables.update_session(&id_hash, &session.record).await?;
            return Ok(None);
        }
        let cookie = format!("{ID}{}", random::text()?);
        (tables.insert_session(&hash(&cookie), &session.record, expiry)).await?;
        Ok(Some(cookie))
    }

    pub(super) async fn delete(tables: Tables<'_>, session: &Session) -> Result {
        match id_hash(session) {
            Some(id_hash) => tables.delete_session(&id_hash).await,
            None => Ok(()),
        }
    }
}
