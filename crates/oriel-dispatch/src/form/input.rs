//! A form, or JSON that is read as one.

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpMessage, HttpRequest};
use futures_util::future::LocalBoxFuture;
use futures_util::{FutureExt, TryFutureExt};
use serde::de::DeserializeOwned;
use validator::Validate;

use super::{Form, body, validated};

/// A [`Form`] that may also come as a JSON object, with the same rules and the same messages.
///
/// A client that sends JSON is answered in JSON, unless it asks for something else: its mistakes
/// with status 422 and `error.fields`, and its success if the action has that format.
#[derive(Clone, Debug)]
pub struct Input<T>(pub T);

struct FromJson;

/// Whether an [`Input`] has read this request's body as JSON.
pub(crate) fn is_from_json(request: &HttpRequest) -> bool {
    request.extensions().contains::<FromJson>()
}

impl<T: DeserializeOwned + Validate + 'static> FromRequest for Input<T> {
    type Error = actix_web::Error;
    type Future = LocalBoxFuture<'static, Result<Self, Self::Error>>;

    fn from_request(request: &HttpRequest, payload: &mut Payload) -> Self::Future {
        if request.method().is_safe() || !body::json::is_sent(request) {
            let form = Form::from_request(request, payload);
            return form.map_ok(|Form(form)| Self(form)).boxed_local();
        }
        request.extensions_mut().insert(FromJson);
        let (request, payload) = (request.clone(), payload.take());
        Box::pin(async move {
            let fields = body::json::read(&request, payload).await?;
            Ok(Self(validated(&request, fields)?))
        })
    }
}
