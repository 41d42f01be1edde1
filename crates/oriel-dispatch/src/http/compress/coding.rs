//! `Accept-Encoding` (RFC 9110, section 12.5.3).

use actix_web::http::header::{ACCEPT_ENCODING, HeaderMap, HeaderValue};

use crate::http::list::{members, weighted};

/// A content coding that Oriel can send.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Coding {
    Identity,
    Deflate,
    Gzip,
    #[cfg(feature = "zstd")]
    Zstd,
}

impl Coding {
    /// For a body that is all there, the best last.
    pub(super) const FOR_WHOLE: &[Self] = &[
        Self::Identity,
        Self::Deflate,
        Self::Gzip,
        #[cfg(feature = "zstd")]
        Self::Zstd,
    ];
    /// For one that is still being made.
    pub(super) const FOR_STREAM: &[Self] = &[Self::Identity, Self::Deflate, Self::Gzip];

    /// The one that the client rates highest. If it refuses them all, it gets the plain bytes.
    pub(super) fn accepted(headers: &HeaderMap, offered: &[Self]) -> Self {
        match headers.get_all(ACCEPT_ENCODING).as_slice() {
            [] => Self::Identity,
            [list] if list == "gzip, deflate, br, zstd" => offered[offered.len() - 1],
            _ => Self::best_rated(headers, offered),
        }
    }

    fn best_rated(headers: &HeaderMap, offered: &[Self]) -> Self {
        let weight_of = |name: &str| {
            let mut listed = members(headers, &ACCEPT_ENCODING).filter_map(weighted);
            listed.find_map(|(own, weight)| own.eq_ignore_ascii_case(name).then_some(weight))
        };
        let rated = offered.iter().filter_map(|&coding| {
            let weight = weight_of(coding.name()).or_else(|| weight_of("*"))?;
            (weight > 0.0).then_some((coding, weight))
        });
        let best = rated.max_by(|(_, one), (_, other)| one.total_cmp(other));
        best.map_or(Self::Identity, |(coding, _)| coding)
    }

    const fn name(self) -> &'static str {
        match self {
            Self::Identity => "identity",
            Self::Deflate => "deflate",
            Self::Gzip => "gzip",
            #[cfg(feature = "zstd")]
            Self::Zstd => "zstd",
        }
    }

    pub(super) fn header(self) -> HeaderValue {
        HeaderValue::from_static(self.name())
    }
}
