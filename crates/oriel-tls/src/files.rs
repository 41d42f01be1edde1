//! A certificate in files that another program renews.

use std::convert::Infallible;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use chrono::{TimeDelta, Utc};
use oriel_dispatch::{Error, Result};
use tokio::time::sleep;

use crate::pair::{Pair, Pem};
use crate::resolver::Resolver;

/// Contents are compared, since certbot and Kubernetes renew by changing a link.
const PAUSE: Duration = Duration::from_secs(1);
const LONGEST: u64 = 1 << 20;

#[derive(Debug)]
pub(crate) struct PemFiles {
    certificate: PathBuf,
    key: PathBuf,
}

struct Contents([(String, Vec<u8>); 2]);

impl PemFiles {
    pub(crate) fn new(certificate: PathBuf, key: PathBuf) -> Self {
        Self { certificate, key }
    }

    pub(crate) fn load(&self) -> Result<Pair> {
        self.read()?.pair()
    }

    fn read(&self) -> Result<Contents> {
        let named = |what: &str, path: &Path, setting: &str| {
            let name = format!("the {what} `{}` (`tls.{setting}`)", path.display());
            match read(path) {
                Ok(bytes) => Ok((name, bytes)),
                Err(cause) => Err(Error::internal(format!("cannot read {name}: {cause}"))),
            }
        };
        Ok(Contents([
            named("certificate", &self.certificate, "certificate")?,
            named("key", &self.key, "key")?,
        ]))
    }

    /// Takes up each good pair that the files come to hold.
    pub(crate) async fn follow(&self, resolver: &Resolver) -> Infallible {
        let (mut in_use, mut fault, mut times) = (None, String::new(), 0u64);
        let mut next_warning = Utc::now();
        loop {
            sleep(PAUSE).await;
            match self.take_up(&mut in_use, resolver) {
                Ok(()) => times = 0,
                Err(error) => {
                    let earlier = std::mem::replace(&mut fault, error.to_string());
                    times = if earlier == fault { times + 1 } else { 1 };
                    // The first time, one of the two files may not have been written yet.
                    if times == 2 {
                        tracing::error!("{fault}; the old certificate stays in use");
                    }
                }
            }
            if let Some(pair) = resolver.pair.get()
                && Utc::now() > pair.last_part(6).max(next_warning)
            {
                next_warning = Utc::now() + TimeDelta::days(1);
                let (file, end) = (self.certificate.display(), pair.ends);
                tracing::warn!("the certificate is valid only until {end}: renew `{file}`");
            }
        }
    }

    fn take_up(&self, in_use: &mut Option<Contents>, resolver: &Resolver) -> Result {
        let contents = self.read()?;
        if in_use.as_ref().is_some_and(|known| known.0 == contents.0) {
            return Ok(());
        }
        let pair = contents.pair()?;
        let earlier = resolver.pair.get();
        if earlier.is_none_or(|earlier| earlier.certified.cert != pair.certified.cert) {
            tracing::info!("reloaded the certificate, now valid until {}", pair.ends);
        }
        resolver.pair.set(Some(pair));
        *in_use = Some(contents);
        Ok(())
    }
}

impl Contents {
    fn pair(&self) -> Result<Pair> {
        let [certificate, key] = (self.0.each_ref()).map(|(name, bytes)| Pem { name, bytes });
        Pair::new(certificate, key)
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match File::open(path)?.take(LONGEST).read_to_end(&mut bytes)? as u64 {
        LONGEST => Err(io::Error::other("it is over the limit of 1 MiB")),
        _ => Ok(bytes),
    }
}
