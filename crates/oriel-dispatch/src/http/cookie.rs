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
        if name.is_empty() {
            return Err(Error::internal("a cookie needs a name"));
        }
        // Browsers drop a cookie whose attributes break what its name promises.
        let is_locked = has_prefix(name, "__Host-");
        let path = match urls.prefix() {
            prefix if prefix.is_empty() || is_locked => "/",
            prefix => prefix,
        };
        let mut header = format!("{name}={value}; Path={path}; SameSite=Lax");
        if self.http_only {
            header.push_str("; HttpOnly");
        }
        if urls.origin().starts_with("https:") || is_locked || has_prefix(name, "__Secure-") {
            header.push_str("; Secure");
        }
        if let Some(age) = self.max_age {
            // Rounded up, since zero deletes.
            write!(
                header,
                "; Max-Age={}",
                age.as_nanos().div_ceil(1_000_000_000)
            )?;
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

fn has_prefix(name: &str, prefix: &str) -> bool {
    (name.get(..prefix.len())).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// One cookie's value in a `Cookie` header. Other programs' cookies on the same host may hold any
/// bytes, so the header is not parsed as a whole.
pub(crate) fn find_cookie(header: &[u8], name: &str) -> Option<String> {
    header.split(|&byte| byte == b';').find_map(|pair| {
        let mut halves = pair.splitn(2, |&byte| byte == b'=').map(<[u8]>::trim_ascii);
        let (own, value) = (halves.next()?, halves.next()?);
        is_named(own, name).then(|| percent_decode(value).decode_utf8_lossy().into_owned())
    })
}

/// To a browser, `%5F_Host-a` is an ordinary name that a sibling domain may set. So an escape
/// counts only for a character that needs one.
fn is_named(sent: &[u8], name: &str) -> bool {
    let is_needless = |three: &[u8]| {
        let byte = percent_decode(three).next().filter(|_| three[0] == b'%');
        byte.is_some_and(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte))
    };
    percent_decode(sent).eq(name.bytes()) && !sent.windows(3).any(is_needless)
}
