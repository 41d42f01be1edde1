//! Random secrets.

use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use oriel_dispatch::{Error, Result};

/// 256 random bits, safe in a URL or a cookie.
pub(crate) fn text() -> Result<String> {
    Ok(BASE64.encode(bytes::<32>()?))
}

/// What is stored of a random secret, so that a copy of the database lets nobody in.
#[cfg(feature = "db")]
pub(crate) fn hash(secret: &str) -> String {
    BASE64.encode(<sha2::Sha256 as sha2::Digest>::digest(secret))
}

pub(crate) fn bytes<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes)
        .map_err(|cause| Error::internal(format!("the system gave no random bytes: {cause}")))?;
    Ok(bytes)
}
