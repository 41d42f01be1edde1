use std::collections::BTreeMap;
use std::net::SocketAddr;

use oriel_test::{Document, Matches};
use ureq::http::{HeaderMap, Response, Uri};
use ureq::{Agent, Body};

use super::{ADA, PASSWORD, PATIENCE, Smtp};

/// An HTTP client that keeps cookies and follows no redirects.
pub(crate) struct Visitor {
    /// Where every request goes, whichever host its URL names, as behind a proxy.
    pub(crate) server: SocketAddr,
    pub(crate) cookies: BTreeMap<String, String>,
}

pub(crate) struct Page {
    pub(crate) status: u16,
    pub(crate) body: String,
    headers: HeaderMap,
}

pub(super) fn agent() -> Agent {
    let config = Agent::config_builder().proxy(None).max_redirects(0);
    config
        .http_status_as_error(false)
        .timeout_global(Some(PATIENCE))
        .build()
        .into()
}

impl Visitor {
    pub(super) fn new(server: SocketAddr) -> Self {
        Self {
            server,
            cookies: BTreeMap::new(),
        }
    }

    pub(crate) fn get(&mut self, url: &str) -> Page {
        let request = agent()
            .get(self.locate(url))
            .header("Cookie", self.cookie_header());
        self.receive(request.call().unwrap())
    }

    pub(crate) fn post(&mut self, url: &str, fields: &[(&str, &str)]) -> Page {
        let request = agent()
            .post(self.locate(url))
            .header("Cookie", self.cookie_header());
        self.receive(request.send_form(fields.iter().copied()).unwrap())
    }

    /// Signs up as Ada, follows the mailed link and signs in.
    pub(crate) fn join(mut self, smtp: &Smtp) -> Self {
        let fields = [("email", ADA), ("password", PASSWORD)];
        self.post("/accounts/sign_up", &fields);
        let letter = smtp.wait_for("Confirm your account");
        self.post(&letter.link("Confirm my account"), &[]);
        assert_eq!(self.post("/accounts/sign_in", &fields).status, 303);
        self
    }

    pub(crate) fn add_book(&mut self, isbn: &str, title: &str) -> Page {
        let fields = [
            ("isbn", isbn),
            ("title", title),
            ("authors", "Jane Austen"),
            ("rating", "4"),
        ];
        self.post("/books/new", &fields)
    }

    fn locate(&self, url: &str) -> String {
        let url: Uri = url.parse().unwrap();
        format!("http://{}{}", self.server, url.path_and_query().unwrap())
    }

    pub(crate) fn cookie_header(&self) -> String {
        let pairs = self
            .cookies
            .iter()
            .map(|(name, value)| format!("{name}={value}"));
        pairs.collect::<Vec<_>>().join("; ")
    }

    fn receive(&mut self, response: Response<Body>) -> Page {
        let (head, mut body) = response.into_parts();
        for cookie in head.headers.get_all("Set-Cookie") {
            let pair = cookie.to_str().unwrap().split(';').next().unwrap();
            match pair.split_once('=').unwrap() {
                (name, "") => self.cookies.remove(name),
                (name, value) => self.cookies.insert(name.to_owned(), value.to_owned()),
            };
        }
        Page {
            status: head.status.as_u16(),
            body: body.read_to_string().unwrap(),
            headers: head.headers,
        }
    }
}

impl Page {
    #[track_caller]
    pub(crate) fn header(&self, name: &str) -> &str {
        self.headers[name].to_str().unwrap()
    }

    #[track_caller]
    pub(crate) fn css(&self, selector: &str) -> Matches {
        match self.header("Content-Type").contains("xml") {
            true => Document::xml(&self.body).css(selector),
            false => Document::html(&self.body).css(selector),
        }
    }
}
