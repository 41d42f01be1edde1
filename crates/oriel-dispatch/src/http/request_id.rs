use std::cell::Cell;
use std::hash::{BuildHasher, RandomState};

use actix_web::http::header::{HeaderMap, HeaderName, HeaderValue};

use super::conditional::hexadecimal;

/// Names a request in the log and in its response.
#[derive(Clone)]
pub(crate) struct RequestId(HeaderValue);

impl RequestId {
    pub(crate) const HEADER: HeaderName = HeaderName::from_static("x-request-id");

    pub(crate) fn fresh() -> Self {
        thread_local! {
            static STATE: (u64, Cell<u64>) = (RandomState::new().hash_one(0), Cell::new(0));
        }
        // Hashed, so that ids do not tell how busy the site is.
        let number = STATE.with(|(seed, count)| {
            xxhash_rust::xxh3::xxh3_64_with_seed(
                &count.replace(count.get() + 1).to_le_bytes(),
                *seed,
            )
        });
        let digits = hexadecimal(number);
        Self(HeaderValue::from_bytes(&digits).expect("hexadecimal digits are a valid header value"))
    }

    /// The id that a proxy gave the request, if it is fit for a log.
    pub(crate) fn given(headers: &HeaderMap) -> Option<Self> {
        let value = headers.get(Self::HEADER)?;
        let is_plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.".contains(byte);
        ((1..=64).contains(&value.len()) && value.as_bytes().iter().all(is_plain))
            .then(|| Self(value.clone()))
    }

    pub(crate) fn as_str(&self) -> &str {
        self.0.to_str().unwrap_or_default()
    }

    pub(crate) fn into_value(self) -> HeaderValue {
        self.0
    }
}
