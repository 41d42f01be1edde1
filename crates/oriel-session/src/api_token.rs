//! Tokens by which programs act for a user.

use std::fmt::Display;
use std::time::{Duration, SystemTime};

use actix_web::http::StatusCode;
use actix_web::http::header::{AUTHORIZATION, HeaderValue, WWW_AUTHENTICATE};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use oriel_db::Db;
use oriel_dispatch::{Application, Context, Error, Result};
use serde::Serialize;

use crate::context::Bearer;
use crate::{caching, clock, random, signed_in};

/// Lets a person, or a scanner of repositories, tell what a token is.
const PREFIX: &str = "oat_";

/// The tokens that an application's users have for its API. Only their hashes are stored.
#[derive(Clone, Copy, Debug)]
pub struct ApiTokens<'a> {
    app: &'a Application,
    db: &'a Db,
}

/// What is known of a token. Its secret is not.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ApiToken {
    /// What [`ApiTokens::revoke`] takes.
    pub id: String,
    /// What its user called it.
    pub name: String,
    /// When it was issued.
    pub created_at: SystemTime,
    /// When it stops working, if ever.
    pub expires_at: Option<SystemTime>,
}

impl<'a> ApiTokens<'a> {
    /// Those of an application with a database.
    pub fn of(app: &'a Application) -> Result<Self> {
        let db = app.state().map_err(|_| {
            Error::internal("API tokens need a database: add `.plugin(Database::new())` to the app")
        })?;
        Ok(Self { app, db })
    }

    /// Makes a token that lasts this long, or for ever. Show it now: it cannot be had again.
    pub async fn issue(
        self,
        user_id: impl Display,
        name: &str,
        lifetime: Option<Duration>,
    ) -> Result<String> {
        let token = format!("{PREFIX}{}", random::text()?);
        let sql = "INSERT INTO oriel_api_tokens (id, secret_hash, user_id, name, created_at, expires_at) \
                   VALUES ($1, $2, $3, $4, $5, $6)";
        let insert = self
            .db
            .query(sql)
            .bind(BASE64.encode(random::bytes::<12>()?));
        let insert = insert
            .bind(random::hash(&token))
            .bind(user_id.to_string())
            .bind(name);
        let expiry = lifetime.map(|lifetime| clock::after(self.app, lifetime));
        insert
            .bind(clock::now(self.app))
            .bind(expiry)
            .execute()
            .await?;
        Ok(token)
    }

    /// A user's tokens that still work, newest first.
    pub async fn list(self, user_id: impl Display) -> Result<Vec<ApiToken>> {
        let sql = "SELECT id, name, created_at, expires_at FROM oriel_api_tokens \
                   WHERE user_id = $1 AND (expires_at IS NULL OR expires_at > $2) ORDER BY created_at DESC";
        let select = self
            .db
            .query(sql)
            .bind(user_id.to_string())
            .bind(clock::now(self.app));
        let rows: Vec<(String, String, u64, Option<u64>)> = select.all().await?;
        let time = |millis| SystemTime::UNIX_EPOCH + Duration::from_millis(millis);
        let token = |(id, name, created_at, expires_at): (_, _, _, Option<_>)| ApiToken {
            id,
            name,
            created_at: time(created_at),
            expires_at: expires_at.map(time),
        };
        Ok(rows.into_iter().map(token).collect())
    }

    /// Ends one of a user's tokens. Another user's gives 404, as one that does not exist.
    pub async fn revoke(self, user_id: impl Display, id: &str) -> Result {
        let delete = self
            .db
            .query("DELETE FROM oriel_api_tokens WHERE user_id = $1 AND id = $2");
        match delete.bind(user_id.to_string()).bind(id).execute().await? {
            0 => Err(Error::not_found()),
            _ => Ok(()),
        }
    }

    /// Ends all of a user's tokens: after a password reset, say, or when the user is deleted.
    pub async fn revoke_all(self, user_id: impl Display) -> Result {
        let delete = self
            .db
            .query("DELETE FROM oriel_api_tokens WHERE user_id = $1");
        delete.bind(user_id.to_string()).execute().await?;
        Ok(())
    }

    async fn user_of(self, token: &str) -> Result<Option<String>> {
        let sql = "SELECT user_id FROM oriel_api_tokens \
                   WHERE secret_hash = $1 AND (expires_at IS NULL OR expires_at > $2)";
        let select = self.db.query(sql).bind(random::hash(token));
        Ok(select.bind(clock::now(self.app)).optional().await?)
    }
}

/// A guard that lets through only requests with `Authorization: Bearer` and a good [API
/// token](ApiTokens), whose user [`user_id`](crate::SessionExt::user_id) then gives. Others get 401.
pub async fn with_token(c: &mut Context) -> Result {
    let refusal = |message, challenge| {
        Error::new(StatusCode::UNAUTHORIZED, message)
            .with_header(WWW_AUTHENTICATE, HeaderValue::from_static(challenge))
    };
    let Some(token) = presented(c) else {
        return Err(refusal(
            "Send an API token, as `Authorization: Bearer TOKEN`.",
            "Bearer",
        ));
    };
    let Some(user) = ApiTokens::of(c.app())?.user_of(token).await? else {
        let message = "The API token is wrong, has expired or was revoked.";
        return Err(refusal(message, "Bearer error=\"invalid_token\""));
    };
    c.locals_mut().insert(Bearer(user));
    c.defer(async |c: &mut Context| caching::keep_private(c));
    Ok(())
}

/// A guard for actions that serve both browsers and programs: [`with_token`] if the request has a
/// token, and else [`signed_in`].
pub async fn signed_in_or_token(c: &mut Context) -> Result {
    match presented(c) {
        Some(_) => with_token(c).await,
        None => signed_in(c).await,
    }
}

fn presented(c: &Context) -> Option<&str> {
    let (scheme, token) = c.header(AUTHORIZATION)?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())
}
