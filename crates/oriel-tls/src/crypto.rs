use rustls::crypto::CryptoProvider;

/// ring, which the database and mail use too. The other provider is a long build of C.
#[expect(
    deprecated,
    reason = "it lacks only post-quantum key exchange, as the manual says"
)]
pub(crate) fn provider() -> CryptoProvider {
    rustls::crypto::ring::default_provider()
}
