//! Reads a form's fields from the wire, within the limits.

pub(super) mod json;
#[cfg(feature = "multipart")]
mod multipart;

use std::borrow::Cow;
use std::fmt::Display;

use actix_web::dev::Payload;
use actix_web::http::StatusCode;
use actix_web::http::header::{self, ContentEncoding};
use actix_web::{HttpMessage, HttpRequest};
use bytes::{Bytes, BytesMut};
use encoding_rs::{Encoding, UTF_8};
use futures_util::{Stream, StreamExt};
use oriel_view::{Text, t};
use percent_encoding::percent_decode;

use super::decode::Shape;
use super::{Fields, Refusal, Value};
use crate::app::Limits;

#[cfg_attr(not(feature = "multipart"), expect(unused_variables))]
pub(super) async fn read(
    request: &HttpRequest,
    payload: Payload,
    shape: Shape,
) -> Result<Fields, Refusal> {
    let limits = request.app_data::<Limits>().copied().unwrap_or_default();
    let mut form = Reader {
        fields: Fields::new(),
        count: Allowance::new(
            limits.form_fields,
            "The form",
            "fields (`limits.form_fields`)",
        ),
        text: Allowance::new(limits.form_bytes, "The form", "bytes (`limits.form_bytes`)"),
    };
    let length = announced_length(request);
    match request.content_type().to_ascii_lowercase().as_str() {
        _ if request.method().is_safe() => {
            form.add_encoded(request.query_string().as_bytes(), UTF_8)?
        }
        _ if is_compressed(request) => return Err(unsupported("A form must not be compressed.")),
        "application/x-www-form-urlencoded" | "" => {
            form.text.clone().spend(length)?;
            let encoding = request.encoding().map_err(|_| unknown_charset())?;
            let body = collect(payload, |bytes| form.text.spend(bytes)).await?;
            form.add_encoded(&body, encoding)?;
        }
        #[cfg(feature = "multipart")]
        "multipart/form-data" => {
            let parts = actix_multipart::Multipart::new(request.headers(), payload);
            form.add_parts(request, parts, length, &limits, shape)
                .await?;
        }
        other => {
            let multipart = match cfg!(feature = "multipart") {
                true => " or multipart",
                false => " (the cargo feature `multipart` is off)",
            };
            let why = format!("A form must be URL-encoded{multipart}, not {other}.");
            return Err(unsupported(why));
        }
    }
    Ok(form.fields)
}

fn announced_length(request: &HttpRequest) -> usize {
    let length = request.headers().get(header::CONTENT_LENGTH);
    length
        .and_then(|value| value.to_str().ok()?.parse().ok())
        .unwrap_or(0)
}

fn is_compressed(request: &HttpRequest) -> bool {
    let mut codings = request.headers().get_all(header::CONTENT_ENCODING);
    // Some clients name their charset here, which changes no byte.
    codings.any(|coding| {
        (coding.to_str().unwrap_or_default().parse())
            .is_ok_and(|coding: ContentEncoding| coding != ContentEncoding::Identity)
    })
}

struct Reader {
    fields: Fields,
    count: Allowance,
    text: Allowance,
}

impl Reader {
    fn add_encoded(&mut self, encoded: &[u8], encoding: &'static Encoding) -> Result<(), Refusal> {
        let decode = |part: &[u8]| {
            let spaced = |&byte: &u8| if byte == b'+' { b' ' } else { byte };
            let part: Vec<u8> = part.iter().map(spaced).collect();
            let bytes = Cow::from(percent_decode(&part));
            encoding.decode_without_bom_handling(&bytes).0.into_owned()
        };
        let pairs = encoded.split(|&byte| byte == b'&');
        for pair in pairs.filter(|pair| !pair.is_empty()) {
            self.count.spend(1)?;
            let mut halves = pair.splitn(2, |&byte| byte == b'=').map(decode);
            let name = halves.next().unwrap_or_default();
            self.add(&name, Value::Text(halves.next().unwrap_or_default()));
        }
        Ok(())
    }

    fn add(&mut self, name: &str, value: Value) {
        let name = name.strip_suffix("[]").unwrap_or(name);
        match self.fields.iter_mut().find(|(known, _)| known == name) {
            Some((_, values)) => values.push(value),
            None => self.fields.push((name.to_owned(), vec![value])),
        }
    }
}

#[derive(Clone)]
struct Allowance {
    limit: usize,
    left: usize,
    subject: &'static str,
    unit: &'static str,
}

impl Allowance {
    fn new(limit: usize, subject: &'static str, unit: &'static str) -> Self {
        Self {
            limit,
            left: limit,
            subject,
            unit,
        }
    }

    fn spend(&mut self, amount: usize) -> Result<(), Refusal> {
        self.left = self.left.checked_sub(amount).ok_or_else(|| {
            let why = format!(
                "{} is over the limit of {} {}.",
                self.subject, self.limit, self.unit
            );
            let limit = format!("{} {}", self.limit, self.unit);
            let why = t("oriel-too-large").with("limit", limit).or(why);
            Refusal::Unreadable(StatusCode::PAYLOAD_TOO_LARGE, why)
        })?;
        Ok(())
    }
}

async fn collect(
    mut chunks: impl Stream<Item = Result<Bytes, impl Display>> + Unpin,
    mut spend: impl FnMut(usize) -> Result<(), Refusal>,
) -> Result<Bytes, Refusal> {
    let mut all = BytesMut::new();
    while let Some(chunk) = chunks.next().await {
        let chunk = chunk.map_err(unreadable)?;
        spend(chunk.len())?;
        all.extend_from_slice(&chunk);
    }
    Ok(all.freeze())
}

fn unsupported(why: impl Into<Text>) -> Refusal {
    Refusal::Unreadable(StatusCode::UNSUPPORTED_MEDIA_TYPE, why.into())
}

fn unknown_charset() -> Refusal {
    unsupported("The form's `charset` is not known. Send UTF-8.")
}

fn unreadable(cause: impl Display) -> Refusal {
    let why = t("oriel-form-unreadable").with("cause", cause.to_string());
    let english = format!("The form cannot be read: {cause}");
    Refusal::Unreadable(StatusCode::BAD_REQUEST, why.or(english))
}
