//! `s3://BUCKET/PREFIX`

use std::sync::Arc;
use std::time::Duration;

use futures_util::future::BoxFuture;
use futures_util::{StreamExt, TryStreamExt};
use object_store::aws::AmazonS3Builder;
use object_store::client::{HttpClient, HttpConnector};
use object_store::path::Path;
use object_store::prefix::PrefixStore;
use object_store::{ClientOptions, ObjectStore, RetryConfig};
use oriel_dispatch::{Error, Result};
use tokio_rustls::rustls::crypto::ring;
use tokio_rustls::rustls::{ClientConfig, RootCertStore};

use super::{Backend, Objects, unavailable};
use crate::settings::{Settings, given};

pub(super) struct Bucket(Objects);

impl Bucket {
    /// From what follows `s3:`. The endpoint and the keys must be given, since `object_store` would
    /// otherwise assume Amazon's, and ask the machine's metadata service.
    pub(super) fn at(place: &str, settings: &Settings) -> Result<Self> {
        let place = place.strip_prefix("//").unwrap_or_default();
        let (bucket, prefix) = place.split_once('/').unwrap_or((place, ""));
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._".contains(c);
        if bucket.is_empty() || !bucket.chars().all(is_plain) {
            return Err(Error::internal("STORAGE_URL must be `s3://BUCKET/PREFIX`"));
        }
        let [endpoint, key, secret] = [
            (&settings.endpoint, "AWS_ENDPOINT_URL"),
            (&settings.access_key_id, "AWS_ACCESS_KEY_ID"),
            (&settings.secret_access_key, "AWS_SECRET_ACCESS_KEY"),
        ]
        .map(|(setting, variable)| {
            let value = given(setting).filter(|text| text.chars().all(|c| c.is_ascii_graphic()));
            value.ok_or_else(|| {
                Error::internal(format!(
                    "STORAGE_URL names a bucket, so {variable} must be set, in ASCII with no spaces"
                ))
            })
        });
        let endpoint = reqwest::Url::parse(endpoint?).ok();
        let endpoint = endpoint.filter(|url| matches!(url.scheme(), "http" | "https"));
        let endpoint = endpoint.ok_or_else(|| {
            Error::internal("AWS_ENDPOINT_URL must look like `https://s3.eu-west-1.amazonaws.com`")
        })?;

        let mut builder = AmazonS3Builder::new()
            .with_bucket_name(bucket)
            .with_endpoint(endpoint)
            .with_region(given(&settings.region).unwrap_or("us-east-1"))
            .with_access_key_id(key?)
            .with_secret_access_key(secret?)
            .with_http_connector(Direct::new()?)
            // Not every store has the request that deletes several objects.
            .with_disable_bulk_delete(true)
            .with_retry(RetryConfig {
                max_retries: 3,
                ..RetryConfig::default()
            });
        if let Some(token) = given(&settings.session_token) {
            builder = builder.with_token(token);
        }
        Ok(Self(Arc::new(PrefixStore::new(builder.build()?, prefix))))
    }
}

impl Backend for Bucket {
    fn objects(&self) -> Result<Objects> {
        Ok(Arc::clone(&self.0))
    }

    /// The least that S3 takes.
    fn part_bytes(&self) -> usize {
        5 << 20
    }

    /// The answer is streamed, so its length costs no memory.
    fn read_bytes(&self) -> u64 {
        1 << 30
    }

    fn erase(&self, folder: Path) -> BoxFuture<'_, Result> {
        let paths = self.0.list(Some(&folder)).map_ok(|found| found.location);
        let deleted = self.0.delete_stream(paths.boxed());
        Box::pin(async move {
            let deleted: Result<Vec<_>, _> = deleted.try_collect().await;
            deleted.map(drop).map_err(unavailable)
        })
    }

    /// A bucket's own policy and lifecycle rules see to both.
    fn seclude(&self, _: &str) -> Result {
        Ok(())
    }
}

/// A client that speaks to the endpoint alone, with no proxy or redirect, and that puts no limit on
/// how long a whole download takes.
#[derive(Debug)]
struct Direct(reqwest::Client);

impl Direct {
    fn new() -> Result<Self> {
        let roots = RootCertStore::from_iter(webpki_roots::TLS_SERVER_ROOTS.iter().cloned());
        #[allow(
            deprecated,
            reason = "the provider with post-quantum keys needs a large C build"
        )]
        let provider = Arc::new(ring::default_provider());
        let tls = ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()?
            .with_root_certificates(roots)
            .with_no_client_auth();
        let client = reqwest::Client::builder()
            .tls_backend_preconfigured(tls)
            .no_proxy()
            .redirect(reqwest::redirect::Policy::none())
            .http1_only()
            .connect_timeout(Duration::from_secs(5))
            .read_timeout(Duration::from_mins(2));
        Ok(Self(client.build()?))
    }
}

impl HttpConnector for Direct {
    fn connect(&self, _: &ClientOptions) -> object_store::Result<HttpClient> {
        Ok(HttpClient::new(self.0.clone()))
    }
}
