//! A visitor's cookies. There is one host, so only paths and times decide which are sent.

use std::cmp::Reverse;

use cookie::time::OffsetDateTime;
use cookie::{Cookie, SameSite};
use url::Url;

#[derive(Default)]
pub(super) struct Jar(Vec<Kept>);

struct Kept {
    /// `name=value`, as it came.
    pair: String,
    name: String,
    path: String,
    expires: Option<OffsetDateTime>,
}

impl Jar {
    /// Takes a `Set-Cookie` header. As in a browser, a malformed one is ignored.
    pub(super) fn store(&mut self, header: &str, url: &Url) {
        let Some(cookie) = Cookie::parse(header).ok().filter(browsers_keep) else {
            return;
        };
        let folder = url.path().rsplit_once('/').map(|(folder, _)| folder);
        let path = [cookie.path(), folder]
            .into_iter()
            .flatten()
            .find(|path| path.starts_with('/'));
        let by_age = (cookie.max_age()).map(|age| OffsetDateTime::now_utc().saturating_add(age));
        let new = Kept {
            pair: cookie.stripped().to_string(),
            name: cookie.name().to_owned(),
            path: path.unwrap_or("/").to_owned(),
            expires: by_age.or(cookie.expires_datetime()),
        };
        (self.0).retain(|old| (&old.name, &old.path) != (&new.name, &new.path));
        self.0.push(new);
        self.0.sort_by_key(|kept| Reverse(kept.path.len()));
    }

    pub(super) fn set(&mut self, name: &str, value: &str) {
        let pair = Cookie::new(name, value).encoded().to_string();
        let name = pair.split('=').next().unwrap_or_default().to_owned();
        self.0.retain(|old| old.name != name);
        self.0.push(Kept {
            pair,
            name,
            path: "/".into(),
            expires: None,
        });
    }

    pub(super) fn value(&self, name: &str) -> Option<String> {
        let mut cookies = (self.live()).filter_map(|kept| Cookie::parse_encoded(&kept.pair).ok());
        let cookie = cookies.find(|cookie| cookie.name() == name)?;
        Some(cookie.value().to_owned())
    }

    /// The `Cookie` header for a request.
    pub(super) fn header(&self, url: &Url) -> Option<String> {
        let is_in_reach = |kept: &&Kept| {
            let rest = url.path().strip_prefix(&kept.path);
            rest.is_some_and(|rest| {
                kept.path.ends_with('/') || rest.is_empty() || rest.starts_with('/')
            })
        };
        let pairs: Vec<_> = (self.live().filter(is_in_reach).map(|kept| &*kept.pair)).collect();
        (!pairs.is_empty()).then(|| pairs.join("; "))
    }

    fn live(&self) -> impl Iterator<Item = &Kept> {
        let now = OffsetDateTime::now_utc();
        (self.0.iter()).filter(move |kept| kept.expires.is_none_or(|time| time > now))
    }
}

/// RFC 6265bis, section 5.7: the size, and what a name's prefix or `SameSite=None` demands.
fn browsers_keep(cookie: &Cookie<'_>) -> bool {
    let name = cookie.name().to_ascii_lowercase();
    let is_locked = name.starts_with("__host-");
    let needs_secure =
        is_locked || name.starts_with("__secure-") || cookie.same_site() == Some(SameSite::None);
    name.len() + cookie.value().len() <= 4096
        && (!needs_secure || cookie.secure() == Some(true))
        && (!is_locked || cookie.path() == Some("/") && cookie.domain().is_none())
}
