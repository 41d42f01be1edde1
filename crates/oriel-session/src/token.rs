use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use oriel_dispatch::{Application, Context, Error, Result};
use oriel_view::Link;

use crate::clock;
use crate::keys::Keys;
use crate::shared::Shared;

// A token is Base64 of: this byte, the expiry, the subject, the binding's tag if any, and a tag.
const VERSION: u8 = 1;
const TAG_LEN: usize = 16;
/// Where a link has its token. The access log leaves out the query.
const QUERY_KEY: &str = "token";
const PLAIN: &str = "token";
const BOUND: &str = "bound token";
const BINDING: &str = "token binding";

/// Signed tokens of one purpose, as for the link in a mail. Nothing is stored.
///
/// A token holds only letters, digits, `-` and `_`. Whoever has one can read its subject, but
/// cannot change it.
///
/// ```
/// # use std::time::Duration;
/// # use oriel_session::{Sessions, Tokens};
/// # let app = oriel_dispatch::App::new(Default::default());
/// # let app = app.variables([("ORIEL_ENV", "test")]).plugin(Sessions::new()).build()?;
/// const CONFIRM: Tokens = Tokens::new("confirm", Duration::from_hours(48));
///
/// let token = CONFIRM.sign(&app, 7)?;
/// assert_eq!(CONFIRM.verify(&app, &token)?, Some(7));
/// # Ok::<(), oriel_dispatch::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Tokens {
    purpose: &'static str,
    lifetime: Duration,
}

impl Tokens {
    /// Tokens that are good for this purpose alone, and for this long. With `Duration::MAX` they
    /// never expire.
    pub const fn new(purpose: &'static str, lifetime: Duration) -> Self {
        Self { purpose, lifetime }
    }

    /// A token for a subject, such as a user's id.
    pub fn sign(self, app: &Application, subject: impl Display) -> Result<String> {
        self.write(app, PLAIN, subject.to_string().as_bytes())
    }

    /// The subject of a token from [`sign`](Self::sign), or `None` if the token is altered, has
    /// expired or has another purpose.
    pub fn verify<S: FromStr>(self, app: &Application, token: &str) -> Result<Option<S>> {
        let subject = self.read(app, keys(app)?, PLAIN, token);
        Ok(subject.as_deref().and_then(parse))
    }

    /// A token that is good only while `binding` stays the same. Bound to a password's hash, a
    /// reset link works once. The token does not give the binding away.
    pub fn sign_bound(
        self,
        app: &Application,
        subject: impl Display,
        binding: &str,
    ) -> Result<String> {
        let (keys, subject) = (keys(app)?, subject.to_string().into_bytes());
        let tag = keys.sign(BINDING, &[&subject, binding.as_bytes()]);
        self.write(app, BOUND, &[&subject, &tag[..TAG_LEN]].concat())
    }

    /// The record that a token from [`sign_bound`](Self::sign_bound) stands for, if the token is
    /// still good.
    ///
    /// `find` loads the record by the subject, and is called only for a genuine token. `binding`
    /// gives what the record's binding is now.
    pub async fn verify_bound<S: FromStr, R, E: Into<Error>>(
        self,
        app: &Application,
        token: &str,
        find: impl AsyncFnOnce(S) -> Result<Option<R>, E>,
        binding: impl FnOnce(&R) -> String,
    ) -> Result<Option<R>> {
        let keys = keys(app)?;
        let content = self.read(app, keys, BOUND, token).unwrap_or_default();
        let Some((subject, tag)) = content.split_last_chunk::<TAG_LEN>() else {
            return Ok(None);
        };
        let Some(parsed) = parse(subject) else {
            return Ok(None);
        };
        let record = find(parsed).await.map_err(Into::into)?;
        Ok(record
            .filter(|record| keys.verify(BINDING, &[subject, binding(record).as_bytes()], tag)))
    }

    /// An absolute URL to mail: the action's, with a token for the subject in its query.
    pub fn link(
        self,
        app: &Application,
        action: impl Into<Link>,
        subject: impl Display,
    ) -> Result<String> {
        app.url(
            action
                .into()
                .query(QUERY_KEY, self.sign(app, subject)?)
                .absolute(),
        )
    }

    /// The subject of the [`link`](Self::link) that this request follows, if that is still good.
    pub fn followed<S: FromStr>(self, c: &Context) -> Result<Option<S>> {
        self.verify(c.app(), &c.query(QUERY_KEY).unwrap_or_default())
    }

    /// Like [`link`](Self::link), with a token from [`sign_bound`](Self::sign_bound).
    pub fn link_bound(
        self,
        app: &Application,
        action: impl Into<Link>,
        subject: impl Display,
        binding: &str,
    ) -> Result<String> {
        let token = self.sign_bound(app, subject, binding)?;
        app.url(action.into().query(QUERY_KEY, token).absolute())
    }

    /// [`verify_bound`](Self::verify_bound), for the [`link_bound`](Self::link_bound) that this
    /// request follows.
    pub async fn followed_bound<S: FromStr, R, E: Into<Error>>(
        self,
        c: &Context,
        find: impl AsyncFnOnce(S) -> Result<Option<R>, E>,
        binding: impl FnOnce(&R) -> String,
    ) -> Result<Option<R>> {
        let token = c.query(QUERY_KEY).unwrap_or_default();
        self.verify_bound(c.app(), &token, find, binding).await
    }

    fn write(self, app: &Application, kind: &str, content: &[u8]) -> Result<String> {
        let expiry = clock::after(app, self.lifetime).to_be_bytes();
        let signed = [&[VERSION], expiry.as_slice(), content].concat();
        let tag = keys(app)?.sign(kind, &[self.purpose.as_bytes(), &signed]);
        Ok(BASE64.encode([&signed, &tag[..TAG_LEN]].concat()))
    }

    fn read(self, app: &Application, keys: &Keys, kind: &str, token: &str) -> Option<Vec<u8>> {
        let bytes = BASE64.decode(token.trim()).ok()?;
        let (signed, tag) = bytes.split_last_chunk::<TAG_LEN>()?;
        let (&expiry, content) = signed.strip_prefix(&[VERSION])?.split_first_chunk()?;
        let is_genuine = keys.verify(kind, &[self.purpose.as_bytes(), signed], tag);
        (is_genuine && i64::from_be_bytes(expiry) > clock::now(app)).then(|| content.to_vec())
    }
}

fn keys(app: &Application) -> Result<&Keys> {
    Shared::of(app)?.keys(app)
}

fn parse<S: FromStr>(subject: &[u8]) -> Option<S> {
    str::from_utf8(subject).ok()?.parse().ok()
}
