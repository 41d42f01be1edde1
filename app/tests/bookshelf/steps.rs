//! What visitors do on the way to the thing that a test is about.

use oriel_test::{Client, Response};

pub(crate) const ADA: &str = "ada@example.com";
pub(crate) const BOB: &str = "bob@example.com";
pub(crate) const PASSWORD: &str = "correct horse battery";

/// An ISBN that a new shelf lacks, and its page.
pub(crate) const EMMA: &str = "978-0-14-143958-7";
pub(crate) const EMMA_PAGE: &str = "/books/9780141439587";

/// The first visitor to a new bookshelf.
pub(crate) fn visitor() -> Client {
    Client::new(bookshelf::app())
}

pub(crate) trait Steps: Sized {
    fn sign_up(&self, email: &str, password: &str) -> Response;
    fn sign_in(&self, email: &str, password: &str) -> Response;
    fn forget_password(&self, email: &str) -> Response;
    fn subscribe(&self, email: &str) -> Response;
    fn add_book(&self, isbn: &str, title: &str, authors: &str) -> Response;
    /// Fetches each link in the latest mail, as a mail scanner does.
    fn scan_mail_to(&self, email: &str);
    /// Signed up, confirmed and signed in.
    fn member(self, email: &str) -> Self;
    /// Subscribed and confirmed.
    fn subscriber(self, email: &str) -> Self;
}

impl Steps for Client {
    fn sign_up(&self, email: &str, password: &str) -> Response {
        let fields = [("email", email), ("password", password)];
        fill_in(self, "/accounts/sign_up", &fields)
    }

    fn sign_in(&self, email: &str, password: &str) -> Response {
        let fields = [("email", email), ("password", password)];
        fill_in(self, "/accounts/sign_in", &fields)
    }

    fn forget_password(&self, email: &str) -> Response {
        fill_in(self, "/accounts/forgot", &[("email", email)])
    }

    fn subscribe(&self, email: &str) -> Response {
        fill_in(self, "/", &[("email", email)])
    }

    fn add_book(&self, isbn: &str, title: &str, authors: &str) -> Response {
        let fields = [("isbn", isbn), ("title", title), ("authors", authors)];
        fill_in(self, "/books/new", &fields)
    }

    fn scan_mail_to(&self, email: &str) {
        let links = self.mail_to(email).html().css("a").exists().attr("href");
        for link in links.texts() {
            for method in ["HEAD", "GET"] {
                let page = self.another_visitor().request(method, link).send();
                // Some scanners run scripts.
                assert!(
                    !page.assert_status(200).text().contains("<script"),
                    "{link}"
                );
            }
        }
    }

    fn member(self, email: &str) -> Self {
        self.sign_up(email, PASSWORD);
        self.mail_to(email)
            .click("Confirm my account")
            .press("Confirm my account");
        self.sign_in(email, PASSWORD).assert_redirect("/books/list");
        self
    }

    fn subscriber(self, email: &str) -> Self {
        self.subscribe(email);
        self.mail_to(email)
            .click("Confirm my subscription")
            .press("Confirm my subscription");
        self
    }
}

fn fill_in(client: &Client, path: &str, fields: &[(&str, &str)]) -> Response {
    let page = client.get(path);
    let mut form = page.form("main form");
    for (name, value) in fields {
        form = form.set(name, value);
    }
    form.submit()
}
