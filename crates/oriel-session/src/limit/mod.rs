//! Rate limits.

mod counters;

use std::fmt::Display;
use std::net::{IpAddr, Ipv6Addr};
use std::time::Duration;

use actix_web::http::StatusCode;
use actix_web::http::header::RETRY_AFTER;
#[cfg(feature = "db")]
use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use oriel_dispatch::{Application, Context, Error, Handler, Result};
use oriel_view::t;

pub(crate) use self::counters::{Counters, Window};
use crate::clock;
use crate::keys::Signature;
use crate::shared::Shared;
#[cfg(feature = "db")]
use crate::tables::Tables;

/// So many tries in a period, which starts at the first. Further ones get 429 with `Retry-After`.
///
/// Tries are counted in the database if the application has one, so that its instances agree.
/// `max` and `period_seconds` under `[session.rate_limits.NAME]` override the code.
///
/// ```
/// # use std::time::Duration;
/// # use oriel_dispatch::{Context, Result, post};
/// # use oriel_session::RateLimit;
/// # async fn subscribe(_: &mut Context) -> Result { Ok(()) }
/// const SUBSCRIBE: RateLimit = RateLimit::new("subscribe", 5, Duration::from_mins(1));
///
/// let action = post("subscribe", subscribe).guard(SUBSCRIBE.per_ip());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct RateLimit {
    name: &'static str,
    max: u32,
    period: Duration,
}

impl RateLimit {
    /// At most `max` tries in a `period`. Limits of the same name share their counts.
    pub const fn new(name: &'static str, max: u32, period: Duration) -> Self {
        Self { name, max, period }
    }

    /// A guard that counts by the visitor's IP address, or for IPv6 by its /64 network.
    pub fn per_ip(self) -> impl Handler<()> {
        async move |c: &mut Context| {
            let network = c.client_ip().map(|address| network(address).to_string());
            let key = self.hash(c.app(), "address", &network.unwrap_or_default())?;
            self.count(c.app(), key).await
        }
    }

    /// Counts a try for `key`, such as a mail address, and fails if it is one too many. Letter case
    /// and surrounding spaces make no difference.
    pub async fn check(self, app: &Application, key: impl Display) -> Result {
        self.count(app, self.hash(app, "key", &key.to_string())?)
            .await
    }

    /// Forgets the tries that [`check`](Self::check) counted for `key`, as after a right password.
    pub async fn reset(self, app: &Application, key: impl Display) -> Result {
        let key = self.hash(app, "key", &key.to_string())?;
        #[cfg(feature = "db")]
        if let Some(tables) = Tables::of(app) {
            return tables.forget_hits(&BASE64.encode(key)).await;
        }
        Shared::of(app)?.counters.forget(&key);
        Ok(())
    }

    fn hash(self, app: &Application, kind: &str, key: &str) -> Result<Signature> {
        let key = key.trim().to_lowercase();
        let parts = [self.name, kind, &key].map(str::as_bytes);
        Ok(Shared::of(app)?.keys(app)?.sign("rate limit", &parts))
    }

    async fn count(self, app: &Application, key: Signature) -> Result {
        let shared = Shared::of(app)?;
        let configured = shared.settings.rate_limits.get(self.name).copied();
        let configured = configured.unwrap_or_default();
        let max = configured.max.unwrap_or(self.max);
        let period = (configured.period_seconds).map_or(self.period, |seconds| {
            Duration::from_secs(seconds.get().into())
        });
        let expiry = clock::after(app, period);

        #[cfg(feature = "db")]
        if let Some(tables) = Tables::of(app) {
            return admit(
                app,
                tables.hit(&BASE64.encode(key), max, expiry).await?,
                max,
            );
        }
        admit(app, shared.counters.hit(key, clock::now(app), expiry), max)
    }
}

fn admit(app: &Application, window: Window, max: u32) -> Result {
    if window.hits <= max.into() {
        return Ok(());
    }
    let seconds = clock::seconds_until(app, window.expiry);
    let (id, count, unit) = match seconds {
        ..120 => ("oriel-wait-seconds", seconds, "seconds"),
        120..7200 => ("oriel-wait-minutes", seconds.div_ceil(60), "minutes"),
        _ => ("oriel-wait-hours", seconds.div_ceil(3600), "hours"),
    };
    let wait = match seconds {
        1 => "a second".to_owned(),
        _ => format!("{count} {unit}"),
    };
    let english = format!("There have been too many tries. Try again in {wait}.");
    let message = t(id).with("count", count).or(english);
    Err(Error::worded(StatusCode::TOO_MANY_REQUESTS, message).with_header(RETRY_AFTER, seconds))
}

/// One IPv6 subscriber can send from any address in a /64.
fn network(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() & (u128::MAX << 64)).into(),
        v4 => v4,
    }
}
