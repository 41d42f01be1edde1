//! Reads a form's fields from the wire, within the limits.

#[cfg(feature = "multipart")]
mod multipart;

use std::fmt::Display;

use actix_web::dev::Payload;
use actix_web::http::{StatusCode, header};
use actix_web::{HttpMessage, HttpRequest};
use bytes::{Bytes, BytesMut};
use futures_util::{Stream, StreamExt};

use super::{Fields, Refusal, Value};
use crate::app::Limits;

pub(super) async fn read(request: &HttpRequest, payload: Payload) -> Result<Fields, Refusal> {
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
    let length = request.headers().get(header::CONTENT_LENGTH);
    let length = length
        .and_then(|value| value.to_str().ok()?.parse().ok())
        .unwrap_or(0_usize);
    match request.content_type().to_ascii_lowercase().as_str() {
        _ if request.method().is_safe() => form.add_encoded(request.query_string().as_bytes())?,
        "application/x-www-form-urlencoded" | "" => {
            form.text.clone().spend(length)?;
            let body = collect(payload, &mut form.text).await?;
            form.add_encoded(&body)?;
        }
        #[cfg(feature = "multipart")]
        "multipart/form-data" => {
            let parts = actix_multipart::Multipart::new(request.headers(), payload);
            form.add_parts(parts, length, &limits).await?;
        }
        other => {
            let multipart = match cfg!(feature = "multipart") {
                true => " or multipart",
                false => " (the cargo feature `multipart` is off)",
            };
            let why = format!("A form must be URL-encoded{multipart}, not {other}.");
            return Err(Refusal::Unreadable(StatusCode::UNSUPPORTED_MEDIA_TYPE, why));
        }
    }
    Ok(form.fields)
}

struct Reader {
    fields: Fields,
    count: Allowance,
    text: Allowance,
}

impl Reader {
    fn add_encoded(&mut self, encoded: &[u8]) -> Result<(), Refusal> {
        for (name, text) in form_urlencoded::parse(encoded) {
            self.count.spend(1)?;
            self.add(&name, Value::Text(text.into_owned()));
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
            Refusal::Unreadable(StatusCode::PAYLOAD_TOO_LARGE, why)
        })?;
        Ok(())
    }
}

async fn collect(
    mut chunks: impl Stream<Item = Result<Bytes, impl Display>> + Unpin,
    allowance: &mut Allowance,
) -> Result<Bytes, Refusal> {
    let mut all = BytesMut::new();
    while let Some(chunk) = chunks.next().await {
        let chunk = chunk.map_err(unreadable)?;
        allowance.spend(chunk.len())?;
        all.extend_from_slice(&chunk);
    }
    Ok(all.freeze())
}

fn unreadable(cause: impl Display) -> Refusal {
    Refusal::Unreadable(
        StatusCode::BAD_REQUEST,
        format!("The form cannot be read: {cause}"),
    )
}
