//! Which responses are compressed. actix-web's middleware takes all but images and video, and
//! decides too late for a 304 to carry the headers of the 200 that it stands for.

mod coding;
mod kept;
mod pack;

use actix_http::encoding::Encoder;
use actix_web::HttpResponse;
use actix_web::body::{BodySize, BodyStream, BoxBody, MessageBody};
use actix_web::dev::ResponseHead;
use actix_web::http::StatusCode;
use actix_web::http::header::{self, ContentEncoding, HeaderMap, HeaderValue};
use bytes::Bytes;
use futures_util::stream::once;

use self::coding::Coding;
pub(crate) use self::kept::{KeptPacks, LONGEST_KEPT};
use self::pack::Effort;
use super::list::members;

/// A cache may give a shorter plain body to everybody, since compression would save nothing.
const WORTH_VARYING: u64 = 256;
/// A longer body would keep the worker from its other requests for over a millisecond.
const LONGEST_IN_PLACE: usize = 128 << 10;

/// What is to become of a response whose bytes depend on `Accept-Encoding`.
#[derive(Clone, Copy)]
pub(crate) struct Compression(Coding);

impl Compression {
    /// Chooses, and gives the response the validator that goes with the choice.
    pub(crate) fn choose(request: &HeaderMap, response: &mut HttpResponse) -> Option<Self> {
        // Ranges count the bytes of the plain file.
        let is_part = response.status() == StatusCode::PARTIAL_CONTENT;
        let coding = match is_part {
            true => Coding::Identity,
            false => Coding::accepted(request, Coding::FOR_WHOLE),
        };
        let is_plain = coding == Coding::Identity;
        let is_too_short = match response.body().size() {
            BodySize::None | BodySize::Sized(0) => true,
            BodySize::Sized(len) => is_plain && len < WORTH_VARYING && !is_part,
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

    /// Whether the body is to be sent as it is.
    pub(crate) fn leaves(self, response: &HttpResponse) -> bool {
        self.0 == Coding::Identity
            || response.body().size() == BodySize::None
            || response.status() == StatusCode::NO_CONTENT
    }

    pub(crate) fn apply(
        self,
        request: &HeaderMap,
        response: HttpResponse,
        kept: &KeptPacks,
    ) -> HttpResponse {
        response.map_body(|head, body| match body.try_into_bytes() {
            Ok(plain) => whole(self.0, head, plain, kept),
            Err(body) => streamed(Coding::accepted(request, Coding::FOR_STREAM), head, body),
        })
    }
}

fn whole(coding: Coding, head: &mut ResponseHead, plain: Bytes, kept: &KeptPacks) -> BoxBody {
    let tag = head.headers.get(header::ETAG);
    let body = match tag.and_then(|tag| kept.get(tag.as_bytes(), &plain, coding)) {
        Some(packed) => packed.boxed(),
        None if plain.len() > LONGEST_IN_PLACE => {
            head.no_chunking(false);
            head.headers.remove(header::CONTENT_LENGTH);
            BodyStream::new(once(pack::aside(coding, Effort::Quick, plain))).boxed()
        }
        None => match pack::with_own_packer(coding, &plain) {
            Ok(packed) => packed.boxed(),
            Err(error) => {
                tracing::warn!("cannot compress a response: {error}");
                return plain.boxed();
            }
        },
    };
    (head.headers).insert(header::CONTENT_ENCODING, coding.header());
    body
}

fn streamed(coding: Coding, head: &mut ResponseHead, body: BoxBody) -> BoxBody {
    let encoding = match coding {
        Coding::Gzip => ContentEncoding::Gzip,
        Coding::Deflate => ContentEncoding::Deflate,
        _ => return body,
    };
    // The encoder would name `Accept-Encoding` there a second time.
    let vary = head.headers.remove(header::VARY);
    head.headers.remove(header::CONTENT_LENGTH);
    let body = Encoder::response(encoding, head, body).boxed();
    head.headers.remove(header::VARY);
    vary.for_each(|names| head.headers.append(header::VARY, names));
    body
}

fn is_compressible(headers: &HeaderMap) -> bool {
    let kind = headers.get(header::CONTENT_TYPE);
    kind.is_some_and(|kind| is_text(kind.as_bytes()))
        && !headers.contains_key(header::CONTENT_ENCODING)
        && !members(headers, &header::CACHE_CONTROL)
            .any(|directive| directive.eq_ignore_ascii_case(b"no-transform"))
}

/// Most other types are compressed already, and would only lose their length and their ranges.
pub(super) fn is_text(content_type: &[u8]) -> bool {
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
    if content_type.starts_with(b"text/html") {
        return true;
    }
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
