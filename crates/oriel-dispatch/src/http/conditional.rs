//! Conditional requests, in the order of RFC 9110, section 13.2.2.

use std::fmt::Display;
use std::time::SystemTime;

use actix_web::body::{self, MessageBody};
use actix_web::http::header::{self, HeaderMap, HeaderName, HeaderValue, HttpDate};
use actix_web::http::{Method, StatusCode};
use oriel_view::t;
use xxhash_rust::xxh3::xxh3_64;

use super::list::members;
use crate::{Context, Error, Result};

const NO_CACHE: HeaderValue = HeaderValue::from_static("no-cache");

/// A weak entity tag, since compression may change the bytes but not the meaning.
pub(crate) fn entity_tag(hash: u64) -> HeaderValue {
    let mut tag = *b"W/\"0123456789abcdef\"";
    tag[3..19].copy_from_slice(&hexadecimal(hash));
    HeaderValue::from_bytes(&tag).expect("digits in quotes are a valid header value")
}

pub(super) fn hexadecimal(number: u64) -> [u8; 16] {
    std::array::from_fn(|at| b"0123456789abcdef"[(number >> (60 - 4 * at)) as usize & 15])
}

/// Whether a request has any condition. Most have none, and one pass finds that out.
pub(crate) fn is_conditional(request: &HeaderMap) -> bool {
    request.keys().any(|name| {
        matches!(
            *name,
            header::IF_MATCH
                | header::IF_NONE_MATCH
                | header::IF_MODIFIED_SINCE
                | header::IF_UNMODIFIED_SINCE
        )
    })
}

/// The entity tag of the same thing in another language than the default.
pub(crate) fn tag_in_language(tag: &str, language: &str) -> String {
    format!("{}-{language}\"", tag.strip_suffix('"').unwrap_or(tag))
}

/// Refuses a read that is meant for another version than the response holds.
pub(crate) fn check_preconditions(c: &Context) -> Result {
    match is_successful_read(c) && !is_expected(c.request.headers(), c.response.headers()) {
        true => Err(changed()),
        false => Ok(()),
    }
}

/// Turns a successful response into a 304 if the client's copy is current.
pub(crate) fn answer_if_fresh(c: &mut Context) {
    if is_successful_read(c) && is_fresh(c.request.headers(), c.response.headers()) {
        let headers = c
            .set_status(StatusCode::NOT_MODIFIED)
            .response
            .headers_mut();
        headers.remove(header::CONTENT_TYPE);
        headers.remove(header::CONTENT_RANGE);
        c.set_body(body::None::new().boxed());
    }
}

fn is_read(c: &Context) -> bool {
    matches!(*c.request.method(), Method::GET | Method::HEAD)
}

fn is_successful_read(c: &Context) -> bool {
    is_read(c) && matches!(c.status(), StatusCode::OK | StatusCode::PARTIAL_CONTENT)
}

fn changed() -> Error {
    let message = t("oriel-changed").or("This has changed since you last saw it.");
    Error::worded(StatusCode::PRECONDITION_FAILED, message)
}

/// Whether `If-Match`, or else `If-Unmodified-Since`, holds. A weak tag matches nothing here.
pub(super) fn is_expected(request: &HeaderMap, response: &HeaderMap) -> bool {
    if request.contains_key(header::IF_MATCH) {
        let strong = tag_of(response).filter(|tag| !tag.starts_with(b"W/"));
        return members(request, &header::IF_MATCH).any(|tag| tag == b"*" || Some(tag) == strong);
    }
    is_unchanged_since(request, &header::IF_UNMODIFIED_SINCE, response).unwrap_or(true)
}

/// Whether `If-None-Match`, or else `If-Modified-Since`, says that the client has this version.
pub(super) fn is_fresh(request: &HeaderMap, response: &HeaderMap) -> bool {
    if request.contains_key(header::IF_NONE_MATCH) {
        return names(request, &header::IF_NONE_MATCH, tag_of(response));
    }
    is_unchanged_since(request, &header::IF_MODIFIED_SINCE, response).unwrap_or(false)
}

fn tag_of(response: &HeaderMap) -> Option<&[u8]> {
    response.get(header::ETAG).map(HeaderValue::as_bytes)
}

/// Whether a list of tags takes in the current one, weak or strong.
fn names(request: &HeaderMap, list: &HeaderName, current: Option<&[u8]>) -> bool {
    fn opaque(tag: &[u8]) -> &[u8] {
        tag.strip_prefix(b"W/").unwrap_or(tag)
    }
    members(request, list).any(|tag| tag == b"*" || Some(opaque(tag)) == current.map(opaque))
}

/// `None` unless each side gives exactly one valid date.
fn is_unchanged_since(
    request: &HeaderMap,
    name: &HeaderName,
    response: &HeaderMap,
) -> Option<bool> {
    let time = |headers: &HeaderMap, name: &HeaderName| match headers.get_all(name).as_slice() {
        [only] => only.to_str().ok()?.parse::<HttpDate>().ok(),
        _ => None,
    };
    let known = time(request, name)?;
    Some(time(response, &header::LAST_MODIFIED)? <= known)
}

impl Context {
    /// Says which version of a record is current: a counter, say, or the time of its last change.
    ///
    /// For GET and HEAD, that gives the response its `ETag`. Any other request fails with 412 if
    /// its `If-Match` names another version, or its `If-None-Match` this one, so call it before
    /// changing anything.
    pub fn check_version(&mut self, version: impl Display) -> Result {
        let tag = format!("\"{:016x}\"", xxh3_64(version.to_string().as_bytes()));
        if is_read(self) {
            self.revalidate_by_default();
            return self.set_header((header::ETAG, tag));
        }
        // A client sends the tag back weak if it came with a compressed body.
        let request = self.request.headers();
        let locales = self.app.views().locales().iter();
        let mut tags: Vec<_> = locales.map(|it| tag_in_language(&tag, it.tag())).collect();
        tags.push(tag);
        let is_in = |list| (tags.iter()).any(|tag| names(request, &list, Some(tag.as_bytes())));
        let is_expected = !request.contains_key(header::IF_MATCH) || is_in(header::IF_MATCH);
        match is_expected && !is_in(header::IF_NONE_MATCH) {
            true => Ok(()),
            false => Err(changed()),
        }
    }

    /// Given a validator alone, a browser guesses how long it may go without asking.
    pub(crate) fn revalidate_by_default(&mut self) {
        if !self.response.headers().contains_key(header::CACHE_CONTROL) {
            self.put_header(header::CACHE_CONTROL, NO_CACHE);
        }
    }

    /// Sets `Last-Modified`, if HTTP can express the time: from 1970 until now.
    pub(crate) fn set_modified(&mut self, time: SystemTime) -> Result {
        if (SystemTime::UNIX_EPOCH..=SystemTime::now()).contains(&time) {
            self.set_header(header::LastModified(time.into()))?;
        }
        Ok(())
    }
}
