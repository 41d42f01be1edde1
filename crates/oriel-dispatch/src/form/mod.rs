//! Typed forms that come back with their mistakes.

mod body;
#[cfg(feature = "decimal")]
mod decimal;
mod decode;
mod input;
mod memory;
mod messages;
pub mod streamed;
mod upload;
mod value;

use std::cell::Cell;
use std::fmt;

use actix_web::dev::Payload;
use actix_web::http::StatusCode;
use actix_web::{FromRequest, HttpMessage, HttpRequest, ResponseError};
use futures_util::future::LocalBoxFuture;
use oriel_view::{FormState, Locale, Text};
use serde::de::DeserializeOwned;
use validator::Validate;

pub(crate) use self::body::json::is_sent as is_json_sent;
#[cfg(feature = "decimal")]
pub use self::decimal::DecimalRange;
pub use self::input::Input;
pub(crate) use self::input::is_from_json;
pub(crate) use self::memory::{UploadMemory, metered, overload};
pub(crate) use self::messages::choose_one;
pub use self::upload::Upload;

/// A submitted form, as a struct that derives `Deserialize` and `Validate`.
///
/// It reads URL-encoded and multipart bodies, or the query of a GET. A checkbox is a `bool`,
/// repeated keys are a `Vec`, an empty field is `None`, and a file is an [`Upload`].
///
/// If a field has the wrong type or fails validation, the action does not run. The form's
/// [page](crate::Action::form_page) is shown again with status 422, what was typed, and a message
/// by each field. Fields with `password`, `passwd`, `passphrase` or `secret` in their names come
/// back empty.
#[derive(Clone, Debug)]
pub struct Form<T>(pub T);

const NEVER_SHOWN: [&str; 4] = ["password", "passwd", "passphrase", "secret"];

/// A form's values by name, in the order in which they came.
type Fields = Vec<(String, Vec<Value>)>;
/// Pairs of a field's name and a message.
type Mistakes = Vec<(String, Text)>;

#[derive(Clone)]
enum Value {
    Text(String),
    #[cfg_attr(not(feature = "multipart"), expect(dead_code))]
    File(Upload),
    #[cfg_attr(not(feature = "multipart"), expect(dead_code))]
    Streamed(streamed::Receipt),
    /// A file whose content is not kept. If the struct asks for it, this gets the type's serde name.
    Unread(Cell<Option<&'static str>>),
    /// Takes the place of a value that could not be read. An enum takes it as its first variant.
    StandIn(&'static str),
    /// Any JSON but a string or null, as it was spelled.
    Json(Box<serde_json::value::RawValue>),
}

impl<T: DeserializeOwned + Validate + 'static> FromRequest for Form<T> {
    type Error = actix_web::Error;
    type Future = LocalBoxFuture<'static, Result<Self, Self::Error>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        let (request, payload) = (request.clone(), payload.take());
        Box::pin(async move {
            let fields = body::read(&request, payload, decode::Shape::of::<T>()).await?;
            Ok(Self(validated(&request, fields)?))
        })
    }
}

fn validated<T: DeserializeOwned + Validate>(
    request: &HttpRequest,
    fields: Fields,
) -> Result<T, Refusal> {
    request.extensions_mut().insert(as_typed(&fields));
    // JSON spells numbers and dates alike in every language.
    let locale = (request.extensions().get::<Locale>().cloned()).filter(|_| !is_from_json(request));
    let (form, mut mistakes) = decode::decode::<T>(fields, locale.as_ref());
    if let Some(Err(errors)) = form.as_ref().map(Validate::validate) {
        messages::add_validation(&errors, &mut mistakes);
    }
    match form {
        Some(form) if mistakes.is_empty() => Ok(form),
        _ => Err(Refusal::Invalid(mistakes)),
    }
}

fn as_typed(fields: &Fields) -> FormState {
    let mut state = FormState::new();
    for (name, values) in fields {
        let lower = name.to_lowercase();
        if NEVER_SHOWN.iter().any(|word| lower.contains(word)) {
            continue;
        }
        for value in values {
            if let Value::Text(text) = value {
                state.add_value(name, text);
            }
        }
    }
    state
}

/// Why a form was not taken.
#[derive(Debug)]
pub(crate) enum Refusal {
    Invalid(Mistakes),
    Unreadable(StatusCode, Text),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(mistakes) => mistakes.iter().try_for_each(|(field, message)| {
                writeln!(f, "{field}: {}", message.untranslated())
            }),
            Self::Unreadable(_, why) => f.write_str(&why.untranslated()),
        }
    }
}

impl ResponseError for Refusal {
    fn status_code(&self) -> StatusCode {
        match self {
            Self::Invalid(_) => StatusCode::UNPROCESSABLE_ENTITY,
            Self::Unreadable(status, _) => *status,
        }
    }
}
