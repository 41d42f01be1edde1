//! Each of these is one Markdown file in `templates/mail`.

use oriel::prelude::*;

pub(super) fn confirm(to: &str, link: String) -> Email {
    with_link(to, "Confirm your account", "confirm_account", link)
}

pub(super) fn already_registered(to: &str, link: String) -> Email {
    with_link(
        to,
        "You already have an account",
        "already_registered",
        link,
    )
}

pub(super) fn reset(to: &str, link: String) -> Email {
    with_link(to, "Reset your password", "reset_password", link)
}

pub(super) fn no_account(to: &str, link: String) -> Email {
    with_link(to, "There is no account to reset", "no_account", link)
}

fn with_link(to: &str, subject: &str, template: &str, link: String) -> Email {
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
