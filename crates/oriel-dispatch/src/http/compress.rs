//! Which responses are compressed. actix-web's middleware takes all but images and video, and
//! decides too late for a 304 to carry the headers of the 200 that it stands for.

use actix_http::encoding::Encoder;
use actix_web::body::{BodySize, MessageBody};
use actix_web::http::StatusCode;
use actix_web::http::header::{
    self, AcceptEncoding, ContentEncoding, Encoding, Header, HeaderMap, HeaderValue,
};
use actix_web::{HttpRequest, HttpResponse};

use super::list::members;

/// A cache may give a shorter plain body to everybody, since compression would save nothing.
const WORTH_VARYING: u64 = 256;

/// The content coding for a response that could have one.
#[derive(Clone, Copy)]
pub(crate) struct Coding(ContentEncoding);

impl Coding {
    /// Chooses, and gives the response the validator that goes with the choice.
    pub(crate) fn choose(request: &HttpRequest, response: &mut HttpResponse) -> Option<Self> {
        let coding = match response.status() {
            // Ranges count the bytes of the plain file.
            StatusCode::PARTIAL_CONTENT => ContentEncoding::Identity,
            _ => accepted(request),
        };
        let is_plain = coding == ContentEncoding::Identity;
        let is_too_short = match response.body().size() {
            BodySize::None | BodySize::Sized(0) => true,
            BodySize::Sized(len) => {
                is_plain && len < WORTH_VARYING && response.status() != StatusCode::PARTIAL_CONTENT
            }
            BodySize::Stream => false,
        };
        if is_too_short || !is_compressible(response.headers()) {
            return None;
        }
        if !is_plain {
            let headers = response.headers_mut();
            headers.remove(header::ACCEPT_RANGES);
            weaken_etag(headers);
        }
        Some(Self(coding))
    }

    /// Encodes the body, if there still is one.
    pub(crate) fn apply(self, mut response: HttpResponse) -> HttpResponse {
        if self.0 == ContentEncoding::Identity || response.body().size() == BodySize::None {
            // As the encoder writes it.
            const BY_ENCODING: HeaderValue = HeaderValue::from_static("accept-encoding");
            response.headers_mut().append(header::VARY, BY_ENCODING);
            return response;
        }
        response.map_body(|head, body| Encoder::response(self.0, head, body).boxed())
    }
}

/// A client that refuses everything on offer gets the plain bytes.
fn accepted(request: &HttpRequest) -> ContentEncoding {
    const OFFERED: [Encoding; 3] = [Encoding::identity(), Encoding::gzip(), Encoding::deflate()];
    match request.headers().get(header::ACCEPT_ENCODING) {
        None => ContentEncoding::Identity,
        // As every browser begins its list.
        Some(list) if list.as_bytes().starts_with(b"gzip,") => ContentEncoding::Gzip,
        Some(_) => {
            match AcceptEncoding::parse(request).map(|list| list.negotiate(OFFERED.iter())) {
                Ok(Some(Encoding::Known(coding))) => coding,
                _ => ContentEncoding::Identity,
            }
        }
    }
}

fn is_compressible(headers: &HeaderMap) -> bool {
    let kind = headers.get(header::CONTENT_TYPE);
    kind.is_some_and(|kind| is_text(kind.as_bytes()))
        && !headers.contains_key(header::CONTENT_ENCODING)
        && !members(headers, &header::CACHE_CONTROL)
            .any(|directive| directive.eq_ignore_ascii_case(b"no-transform"))
}

/// Most other types are compressed already, and would only lose their length and their ranges.
fn is_text(content_type: &[u8]) -> bool {
    const SYNTAXES: [&str; 10] = [
        "json",
        "xml",
        "javascript",
        "x-javascript",
        "x-ndjson",
        "yaml",
        "x-yaml",
        "toml",
        "sql",
        "wasm",
    ];
    let mut parts = content_type.split(|&byte| byte == b';');
    let media_type = parts.next().unwrap_or_default().trim_ascii();
    match media_type.split_at_checked("text/".len()) {
        // An encoder for each open stream of events would take hundreds of kilobytes.
        Some((kind, subtype)) if kind.eq_ignore_ascii_case(b"text/") => {
            !subtype.eq_ignore_ascii_case(b"event-stream")
        }
        _ => (media_type.rsplit(|byte| b"/+".contains(byte)).next()).is_some_and(|syntax| {
            (SYNTAXES.iter()).any(|known| syntax.eq_ignore_ascii_case(known.as_bytes()))
        }),
    }
}

/// With a strong tag, a client could resume a compressed download with uncompressed bytes.
fn weaken_etag(headers: &mut HeaderMap) {
    if let Some(tag) = headers.get_mut(header::ETAG)
        && tag.as_bytes().starts_with(b"\"")
        && let Ok(weak) = HeaderValue::from_bytes(&[b"W/", tag.as_bytes()].concat())
    {
        *tag = weak;
    }
}
