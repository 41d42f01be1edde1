//! Which certificate a handshake gets. Changing it touches no open connection.

use std::sync::{Arc, PoisonError, RwLock};

use rustls::server::{ClientHello, ResolvesServerCert};
use rustls::sign::CertifiedKey;

use crate::pair::Pair;

/// The protocol that an authority names when it comes to check a challenge (RFC 8737).
pub(crate) const ACME_PROTOCOL: &[u8] = b"acme-tls/1";

#[derive(Debug, Default)]
pub(crate) struct Resolver {
    pub(crate) pair: Slot<Pair>,
    pub(crate) challenge: Slot<Arc<CertifiedKey>>,
}

impl ResolvesServerCert for Resolver {
    fn resolve(&self, hello: ClientHello<'_>) -> Option<Arc<CertifiedKey>> {
        match hello.alpn().is_some_and(|names| names.eq([ACME_PROTOCOL])) {
            true => self.challenge.get(),
            false => Some(self.pair.get()?.certified),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Slot<T>(RwLock<Option<T>>);

impl<T: Clone> Slot<T> {
    pub(crate) fn get(&self) -> Option<T> {
        (self.0.read().unwrap_or_else(PoisonError::into_inner)).clone()
    }

    pub(crate) fn set(&self, value: Option<T>) {
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = value;
    }
}

impl<T> Default for Slot<T> {
    fn default() -> Self {
        Self(RwLock::new(None))
    }
}
