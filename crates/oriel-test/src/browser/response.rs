use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fmt::{self, Display};

use actix_web::HttpResponse;
use actix_web::http::StatusCode;
use actix_web::web::Bytes;
use encoding_rs::{Encoding, UTF_8};
use mime_guess::mime::{CHARSET, Mime};
use oriel_dispatch::{Answer, Error};
use oriel_view::Source;
use serde::de::DeserializeOwned;
use url::Position;

use super::Request;
use crate::failure::{OrFail, excerpt};
use crate::{Document, Matches};

/// What the application answered. Assertions return `self`, so they chain.
pub struct Response {
    pub(super) request: Request,
    status: StatusCode,
    headers: BTreeMap<String, String>,
    answer: Option<Answer>,
    error: Option<Error>,
    body: Bytes,
    decoded: OnceCell<(String, bool)>,
    document: OnceCell<Document>,
}

/// Reading.
impl Response {
    pub(super) fn new(request: Request, mut head: HttpResponse<()>, body: Bytes) -> Self {
        let mut headers = BTreeMap::new();
        for name in head.headers().keys() {
            let values = head.headers().get_all(name);
            let values = values.map(|value| String::from_utf8_lossy(value.as_bytes()));
            headers.insert(name.to_string(), values.collect::<Vec<_>>().join(", "));
        }
        let answer = head.extensions_mut().remove();
        let error = head.extensions_mut().remove();
        Self {
            request,
            status: head.status(),
            headers,
            answer,
            error,
            body,
            decoded: OnceCell::new(),
            document: OnceCell::new(),
        }
    }

    /// The path and query that were asked for.
    pub fn path(&self) -> &str {
        &self.request.url[Position::BeforePath..Position::AfterQuery]
    }

    /// The status.
    pub fn status(&self) -> u16 {
        self.status.as_u16()
    }

    /// A header, in any letter case. The values of a repeated one are joined by commas.
    pub fn header(&self, name: &str) -> Option<&str> {
        (self.headers.get(&name.to_ascii_lowercase())).map(String::as_str)
    }

    /// The action, view and template that made the body, if a view did.
    pub fn answer(&self) -> Option<&Answer> {
        self.answer.as_ref()
    }

    /// The error behind an error page, with the causes that a visitor is not shown.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// The body.
    pub fn bytes(&self) -> &[u8] {
        &self.body
    }

    /// The body, which must be UTF-8 unless its `Content-Type` or the body itself declares another
    /// encoding.
    #[track_caller]
    pub fn text(&self) -> &str {
        if let Some(encoding) = self.other_encoding() {
            let (text, is_sound) = self.decoded(encoding);
            let sound = is_sound.then_some(&**text);
            return (sound.ok_or_else(|| self.report(encoding.name(), "other bytes"))).or_fail();
        }
        (str::from_utf8(&self.body).map_err(|cause| self.report("UTF-8", cause))).or_fail()
    }

    /// As for a browser, a byte-order mark comes first, and then the header.
    fn other_encoding(&self) -> Option<&'static Encoding> {
        let media_type = self
            .header("content-type")
            .and_then(|text| text.parse::<Mime>().ok());
        let label = media_type.as_ref().and_then(|kind| kind.get_param(CHARSET));
        let own =
            || Source::declares_encoding(&self.body).then(|| Source::encoding_of(&self.body))?;
        let named =
            || Encoding::for_label(label.map(|label| label.as_str()).or_else(own)?.as_bytes());
        let marked = Encoding::for_bom(&self.body).map(|(encoding, _)| encoding);
        marked.or_else(named).filter(|&encoding| encoding != UTF_8)
    }

    /// The text, and whether every byte had a meaning.
    fn decoded(&self, encoding: &'static Encoding) -> &(String, bool) {
        self.decoded.get_or_init(|| {
            let (text, _, is_damaged) = encoding.decode(&self.body);
            (text.into_owned(), !is_damaged)
        })
    }

    /// The body, read from JSON.
    #[track_caller]
    pub fn json<T: DeserializeOwned>(&self) -> T {
        let expected = format!("JSON for `{}`", std::any::type_name::<T>());
        (serde_json::from_slice(&self.body).map_err(|cause| self.report(expected, cause))).or_fail()
    }

    /// The body, read as HTML or XML, whichever its `Content-Type` says.
    pub fn document(&self) -> &Document {
        self.document.get_or_init(|| {
            let content_type = self.header("content-type").unwrap_or_default();
            let (text, _) = self.decoded(self.other_encoding().unwrap_or(UTF_8));
            Document::new(content_type, text, self.to_string())
        })
    }

    /// Short for [`Document::css`] on the body.
    #[track_caller]
    pub fn css(&self, selector: &str) -> Matches {
        self.document().css(selector)
    }

    /// Short for [`Document::xpath`] on the body.
    #[track_caller]
    pub fn xpath(&self, expression: &str) -> Matches {
        self.document().xpath(expression)
    }
}

/// Assertions.
impl Response {
    /// The status is this.
    #[track_caller]
    pub fn assert_status(&self, status: u16) -> &Self {
        self.same("status", &status.to_string(), Some(self.status.as_str()))
    }

    /// A header has this value.
    #[track_caller]
    pub fn assert_header(&self, name: &str, value: &str) -> &Self {
        self.same(&format!("`{name}`"), value, self.header(name))
    }

    /// It is a redirect to this path or URL.
    #[track_caller]
    pub fn assert_redirect(&self, address: &str) -> &Self {
        let url = |address| self.request.url.join(address).ok();
        let is_same = |location| url(location).is_some_and(|own| Some(own) == url(address));
        let location = (self.location()).map(|own| if is_same(own) { address } else { own });
        self.same("redirect to", address, location)
    }

    /// A view rendered it for this action, such as `books/list`.
    #[track_caller]
    pub fn assert_action(&self, action: &str) -> &Self {
        self.same("action", action, self.answer().map(|own| &*own.action))
    }

    /// This view rendered the page, inside any layout.
    #[track_caller]
    pub fn assert_view(&self, view: &str) -> &Self {
        self.same("view", view, self.answer().map(|own| own.view))
    }

    /// The page is this template, inside any layout.
    #[track_caller]
    pub fn assert_template(&self, template: &str) -> &Self {
        self.same(
            "template",
            template,
            self.answer().map(|own| &*own.template),
        )
    }

    #[track_caller]
    fn same(&self, what: &str, expected: &str, found: Option<&str>) -> &Self {
        assert!(
            found == Some(expected),
            "{}",
            self.report(
                format!("{what} {expected}"),
                found.map_or("none".into(), |found| format!("{what} {found}"))
            )
        );
        self
    }

    pub(super) fn location(&self) -> Option<&str> {
        (self.header("location")).filter(|_| self.status.is_redirection())
    }

    pub(super) fn report(&self, expected: impl Display, found: impl Display) -> String {
        let body = excerpt(&self.document().gist());
        format!("expected: {expected}\n   found: {found}\n      in: {self}\n    body: {body}")
    }
}

/// The request, the status, and what made the answer.
impl Display for Response {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} → {}", self.request, self.status)?;
        match (&self.error, &self.answer, self.location()) {
            (Some(error), ..) => write!(f, ", because: {error}"),
            (_, Some(answer), _) => write!(f, ", `{}` by `{}`", answer.template, answer.view),
            (.., Some(location)) => write!(f, ", to {location}"),
            _ => Ok(()),
        }
    }
}

impl fmt::Debug for Response {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Response({self})")
    }
}
