use std::fmt::{self, Write};
use std::time::Duration;

use actix_web::http::header::HeaderValue;
use oriel_view::Urls;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode, utf8_percent_encode};

use crate::{Error, Result};

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');
/// Browsers silently drop a cookie whose name and value are longer.
const MAX_LEN: usize = 4096;

/// A cookie to set. It is `HttpOnly` and `SameSite=Lax`, is sent to this application's paths only,
/// and is `Secure` if the base URL is HTTPS.
#[derive(Clone)]
#[must_use]
pub struct Cookie {
    name: String,
    value: String,
    max_age: Option<Duration>,
    http_only: bool,
}

impl Cookie {
    /// A cookie that lasts until the browser closes. The value may be any text.
    pub fn new(name: &str, value: &str) -> Self {
        Self {
            name: utf8_percent_encode(name, ENCODED).to_string(),
            value: utf8_percent_encode(value, ENCODED).to_string(),
            max_age: None,
            http_only: true,
        }
    }

    /// A cookie that deletes the one of this name.
    pub fn removal(name: &str) -> Self {
        Self::new(name, "").max_age(Duration::ZERO)
    }

    /// Has it last this long.
    pub fn max_age(mut self, age: Duration) -> Self {
        self.max_age = Some(age);
        self
    }

    /// Lets the page's scripts read it.
    pub fn visible_to_scripts(mut self) -> Self {
        self.http_only = false;
        self
    }

    pub(crate) fn header(&self, urls: &Urls) -> Result<HeaderValue> {
        let Self { name, value, .. } = self;
        if name.len() + value.len() > MAX_LEN {
            let message =
                format!("the cookie `{name}` is over the {MAX_LEN} bytes that browsers keep");
            return Err(Error::internal(message));
        }
        let path = if urls.prefix().is_empty() {
            "/"
        } else {
            urls.prefix()
        };
        let mut header = format!("{name}={value}; Path={path}; SameSite=Lax");
        if self.http_only {
            header.push_str("; HttpOnly");
        }
        if urls.origin().starts_with("https:") {
            header.push_str("; Secure");
        }
        if let Some(age) = self.max_age {
            write!(header, "; Max-Age={}", age.as_secs())?;
        }
        Ok(header.try_into()?)
    }

    pub(crate) fn is_set_by(&self, header: &HeaderValue) -> bool {
        let rest = header.as_bytes().strip_prefix(self.name.as_bytes());
        rest.is_some_and(|rest| rest.starts_with(b"="))
    }
}

impl fmt::Debug for Cookie {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cookie")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

/// One cookie's value in a `Cookie` header. Other programs' cookies on the same host may hold any
/// bytes, so the header is not parsed as a whole.
pub(crate) fn find_cookie(header: &[u8], name: &str) -> Option<String> {
    header.split(|&byte| byte == b';').find_map(|pair| {
        let mut halves = pair.trim_ascii().splitn(2, |&byte| byte == b'=');
        let (own, value) = (halves.next()?, halves.next()?);
        percent_decode(own)
            .eq(name.bytes())
            .then(|| percent_decode(value).decode_utf8_lossy().into_owned())
    })
}
