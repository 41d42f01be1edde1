use std::borrow::Cow;
use std::error::Error as StdError;
use std::fmt;

use actix_web::http::StatusCode;
use actix_web::http::header::{HeaderName, HeaderValue};
use oriel_view::{Text, t};

use crate::form::Refusal;
use crate::trace::Trace;

/// What an action returns.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// Why a request failed. `?` makes one from any error, and it answers 500.
///
/// The cause goes to the log and to the development error page. Visitors see only the status and
/// the message given to [`Error::new`].
pub struct Error(pub(crate) Box<Details>);

#[derive(Default)]
pub(crate) struct Details {
    /// `None` until somebody decides, so that a plugin may still classify the cause.
    pub(crate) status: Option<StatusCode>,
    pub(crate) message: Option<Text>,
    pub(crate) cause: Option<Box<dyn StdError + Send + Sync>>,
    pub(crate) headers: Vec<(HeaderName, HeaderValue)>,
    pub(crate) fields: Vec<(String, Text)>,
    pub(crate) trace: Option<Trace>,
}

impl Error {
    /// An error with a status and a message for the visitor.
    pub fn new(status: StatusCode, message: impl Into<Cow<'static, str>>) -> Self {
        Self::worded(status, message.into().into())
    }

    /// Like [`new`](Self::new), with a message that is put into the visitor's language.
    pub fn worded(status: StatusCode, message: Text) -> Self {
        Self(Box::new(Details {
            status: Some(status),
            message: Some(message),
            ..Details::default()
        }))
    }

    /// 404.
    pub fn not_found() -> Self {
        Self::worded(StatusCode::NOT_FOUND, no_page())
    }

    /// 403.
    pub fn forbidden() -> Self {
        let message = t("oriel-forbidden").or("You are not allowed to do that.");
        Self::worded(StatusCode::FORBIDDEN, message)
    }

    /// 500, with a cause that visitors do not see: a message, or a boxed error.
    #[track_caller]
    pub fn internal(cause: impl Into<Box<dyn StdError + Send + Sync>>) -> Self {
        Self(Box::new(Details {
            cause: Some(cause.into()),
            trace: Trace::here(),
            ..Details::default()
        }))
    }

    /// 422: the submitted [`Form`](crate::Form) comes back with a message by this field.
    pub fn field(name: impl Into<String>, message: impl Into<Text>) -> Self {
        Self::invalid_form(vec![(name.into(), message.into())])
    }

    pub(crate) fn invalid_form(fields: Vec<(String, Text)>) -> Self {
        let message = t("oriel-form-mistakes").or("The form has mistakes.");
        let mut error = Self::worded(StatusCode::UNPROCESSABLE_ENTITY, message);
        error.0.fields = fields;
        error
    }

    /// An error of actix-web or one of its extractors, with its status.
    pub fn from_actix(error: impl Into<actix_web::Error>) -> Self {
        let error = error.into();
        let status = error.as_response_error().status_code();
        match error.as_error::<Refusal>() {
            Some(Refusal::Invalid(fields)) => Self::invalid_form(fields.clone()),
            _ if status == StatusCode::NOT_FOUND => Self::not_found(),
            Some(Refusal::Unreadable(_, why)) if status.is_client_error() => {
                Self::worded(status, why.clone())
            }
            _ if status.is_client_error() => Self::new(status, error.to_string()),
            _ => Self::internal(error.to_string()).with_status(status),
        }
    }

    /// Changes the status.
    #[must_use]
    pub fn with_status(mut self, status: StatusCode) -> Self {
        self.0.status = Some(status);
        self
    }

    /// Adds a header to the response, such as `Retry-After`.
    #[must_use]
    pub fn with_header(mut self, name: HeaderName, value: impl Into<HeaderValue>) -> Self {
        self.0.headers.push((name, value.into()));
        self
    }

    /// The status that it answers with.
    pub fn status(&self) -> StatusCode {
        self.0.status.unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
    }

    /// The nearest cause of type `E`.
    pub fn cause<E: StdError + 'static>(&self) -> Option<&E> {
        self.causes().find_map(|cause| cause.downcast_ref())
    }

    fn causes(&self) -> impl Iterator<Item = &(dyn StdError + 'static)> {
        let first = self
            .0
            .cause
            .as_deref()
            .map(|cause| cause as &(dyn StdError + 'static));
        std::iter::successors(first, |&cause| cause.source())
    }

    /// What a visitor is told.
    pub(crate) fn public_message(&self) -> Text {
        self.0
            .message
            .clone()
            .unwrap_or_else(|| match self.status() {
                StatusCode::NOT_FOUND => no_page(),
                StatusCode::SERVICE_UNAVAILABLE => t("oriel-unavailable")
                    .or("The site is unavailable just now. Try again shortly."),
                status if status.is_client_error() => {
                    t("oriel-refused").or("The request cannot be carried out.")
                }
                _ => t("oriel-failed").or("Something went wrong on our side."),
            })
    }
}

fn no_page() -> Text {
    t("oriel-not-found").or("There is no page at this address.")
}

impl<E: StdError + Send + Sync + 'static> From<E> for Error {
    #[track_caller]
    fn from(cause: E) -> Self {
        Self::internal(cause)
    }
}

/// The causes, outermost first, else the message.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for cause in self.causes().map(ToString::to_string) {
            // Many errors print their source as well as return it.
            if !text.contains(&cause) {
                text.extend([if text.is_empty() { "" } else { ": " }, &cause]);
            }
        }
        match text.is_empty() {
            true => f.write_str(&self.public_message().untranslated()),
            false => f.write_str(&text),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({})", self.status())
    }
}

/// Turns a missing value into a 404.
pub trait Found<T>: sealed::Sealed {
    /// The value, or [`Error::not_found`].
    fn or_not_found(self) -> Result<T>;
}

mod sealed {
    pub trait Sealed {}
    impl<T> Sealed for Option<T> {}
}

impl<T> Found<T> for Option<T> {
    fn or_not_found(self) -> Result<T> {
        self.ok_or_else(Error::not_found)
    }
}
