//! A certificate from an authority that speaks ACME (RFC 8555), renewed in time.

mod order;
mod store;

use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::time::Duration;

use chrono::{DateTime, Utc};
use instant_acme::LetsEncrypt;
use oriel_dispatch::{Error, Result};
use rustls::pki_types::ServerName;
use tokio::time::{sleep, timeout};
use url::Url;

use self::store::Store;
use crate::pair::{Pair, Pem};
use crate::resolver::Resolver;

/// The waits after failures grow fivefold. Let's Encrypt allows five failures an hour.
const FIRST_WAIT: Duration = Duration::from_secs(5);
const GROWTH: u32 = 5;
const LONGEST_WAIT: Duration = Duration::from_hours(6);
/// The client sets no limit of its own on a request.
const LONGEST_ORDER: Duration = Duration::from_mins(3);

#[derive(Debug)]
pub(crate) struct Acme {
    directory: Url,
    email: Option<String>,
    /// What the authority's own HTTPS is checked against, if not the system's roots.
    root: Option<PathBuf>,
    store: Store,
}

impl Acme {
    pub(crate) fn new(
        authority: &str,
        email: Option<&str>,
        root: Option<PathBuf>,
        data_folder: &Path,
    ) -> Result<Self> {
        let directory = Url::parse(match &*authority.to_ascii_lowercase() {
            "letsencrypt" => LetsEncrypt::Production.url(),
            "letsencrypt-staging" => LetsEncrypt::Staging.url(),
            _ => authority,
        });
        let directory = (directory.ok().filter(|url| url.scheme() == "https")).ok_or_else(|| {
            Error::internal(format!(
                "`tls.acme` must be `letsencrypt`, `letsencrypt-staging` or the https:// URL of \
                 an authority's directory, not `{authority}`"
            ))
        })?;
        Ok(Self {
            store: Store::new(data_folder, &directory),
            email: email.map(str::to_owned),
            directory,
            root,
        })
    }

    /// The certificate from an earlier run, if it is still good.
    pub(crate) fn kept(&self, host: &ServerName<'_>) -> Result<Option<Pair>> {
        if let Some(root) = self.root.as_ref().filter(|root| !root.is_file()) {
            let root = root.display();
            return Err(Error::internal(format!(
                "there is no file `{root}` (`tls.acme_root`)"
            )));
        }
        self.store.prepare()?;
        let path = self.store.certificate(host);
        let Some(bytes) = Store::read(&path)? else {
            return Ok(None);
        };
        let pair = pair(&format!("`{}`", path.display()), &bytes);
        Ok((pair.inspect_err(|error| tracing::warn!("{error}; a new one is ordered"))).ok())
    }

    /// Gets a certificate whenever there is none, or two thirds of its life have passed.
    pub(crate) async fn renew(&self, host: &ServerName<'_>, resolver: &Resolver) -> Infallible {
        let (name, authority) = (host.to_str(), &self.directory);
        let mut due = resolver.pair.get().map(|pair| pair.last_part(3));
        let mut wait = FIRST_WAIT;
        loop {
            sleep_until(due.unwrap_or_default()).await;
            tracing::info!("ordering a certificate for {name} from {authority}");
            let ordered = timeout(LONGEST_ORDER, self.obtain(host, resolver)).await;
            resolver.challenge.set(None);
            let late = |_| Err(Error::internal("the authority did not answer in time"));
            let now = Utc::now();
            due = Some(match ordered.unwrap_or_else(late) {
                Ok(pair) => {
                    tracing::info!("got a certificate for {name}, valid until {}", pair.ends);
                    // A short one that is dated back would be due again at once.
                    let due = pair.last_part(3).max(now + (pair.ends - now) / 2);
                    resolver.pair.set(Some(pair));
                    wait = FIRST_WAIT;
                    due
                }
                Err(error) => {
                    let left = resolver.pair.get().map(|pair| (pair.ends - now).to_std());
                    let pause = pause(wait, left.and_then(|left| left.ok()));
                    let seconds = pause.as_secs();
                    tracing::error!(
                        "cannot get a certificate for {name}: {error}; trying again in {seconds} s"
                    );
                    wait = LONGEST_WAIT.min(wait * GROWTH);
                    now + pause
                }
            });
        }
    }

    async fn obtain(&self, host: &ServerName<'_>, resolver: &Resolver) -> Result<Pair> {
        let text = self.order(host, resolver).await?;
        let pair = pair("the authority's certificate", text.as_bytes())?;
        // The site is better off with it, even if a restart must ask again.
        if let Err(error) = Store::write(&self.store.certificate(host), text.as_bytes()) {
            tracing::error!("{error}");
        }
        Ok(pair)
    }
}

/// The key and the chain are one file, so that they change together.
fn pair(name: &str, bytes: &[u8]) -> Result<Pair> {
    let both = Pem { name, bytes };
    Pair::new(both, both)
}

/// The wait, cut short so that another attempt comes before the certificate in use expires.
fn pause(wait: Duration, left: Option<Duration>) -> Duration {
    left.map_or(wait, |left| wait.min(FIRST_WAIT.max(left / 2)))
}

/// By the calendar. A timer stands still while the machine is suspended.
async fn sleep_until(time: DateTime<Utc>) {
    while let Ok(left) = (time - Utc::now()).to_std() {
        sleep(left.min(Duration::from_mins(10))).await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_hour_has_no_more_than_five_attempts() {
        let until_sixth: Duration = (0..5).map(|n| FIRST_WAIT * GROWTH.pow(n)).sum();
        assert!(until_sixth > Duration::from_hours(1));
    }

    #[test]
    fn a_long_wait_does_not_outlast_the_certificate() {
        let hours = Duration::from_hours;
        assert_eq!(pause(LONGEST_WAIT, None), LONGEST_WAIT);
        assert_eq!(pause(LONGEST_WAIT, Some(hours(700))), LONGEST_WAIT);
        assert_eq!(pause(LONGEST_WAIT, Some(hours(2))), hours(1));
        assert_eq!(pause(LONGEST_WAIT, Some(Duration::ZERO)), FIRST_WAIT);
    }
}
