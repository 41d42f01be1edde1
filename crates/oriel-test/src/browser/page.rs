//! From one page to the next.

use url::Url;

use super::controls::{self, SUBMIT_BUTTONS};
use super::{Form, Request, Response};
use crate::failure::OrFail;
use crate::markup::{is_labelled, label};

/// As many as browsers follow.
const MAX_REDIRECTS: usize = 20;

/// Going on, as a visitor would.
impl Response {
    /// Follows this redirect, and any after it.
    #[track_caller]
    pub fn follow(&self) -> Self {
        let mut response = self.next_request().or_fail().send();
        for _ in 1..MAX_REDIRECTS {
            if response.location().is_none() {
                break;
            }
            response = response.next_request().or_fail().send();
        }
        assert!(
            response.location().is_none(),
            "more than {MAX_REDIRECTS} redirects after {self}; the last is {response}"
        );
        response
    }

    /// Follows the link with this text, `aria-label` or image `alt`.
    #[track_caller]
    pub fn click(&self, text: &str) -> Self {
        let address = self.document().link(text).or_fail();
        self.navigate("GET", &address).or_fail().send()
    }

    /// The one form that a CSS selector matches, or matches something in, such as `[name=title]`.
    #[track_caller]
    pub fn form(&self, selector: &str) -> Form<'_> {
        let nodes = self.document().select(selector).or_fail();
        let mut forms: Vec<_> = nodes.iter().filter_map(controls::owner).collect();
        forms.sort_by_key(|form| form.id);
        forms.dedup_by_key(|form| form.id);
        match forms[..] {
            [form] => Form::new(self, form),
            _ => panic!(
                "{}",
                self.report(format!("1 form at `{selector}`"), forms.len())
            ),
        }
    }

    /// Presses the page's one button with this text, and so submits its form as it stands.
    #[track_caller]
    pub fn press(&self, text: &str) -> Self {
        let buttons = self.document().select(SUBMIT_BUTTONS).or_fail();
        let named = buttons.iter().filter(|button| is_labelled(button, text));
        match named.filter_map(controls::owner).collect::<Vec<_>>()[..] {
            [form] => Form::new(self, form).press(text),
            _ => {
                let labels: Vec<_> = buttons.iter().map(label).collect();
                let expected = format!("1 button {text:?} with a form");
                panic!("{}", self.report(expected, format!("{labels:?}")))
            }
        }
    }

    fn next_request(&self) -> Result<Request, String> {
        let location = self.location();
        let location = location.ok_or_else(|| self.report("a redirect", self.status()))?;
        self.request.redirected(self.status(), location)
    }

    /// A request that this page causes, with the headers by which a browser says so.
    pub(super) fn navigate(&self, method: &str, address: &str) -> Result<Request, String> {
        let mut page = self.request.url.clone();
        page.set_fragment(None);
        let request = Request::new(&self.request.client, method, &self.base()?, address)?
            .header("referer", page.as_str())
            .header("sec-fetch-site", "same-origin");
        Ok(match request.method.is_safe() {
            true => request,
            false => request.header("origin", &page.origin().ascii_serialization()),
        })
    }

    fn base(&self) -> Result<Url, String> {
        let (url, bases) = (&self.request.url, self.document().select("base[href]")?);
        let named = (bases.first()).and_then(|base| url.join(&base.attr_or("href", "")).ok());
        Ok(named.unwrap_or_else(|| url.clone()))
    }
}
