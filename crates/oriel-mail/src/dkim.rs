//! DKIM signatures (RFC 6376 and 8463), with relaxed canonicalisation.
//!
//! lettre's signer cannot read the PKCS #8 keys that OpenSSL writes, and recurses once for each
//! character of the header.

use base64::prelude::{BASE64_STANDARD, Engine};
use oriel_view::{Error, ErrorKind, Home, Place, Result, Source};
use ring::digest::{SHA256, digest};
use ring::rand::SystemRandom;
use ring::signature::{Ed25519KeyPair, RSA_PKCS1_SHA256, RsaKeyPair};
use serde::{Deserialize, Serialize};

use crate::header::{Header, fold};

/// Fields that servers add or remove on the way (RFC 6376, 5.4.1).
const IN_TRANSIT: [&str; 4] = ["return-path", "received", "resent-bcc", "dkim-signature"];

#[derive(Debug, Default, Deserialize, Serialize)]
pub(crate) struct Settings {
    pub(crate) selector: Option<String>,
    pub(crate) key_file: Option<String>,
    pub(crate) domain: Option<String>,
    pub(crate) headers: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Signer {
    selector: String,
    domain: Option<String>,
    /// The names of the fields to sign, if not all.
    headers: Vec<String>,
    key: Key,
}

#[derive(Debug)]
enum Key {
    Rsa(RsaKeyPair),
    Ed25519(Ed25519KeyPair),
}

impl Signer {
    pub(crate) fn load(settings: &Settings, home: &Home) -> Result<Option<Self>> {
        let wrong = |message: String| Error::new(ErrorKind::Config, message);
        let (selector, file) = match (&settings.selector, &settings.key_file) {
            (None, None) if settings.domain.is_none() && settings.headers.is_empty() => {
                return Ok(None);
            }
            (Some(selector), Some(file)) => (selector, file),
            _ => {
                return Err(wrong(
                    "DKIM needs both `dkim.selector` and `dkim.key_file`".into(),
                ));
            }
        };
        if let Some(name) = settings.headers.iter().find(|name| !is_listable(name)) {
            return Err(wrong(format!(
                "`dkim.headers`: {name:?} is not the name of a header"
            )));
        }
        let dns_name = |name: &str| {
            idna::domain_to_ascii_cow(name.as_bytes(), idna::AsciiDenyList::URL)
                .ok()
                .filter(|name| !name.is_empty() && !name.contains(';'))
                .map(String::from)
                .ok_or_else(|| wrong(format!("DKIM: {name:?} cannot be part of a DNS name")))
        };
        let pem = std::fs::read(home.path().join(file)).map_err(|cause| {
            wrong(format!("the DKIM key cannot be read: {cause}")).at(Place::new(file))
        })?;
        let key = Key::from_pem(Source::decode(&**file, &pem)?.text()).ok_or_else(|| {
            let message = "a DKIM key must be RSA of 2,048 to 4,096 bits or Ed25519, in PEM form \
                           without a passphrase";
            wrong(message.into()).at(Place::new(file))
        })?;
        Ok(Some(Self {
            selector: dns_name(selector)?,
            domain: settings.domain.as_deref().map(dns_name).transpose()?,
            headers: settings.headers.clone(),
            key,
        }))
    }

    fn covers(&self, field: &str) -> bool {
        let name = field.split(':').next().unwrap_or_default();
        let is = |other: &str| other.eq_ignore_ascii_case(name);
        match &*self.headers {
            [] => is_listable(name) && !IN_TRANSIT.into_iter().any(is),
            chosen => is("from") || chosen.iter().any(|chosen| is(chosen)),
        }
    }

    /// The `DKIM-Signature` field.
    pub(crate) fn sign(&self, header: &Header, body: &[u8], from_domain: &str) -> Result<String> {
        // Of several fields with one name, a verifier takes the last first.
        let fields: Vec<_> = header
            .fields()
            .iter()
            .rev()
            .filter(|field| self.covers(field))
            .map(|field| relaxed_field(field))
            .collect();
        let names = fields
            .iter()
            .filter_map(|field| Some(field.split_once(':')?.0));
        // Naming `from` once more breaks the signature if someone adds a second.
        let names: Vec<_> = names.chain(["from"]).collect();
        let value = format!(
            "v=1; a={}-sha256; c=relaxed/relaxed; d={}; s={}; t={}; h={}; bh={}; b=",
            self.key.algorithm(),
            self.domain.as_deref().unwrap_or(from_domain),
            self.selector,
            chrono::Utc::now().timestamp(),
            names.join(": "),
            BASE64_STANDARD.encode(digest(&SHA256, &relaxed_body(body))),
        );
        let own = relaxed_field(&fold("DKIM-Signature", &value));
        let signature = self
            .key
            .sign((fields.concat() + own.trim_end()).as_bytes())?;
        let pieces: Vec<_> = signature
            .chunks(48)
            .map(|piece| BASE64_STANDARD.encode(piece))
            .collect();
        Ok(fold("DKIM-Signature", &(value + &pieces.join(" "))))
    }
}

impl Key {
    fn from_pem(pem: &str) -> Option<Self> {
        let (_, rest) = pem.split_once("PRIVATE KEY-----")?;
        let (base64, _) = rest.split_once("-----END")?;
        let base64: String = base64.split_ascii_whitespace().collect();
        let der = BASE64_STANDARD.decode(base64).ok()?;
        (RsaKeyPair::from_pkcs8(&der).or_else(|_| RsaKeyPair::from_der(&der)))
            .map(Self::Rsa)
            .or_else(|_| Ed25519KeyPair::from_pkcs8_maybe_unchecked(&der).map(Self::Ed25519))
            .ok()
    }

    fn algorithm(&self) -> &'static str {
        match self {
            Self::Rsa(_) => "rsa",
            Self::Ed25519(_) => "ed25519",
        }
    }

    fn sign(&self, data: &[u8]) -> Result<Vec<u8>> {
        match self {
            Self::Ed25519(key) => Ok(key.sign(digest(&SHA256, data).as_ref()).as_ref().to_vec()),
            Self::Rsa(key) => {
                let mut signature = vec![0; key.public().modulus_len()];
                key.sign(
                    &RSA_PKCS1_SHA256,
                    &SystemRandom::new(),
                    data,
                    &mut signature,
                )
                .map_err(|_| Error::new(ErrorKind::Render, "the DKIM key failed to sign"))?;
                Ok(signature)
            }
        }
    }
}

/// Whether the tag `h` can hold the name.
fn is_listable(name: &str) -> bool {
    let is_fit = |byte: u8| byte.is_ascii_graphic() && !b":;,".contains(&byte);
    !name.is_empty() && name.bytes().all(is_fit)
}

fn relaxed_field(field: &str) -> String {
    let (name, value) = field.split_once(':').unwrap_or((field, ""));
    let words: Vec<_> = value.split_ascii_whitespace().collect();
    format!("{}:{}\r\n", name.to_ascii_lowercase(), words.join(" "))
}

fn relaxed_body(body: &[u8]) -> Vec<u8> {
    let mut out = Vec::with_capacity(body.len());
    let mut after_space = false;
    for &byte in body {
        let is_space = matches!(byte, b' ' | b'\t');
        if !is_space {
            out.extend((after_space && byte != b'\r').then_some(b' '));
            out.push(byte);
        }
        after_space = is_space;
    }
    while out.ends_with(b"\r\n\r\n") || out == b"\r\n" {
        out.truncate(out.len() - 2);
    }
    out
}
