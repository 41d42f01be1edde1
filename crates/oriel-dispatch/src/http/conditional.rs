use std::time::SystemTime;

use actix_web::body::{self, MessageBody};
use actix_web::http::header::{self, HeaderMap, HeaderValue, HttpDate};
use actix_web::http::{Method, StatusCode};

use crate::Context;

/// A weak entity tag, since compression may change the bytes but not the meaning.
pub(crate) fn entity_tag(hash: u64) -> String {
    format!("W/\"{hash:016x}\"")
}

/// Turns a successful response into a 304 if the client's copy is current.
pub(crate) fn answer_if_fresh(c: &mut Context) {
    let (request, response) = (c.request.headers(), c.response.headers());
    let is_read = matches!(*c.request.method(), Method::GET | Method::HEAD);
    if is_read && c.status() == StatusCode::OK && is_fresh(request, response) {
        c.set_status(StatusCode::NOT_MODIFIED);
        c.response.headers_mut().remove(header::CONTENT_TYPE);
        c.set_body(body::None::new().boxed());
    }
}

pub(super) fn is_fresh(request: &HeaderMap, response: &HeaderMap) -> bool {
    if request.contains_key(header::IF_NONE_MATCH) {
        let Some(current) = response.get(header::ETAG).and_then(text) else {
            return false;
        };
        let lists = request.get_all(header::IF_NONE_MATCH).filter_map(text);
        return lists.flat_map(|list| list.split(',')).any(|tag| {
            let opaque = |tag| str::trim(tag).trim_start_matches("W/");
            tag.trim() == "*" || opaque(tag) == opaque(current)
        });
    }
    let time = |value| Some(SystemTime::from(text(value)?.parse::<HttpDate>().ok()?));
    let known = request.get(header::IF_MODIFIED_SINCE).and_then(time);
    known.is_some_and(|known| {
        response
            .get(header::LAST_MODIFIED)
            .and_then(time)
            .is_some_and(|changed| changed <= known)
    })
}

fn text(value: &HeaderValue) -> Option<&str> {
    value.to_str().ok()
}

impl Context {
    /// Sets `Last-Modified`, if HTTP can express the time: from 1970 until now.
    pub(crate) fn set_modified(&mut self, time: SystemTime) -> crate::Result {
        if (SystemTime::UNIX_EPOCH..=SystemTime::now()).contains(&time) {
            self.set_header(header::LastModified(time.into()))?;
        }
        Ok(())
    }
}
