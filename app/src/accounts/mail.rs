//! Each of these is one Markdown file for each language, in `templates/mail`.

use oriel::prelude::*;
use oriel::view::Text;

pub(super) fn confirm(to: &str, link: String) -> Email {
    with_link(to, t("confirm-account"), "confirm_account", link)
}

pub(super) fn already_registered(to: &str, link: String) -> Email {
    with_link(to, t("already-registered"), "already_registered", link)
}

pub(super) fn reset(to: &str, link: String) -> Email {
    with_link(to, t("reset-password"), "reset_password", link)
}

pub(super) fn no_account(to: &str, link: String) -> Email {
    with_link(to, t("no-account"), "no_account", link)
}

fn with_link(to: &str, subject: Text, template: &str, link: String) -> Email {
    Email::to(to)
        .subject(subject)
        .template(template)
        .with("link", link)
}

pub(crate) fn samples() -> [(&'static str, Email); 4] {
    let (to, link) = ("reader@example.com", || "https://example.com/".to_owned());
    [
        ("confirm_account", confirm(to, link())),
        ("already_registered", already_registered(to, link())),
        ("reset_password", reset(to, link())),
        ("no_account", no_account(to, link())),
    ]
}
