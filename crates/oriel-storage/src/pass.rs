//! Signed links. A pass is `ID.EXPIRY.SIGNATURE`, under a secret of the file's own.

use std::time::Duration;

use hmac::{Hmac, KeyInit, Mac};
use oriel_dispatch::{Found, Result};
use sha2::Sha256;

use crate::{FileStore, StoredFile};

impl FileStore<'_> {
    /// As [`StorageExt::signed`](crate::StorageExt::signed).
    pub async fn signed(self, file: &StoredFile, lasting: Duration) -> Result<StoredFile> {
        let query = self
            .db
            .query("SELECT secret FROM oriel_files WHERE id = $1");
        let secret: String = query.bind(file.id()).optional().await?.or_not_found()?;
        let expiry = self.after(lasting);
        let signature = mac(&secret, expiry)?.finalize().into_bytes();
        let signature =
            (signature.iter().take(16)).fold(0, |all, &byte| all << 8 | u128::from(byte));
        Ok(StoredFile {
            pass: Some(format!("{}.{expiry}.{signature:032x}", file.id())),
            ..file.clone()
        })
    }
}

/// The expiry in `EXPIRY.SIGNATURE`, if the signature is right.
pub(crate) fn expiry(proof: &str, secret: &str) -> Option<i64> {
    let (expiry, signature) = proof.split_once('.')?;
    let expiry = expiry.parse().ok()?;
    let signature = u128::from_str_radix(signature, 16).ok()?.to_be_bytes();
    let verdict = mac(secret, expiry).ok()?.verify_truncated_left(&signature);
    verdict.is_ok().then_some(expiry)
}

fn mac(secret: &str, expiry: i64) -> Result<Hmac<Sha256>> {
    let mac = Hmac::<Sha256>::new_from_slice(secret.as_bytes())?;
    Ok(mac.chain_update(expiry.to_be_bytes()))
}
