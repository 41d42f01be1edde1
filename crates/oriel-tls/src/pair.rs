//! A certificate with its key, checked.

use std::sync::Arc;

use chrono::{DateTime, TimeDelta, Utc};
use oriel_dispatch::{Error, Result};
use oriel_view::Source;
use rustls::InconsistentKeys;
use rustls::client::verify_server_name;
use rustls::crypto::ring::sign::any_supported_type;
use rustls::pki_types::pem::{self, PemObject};
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use rustls::server::ParsedCertificate;
use rustls::sign::CertifiedKey;
use x509_parser::x509::X509Version;

/// How far the issuer's clock may be ahead of this machine's.
const SKEW: TimeDelta = TimeDelta::minutes(5);

/// The bytes of a PEM file, and what messages call it.
#[derive(Clone, Copy)]
pub(crate) struct Pem<'a> {
    pub(crate) name: &'a str,
    pub(crate) bytes: &'a [u8],
}

#[derive(Clone, Debug)]
pub(crate) struct Pair {
    pub(crate) certified: Arc<CertifiedKey>,
    pub(crate) begins: DateTime<Utc>,
    pub(crate) ends: DateTime<Utc>,
}

impl Pair {
    /// Refuses a pair that no client would accept just now.
    pub(crate) fn new(certificate: Pem<'_>, key: Pem<'_>) -> Result<Self> {
        let signer = any_supported_type(&key.private_key()?).map_err(|_| {
            key.fault(
                "holds a key that is neither RSA of 2048 to 4096 bits, P-256, P-384 nor Ed25519",
            )
        })?;
        let certified = CertifiedKey::new(certificate.chain()?, signer);
        let [begins, ends] = validity(&certified.cert[0])
            .ok_or_else(|| certificate.fault("holds a certificate that is damaged"))?;
        match certified.keys_match() {
            Ok(()) | Err(rustls::Error::InconsistentKeys(InconsistentKeys::Unknown)) => {}
            Err(rustls::Error::InconsistentKeys(_)) => {
                let name = certificate.name;
                return Err(key.fault(&format!(
                    "does not match the first certificate in {name}: it is another's key"
                )));
            }
            Err(_) if !is_version_3(&certified.cert[0]) => {
                return Err(certificate.fault(
                    "is not X.509 version 3; issue it again with a `subjectAltName` extension",
                ));
            }
            Err(cause) => return Err(certificate.fault(&format!("cannot be used: {cause}"))),
        }
        match Utc::now() {
            now if ends < now => Err(certificate.fault(&format!("expired on {ends}"))),
            now if begins > now + SKEW => {
                Err(certificate.fault(&format!("is not valid until {begins}")))
            }
            _ => Ok(Self {
                certified: Arc::new(certified),
                begins,
                ends,
            }),
        }
    }

    pub(crate) fn is_for(&self, host: &ServerName<'_>) -> bool {
        let parsed = ParsedCertificate::try_from(&self.certified.cert[0]);
        parsed.is_ok_and(|parsed| verify_server_name(&parsed, host).is_ok())
    }

    /// When only this share of its life is left.
    pub(crate) fn last_part(&self, one_in: i32) -> DateTime<Utc> {
        self.ends - (self.ends - self.begins) / one_in
    }
}

fn validity(certificate: &[u8]) -> Option<[DateTime<Utc>; 2]> {
    let (_, parsed) = x509_parser::parse_x509_certificate(certificate).ok()?;
    let time = |time: x509_parser::time::ASN1Time| DateTime::from_timestamp(time.timestamp(), 0);
    let validity = parsed.validity();
    Some([time(validity.not_before)?, time(validity.not_after)?])
}

/// `openssl x509 -req` makes version 1 unless it is given an extension.
fn is_version_3(certificate: &[u8]) -> bool {
    let parsed = x509_parser::parse_x509_certificate(certificate);
    parsed.is_ok_and(|(_, parsed)| parsed.version() == X509Version::V3)
}

impl Pem<'_> {
    /// As the parser needs it: in ASCII, and with nothing around a line.
    fn text(self) -> String {
        let source = Source::decode(self.name.to_owned(), self.bytes);
        let text = source.as_ref().map(Source::text).map(Into::into);
        let text = text.unwrap_or_else(|_| String::from_utf8_lossy(self.bytes));
        text.lines().flat_map(|line| [line.trim(), "\n"]).collect()
    }

    fn chain(self) -> Result<Vec<CertificateDer<'static>>> {
        let text = self.text();
        match CertificateDer::pem_slice_iter(text.as_bytes()).collect::<Result<Vec<_>, _>>() {
            Ok(chain) if chain.is_empty() => Err(self.fault("holds no certificate in PEM form")),
            Ok(chain) => Ok(chain),
            Err(cause) => Err(self.damaged(&cause)),
        }
    }

    fn private_key(self) -> Result<PrivateKeyDer<'static>> {
        let text = self.text();
        PrivateKeyDer::from_pem_slice(text.as_bytes()).map_err(|cause| match cause {
            _ if text.contains("ENCRYPTED") => {
                self.fault("is encrypted; take its passphrase off with `openssl pkey`")
            }
            pem::Error::NoItemsFound => self.fault("holds no private key in PEM form"),
            _ => self.damaged(&cause),
        })
    }

    /// The parser's own words may quote a line, which could be part of a key.
    fn damaged(self, cause: &pem::Error) -> Error {
        self.fault(match cause {
            pem::Error::MissingSectionEnd { .. } => "is cut short: an `-----END` line is missing",
            _ => "is not valid PEM",
        })
    }

    fn fault(self, fault: &str) -> Error {
        Error::internal(format!("{} {fault}", self.name))
    }
}
