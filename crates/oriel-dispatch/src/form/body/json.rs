//! A JSON object as a form's fields.

use std::collections::BTreeMap;
use std::fmt::Display;

use actix_web::dev::Payload;
use actix_web::http::StatusCode;
use actix_web::{HttpMessage, HttpRequest};
use oriel_view::t;
use serde_json::value::RawValue;

use super::{Allowance, announced_length, collect, is_compressed, unsupported};
use crate::app::Limits;
use crate::form::{Fields, Refusal, Value};

pub(crate) fn is_sent(request: &HttpRequest) -> bool {
    let kind = request.content_type().to_ascii_lowercase();
    kind == "application/json" || kind.ends_with("+json")
}

pub(in crate::form) async fn read(
    request: &HttpRequest,
    payload: Payload,
) -> Result<Fields, Refusal> {
    if is_compressed(request) {
        return Err(unsupported("The JSON must not be compressed."));
    }
    let limits = request.app_data::<Limits>().copied().unwrap_or_default();
    let allowance = |limit, unit| Allowance::new(limit, "The JSON", unit);
    let mut bytes = allowance(limits.json_bytes, "bytes (`limits.json_bytes`)");
    bytes.clone().spend(announced_length(request))?;
    let body = collect(payload, |length| bytes.spend(length)).await?;
    let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body);

    let members: BTreeMap<String, &RawValue> =
        serde_json::from_slice(body).map_err(|cause| match cause.is_data() {
            true => unreadable("expected an object, as in {\"name\": \"value\"}"),
            false => unreadable(cause),
        })?;
    allowance(limits.form_fields, "fields (`limits.form_fields`)").spend(members.len())?;

    let field = |(name, json)| match checked(json) {
        Ok(value) => Ok((name, Vec::from_iter(value))),
        Err(cause) => Err(unreadable(format_args!("{cause} of `{name}`"))),
    };
    members.into_iter().map(field).collect()
}

/// A raw value has been checked neither for depth nor for its escapes.
fn checked(json: &RawValue) -> serde_json::Result<Option<Value>> {
    match json.get().as_bytes() {
        [b'"', ..] => serde_json::from_str(json.get()).map(|text| Some(Value::Text(text))),
        [b'[' | b'{', ..] => {
            serde_json::from_str(json.get()).map(|_: serde_json::Value| value(json))
        }
        _ => Ok(value(json)),
    }
}

/// Null is as if it were left out. A number keeps its spelling, which a decimal needs.
pub(in crate::form) fn value(json: &RawValue) -> Option<Value> {
    match json.get() {
        "null" => None,
        text if text.starts_with('"') => serde_json::from_str(text).ok().map(Value::Text),
        _ => Some(Value::Json(json.to_owned())),
    }
}

fn unreadable(cause: impl Display) -> Refusal {
    let why = t("oriel-form-unreadable").with("cause", cause.to_string());
    let english = format!("The JSON cannot be read: {cause}.");
    Refusal::Unreadable(StatusCode::BAD_REQUEST, why.or(english))
}
