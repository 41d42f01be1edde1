use oriel::prelude::*;

/// One Markdown file gives both parts.
pub(super) fn confirm(to: &str, link: String) -> Email {
    Email::to(to)
        .subject(t("confirm-subscription"))
        .template("confirm_subscription")
        .with("link", link)
}

/// Two Tera files give the HTML and the text.
pub(super) fn new_book(to: &str, title: &str, byline: &str, page: &str, leave: &str) -> Email {
    Email::to(to)
        .subject(t("news-subject").with("title", title))
        .template("new_book")
        .unsubscribe(leave)
        .with("title", title.to_owned())
        .with("byline", byline.to_owned())
        .with("page", page.to_owned())
        .with("leave", leave.to_owned())
}

pub(crate) fn samples() -> [(&'static str, Email); 2] {
    let (to, link) = ("reader@example.com", "https://example.com/");
    [
        ("confirm_subscription", confirm(to, link.to_owned())),
        (
            "new_book",
            new_book(
                to,
                "Perl Cookbook",
                "Tom Christiansen, Nathan Torkington",
                link,
                link,
            ),
        ),
    ]
}
