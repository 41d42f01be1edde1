//! Signing and encryption, with a key of its own for each purpose.

use std::iter;

use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};
use chacha20poly1305::aead::Aead;
use chacha20poly1305::{KeyInit, XChaCha20Poly1305};
use hmac::{Hmac, Mac};
use oriel_dispatch::{Error, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::Sha256;

use crate::random;

/// Starts a sealed value: `e1.`, then in Base64 a nonce and the encrypted JSON `[expiry, value]`.
const SEALED: &str = "e1.";
const NONCE_LEN: usize = 24;

pub(crate) type Signature = [u8; 32];

/// The current secret, which writes, and the old ones, which only read.
pub(crate) struct Keys {
    current: Secret,
    old: Vec<Secret>,
}

struct Secret(Hmac<Sha256>);

impl Keys {
    pub(crate) fn new(current: &str, old: &[String]) -> Self {
        // A key read from a file often has a line end on one machine and none on another.
        let secret = |text: &str| Secret(hmac(text.trim().as_bytes()));
        Self {
            current: secret(current),
            old: old.iter().map(|text| secret(text)).collect(),
        }
    }

    fn all(&self) -> impl Iterator<Item = &Secret> {
        iter::once(&self.current).chain(&self.old)
    }

    pub(crate) fn sign(&self, purpose: &str, parts: &[&[u8]]) -> Signature {
        let mac = self.current.mac(purpose, parts);
        mac.finalize().into_bytes().into()
    }

    /// Checks, in constant time, a signature or its first `N` bytes.
    pub(crate) fn verify<const N: usize>(
        &self,
        purpose: &str,
        parts: &[&[u8]],
        signature: &[u8; N],
    ) -> bool {
        let mut macs = self.all().map(|secret| secret.mac(purpose, parts));
        macs.any(|mac| mac.verify_truncated_left(signature).is_ok())
    }

    /// Encrypts a value as text that is safe in a cookie.
    pub(crate) fn seal(
        &self,
        purpose: &str,
        value: &impl Serialize,
        expiry: i64,
    ) -> Result<String> {
        let nonce = random::bytes::<NONCE_LEN>()?;
        let json = serde_json::to_vec(&(expiry, value))?;
        let encrypted = (self.current.cipher(purpose))
            .encrypt(&nonce.into(), json.as_slice())
            .map_err(|_| Error::internal(format!("the {purpose} is too long to encrypt")))?;
        let bytes = [nonce.as_slice(), &encrypted].concat();
        Ok(format!("{SEALED}{}", BASE64.encode(bytes)))
    }

    /// The value and its expiry, unless it has expired or was not sealed for this purpose.
    pub(crate) fn open<T: DeserializeOwned>(
        &self,
        purpose: &str,
        text: &str,
        now: i64,
    ) -> Option<(T, i64)> {
        let bytes = BASE64.decode(text.strip_prefix(SEALED)?).ok()?;
        let (&nonce, encrypted) = bytes.split_first_chunk::<NONCE_LEN>()?;
        let mut ciphers = self.all().map(|secret| secret.cipher(purpose));
        let json = ciphers.find_map(|cipher| cipher.decrypt(&nonce.into(), encrypted).ok())?;
        let (expiry, value) = serde_json::from_slice(&json).ok()?;
        (expiry > now).then_some((value, expiry))
    }
}

impl Secret {
    fn key(&self, purpose: &str) -> [u8; 32] {
        let mac = self.0.clone().chain_update(purpose);
        mac.finalize().into_bytes().into()
    }

    fn cipher(&self, purpose: &str) -> XChaCha20Poly1305 {
        XChaCha20Poly1305::new(&self.key(purpose).into())
    }

    fn mac(&self, purpose: &str, parts: &[&[u8]]) -> Hmac<Sha256> {
        // With their lengths, "ab" + "c" differs from "a" + "bc".
        parts.iter().fold(hmac(&self.key(purpose)), |mac, part| {
            let length = (part.len() as u64).to_be_bytes();
            mac.chain_update(length).chain_update(part)
        })
    }
}

fn hmac(key: &[u8]) -> Hmac<Sha256> {
    Hmac::new_from_slice(key).expect("HMAC takes a key of any length")
}
